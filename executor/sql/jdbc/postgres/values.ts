/** From the text that PostgreSQL sends to values. */
import {
  daysOf,
  microsOf,
  midnightOf,
  SECONDS_PER_DAY,
} from '../../../../common/sql/datetime/calendar.ts';
import { offsetOfLocal, zoneOf } from '../../../../common/sql/datetime/zones/zone.ts';
import type { Environment } from '../../../../common/sql/environment.ts';
import { INFINITE_DAYS } from '../../../../common/sql/jdbc/postgres-text.ts';
import type { SqlType } from '../../../../common/sql/types.ts';
import type { Value } from '../../../../common/sql/values.ts';
import { type TextParser, textParser } from '../text-values.ts';

const DATED = new Set(['date', 'timestamp', 'timestamptz']);
const FLOATING = new Set(['float4', 'float8', 'numeric']);

export function postgresParser(type: SqlType, stored: string, env: Environment): TextParser {
  if (type.kind === 'array') return arrayParser(type, stored, env);
  if (type.kind === 'binary' && stored === 'bytea')
    return (text) => Buffer.from(text.slice(2), 'hex');
  if (type.kind === 'boolean' && stored === 'bool') return (text) => text === 't';
  if (type.kind === 'double' && FLOATING.has(stored)) return Number;
  if (type.kind === 'date' && DATED.has(stored)) return parseDate;
  if (type.kind === 'timestamp' || type.kind === 'timestamp_ntz') {
    const parse = timestampParser(type.kind === 'timestamp' ? env.timeZone : undefined);
    if (DATED.has(stored)) return parse;
    if (stored === 'time' || stored === 'timetz') return (text) => parse(`1970-01-01 ${text}`);
  }
  return textParser(type, env);
}

const twoDigitsAt = (text: string, at: number) =>
  (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;

const isDigitAt = (text: string, at: number) =>
  text.charCodeAt(at) >= 48 && text.charCodeAt(at) <= 57;

/** Of text such as `0044-03-15 BC`, whatever stands between the day and the era. */
function parseDate(text: string): number {
  if (text === 'infinity') return INFINITE_DAYS.future;
  if (text === '-infinity') return INFINITE_DAYS.past;
  const dash = text.indexOf('-');
  const year =
    dash === 4 ? twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2) : Number(text.slice(0, dash));
  return daysOf(
    text.endsWith('C') ? 1 - year : year,
    twoDigitsAt(text, dash + 1),
    twoDigitsAt(text, dash + 4),
  );
}

/** Such as `2024-01-02 03:04:05.678+05:30`. Without a `timeZone`, the offset is ignored. */
function timestampParser(timeZone: string | undefined): TextParser {
  const zone = timeZone === undefined ? undefined : zoneOf(timeZone);
  return (text) => {
    if (text === 'infinity') return midnightOf(INFINITE_DAYS.future + 1) - 1000n;
    if (text === '-infinity') return midnightOf(INFINITE_DAYS.past);
    let seconds = parseDate(text) * SECONDS_PER_DAY;
    let at = text.indexOf(' ') + 1;
    let micro = 0;
    if (at > 0 && isDigitAt(text, at)) {
      seconds += clockSeconds(text, at);
      at += 8;
      if (text[at] === '.') {
        for (let unit = 100_000; isDigitAt(text, ++at); unit /= 10)
          micro += unit * (text.charCodeAt(at) - 48);
      }
    }
    if (zone && text[at] === '+') seconds -= clockSeconds(text, at + 1);
    else if (zone && text[at] === '-') seconds += clockSeconds(text, at + 1);
    else if (zone) seconds -= offsetOfLocal(zone, seconds);
    const micros = microsOf(seconds, micro);
    return seconds < LAST_SECOND ? micros : undefined;
  };
}

/** PostgreSQL counts from 2000, so its timestamps go on thirty years longer than ours. */
const LAST_SECOND = Math.floor(2 ** 63 / 1e6);

/** Hours, and then perhaps minutes and seconds. */
function clockSeconds(text: string, at: number): number {
  const hours = twoDigitsAt(text, at) * 3600;
  if (text[at + 2] !== ':') return hours;
  const minutes = twoDigitsAt(text, at + 3) * 60;
  return hours + minutes + (text[at + 5] === ':' ? twoDigitsAt(text, at + 6) : 0);
}

/** A box holds commas, so its arrays have another separator. */
const ARRAY_TOKEN = /[{}]|"(?:[^"\\]|\\.)*"|[^{},"]+/gs;
const BOX_ARRAY_TOKEN = /[{}]|[^{};]+/g;

/** An array may have any number of dimensions, whatever its column declares. Only the declared will do. */
function arrayParser(type: SqlType, stored: string, env: Environment): TextParser {
  let dimensions = 0;
  let element = type;
  for (; element.kind === 'array'; element = element.element) dimensions++;
  const parse = postgresParser(element, stored, env);
  return (text) => {
    const start = text.indexOf('{');
    if (start < 0) return undefined;
    const open: Value[][] = [[]];
    for (const token of text
      .slice(start)
      .match(stored === 'box' ? BOX_ARRAY_TOKEN : ARRAY_TOKEN)!) {
      if (token === '{') {
        open.push([]);
      } else if (token === '}') {
        const list = open.pop()!;
        if (open.length === 0) return undefined;
        open.at(-1)!.push(list);
      } else {
        const item = token[0] === '"' ? token.slice(1, -1).replace(/\\(.)/gs, '$1') : token;
        const value = token === 'NULL' ? null : parse(item);
        if (value === undefined || open.length !== dimensions + 1) return undefined;
        open.at(-1)!.push(value);
      }
    }
    return open[0]![0];
  };
}
