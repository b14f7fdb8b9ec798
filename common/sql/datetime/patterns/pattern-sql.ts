/** The common patterns, in DuckDB's `strftime` and `strptime`. Null stands for "not sure". */
import { duckString } from '../../duck.ts';
import { MONTH_NAMES } from '../calendar.ts';
import type { ZoneSql } from '../zones/zone-sql.ts';
import { namesOf } from './printer.ts';
import { type Token, tokenize } from './tokens.ts';

type Template = (value: string) => string;

// prettier-ignore
const SPECIFIERS: Record<string, string | undefined> = {
  uuuu: '%Y', uu: '%y', MMMM: '%B', MMM: '%b', MM: '%m', M: '%-m', dd: '%d', d: '%-d', DDD: '%j',
  EEEE: '%A', EEE: '%a', EE: '%a', E: '%a', a: '%p', HH: '%H', H: '%-H', hh: '%I', h: '%-I',
  mm: '%M', m: '%-M', ss: '%S', s: '%-S', SSS: '%g', SSSSSS: '%f',
};

/** DuckDB reads more leniently than Spark, so it is given only text of these shapes. */
// prettier-ignore
const SHAPES: Record<string, string | undefined> = {
  uuuu: '[1-9][0-9]{3}', MM: '0[1-9]|1[0-2]', M: '0?[1-9]|1[0-2]',
  MMM: namesOf(MONTH_NAMES, 3).join('|'), MMMM: MONTH_NAMES.join('|'),
  dd: '0[1-9]|[12][0-9]|3[01]', d: '0?[1-9]|[12][0-9]|3[01]',
  HH: '[01][0-9]|2[0-3]', H: '[01]?[0-9]|2[0-3]', mm: '[0-5][0-9]', ss: '[0-5][0-9]',
  SSS: '[0-9]{3}', SSSSSS: '[0-9]{6}',
};

const runOf = (token: Token | undefined) =>
  token?.kind === 'field' ? token.letter.repeat(token.count) : '';

function translate(
  tokens: Token[],
  text: (text: string) => string | undefined,
  field: (run: string) => string | undefined,
): string | undefined {
  const parts = tokens.map((it) => (it.kind === 'text' ? text(it.text) : field(runOf(it))));
  return parts.includes(undefined) ? undefined : duckString(parts.join(''));
}

function formatOf(tokens: Token[]): string | undefined {
  return translate(
    tokens,
    (text) => (/^[ -~]+$/.test(text) ? text.replaceAll('%', '%%') : undefined),
    (run) => SPECIFIERS[run],
  );
}

/** Writes an instant on a zone's clock, if its year has four digits. */
export function printerSql(pattern: string, zone: ZoneSql): Template | undefined {
  const format = pattern && formatOf(tokenize(pattern, 'format'));
  if (!format) return undefined;
  return (at) =>
    `CASE WHEN ${at} BETWEEN TIMESTAMP '1000-01-02' AND TIMESTAMP '9999-12-30' THEN strftime(${zone.toLocal(at)}, ${format}) END`;
}

/** Reads text as a local timestamp. */
export function scannerSql(pattern: string): Template | undefined {
  const tokens = tokenize(pattern, 'parse');
  const format = formatOf(tokens);
  const shape = translate(
    tokens,
    (text) => (/\d/.test(text) ? undefined : text.replace(/\W/g, '\\$&')),
    (run) => SHAPES[run] && `(?:${SHAPES[run]})`,
  );
  if (!format || !shape || !hasOneReading(tokens)) return undefined;
  return (text) =>
    `CASE WHEN regexp_full_match(${text}, ${shape}) THEN try_strptime(${text}, ${format}) END`;
}

/** It has a year, no field twice, and no doubt about where one number ends and the next begins. */
function hasOneReading(tokens: Token[]): boolean {
  const letters = tokens.flatMap((token) => (token.kind === 'field' ? [token.letter] : []));
  const isClear = tokens.every((token, i) => {
    const [run, next] = [runOf(token), runOf(tokens[i + 1])];
    return !run || !next || ((run === 'uuuu' || run.length === 2) && next.length === 2);
  });
  return isClear && letters.includes('u') && new Set(letters).size === letters.length;
}
