/**
 * Lines of CSV, JSON and text in DuckDB's SQL, which is several times faster than JavaScript. It
 * writes only the values for which it gives the same text, and calls JavaScript for the others.
 */
import { atomicCastSql } from '../../../common/sql/casts/atomic-sql.ts';
import { zoneSql } from '../../../common/sql/datetime/index.ts';
import { duckString } from '../../../common/sql/duck.ts';
import type { Options } from '../../../common/sql/sources/options.ts';
import { dialectOf } from '../../../common/sql/text-formats/csv-dialect.ts';
import { csvWriter } from '../../../common/sql/text-formats/csv-writer.ts';
import { jsonString, jsonWriter } from '../../../common/sql/text-formats/json-writer.ts';
import { PATTERN_OPTIONS, zoneOf } from '../../../common/sql/text-formats/temporal.ts';
import { isNumeric, type SqlType, STRING } from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';
import type { FileWrite } from '../../../common/sql/writes.ts';
import type { Kernel } from '../kernel.ts';

/** With any of these, JavaScript writes the whole line. */
const UNUSUAL_OPTIONS = [
  'lineSep',
  'quote',
  'quoteAll',
  'escapeQuotes',
  'charToEscapeQuoteEscaping',
  'escapeFormulas',
  'comment',
  'pretty',
  'writeNonAsciiCharacterAsCodePoint',
];

/** No number, date or time has one of these in it. */
const USUAL_SEPARATORS = [',', ';', '|', '\t'];

/** How a format writes a column that is not null. Each function takes and gives SQL. */
interface Style {
  /** For text in which nothing has to be escaped, such as a date. */
  plain(text: string): string;
  /** Null where it is not sure. */
  string(value: string): string;
  slow(position: number): (value: Value) => string;
}

/** From a query of the write's fields to one of lines, if the format and the options allow. */
export function nativeLines(kernel: Kernel, write: FileWrite, options: Options) {
  if (options.text(...UNUSUAL_OPTIONS) !== undefined) return undefined;
  switch (write.format) {
    case 'text':
      return (query: string) => `SELECT c0 FROM (${query})`;
    case 'csv':
      return csvLines(kernel, write, options);
    case 'json':
      return jsonLines(kernel, write, options);
    default:
      return undefined;
  }
}

function csvLines(kernel: Kernel, write: FileWrite, options: Options) {
  const { separator, escape } = dialectOf(options);
  if (!USUAL_SEPARATORS.includes(separator) || !['\\', '"'].includes(escape)) return undefined;
  const { cells } = csvWriter(write.fields, options, kernel.env);
  const hasAny = (value: string, signs: string[]) =>
    signs.map((sign) => `contains(${value}, ${duckString(sign)})`).join(' OR ');
  const escaped = (value: string) =>
    escape === '"'
      ? `replace(${value}, '"', '""')`
      : `replace(replace(${value}, '\\', '\\\\'), '"', '\\"')`;
  const texts = cellsOf(kernel, write, options, {
    plain: (text) => text,
    // Blanks at either end are trimmed, and a line that starts with # would be a comment.
    string: (value) =>
      `CASE WHEN ${value} < '!' OR prefix(${value}, '#') OR right(${value}, 1) < '!' THEN NULL ` +
      `WHEN ${hasAny(value, [separator, '"', '\n', '\r'])} THEN '"' || ${escaped(value)} || '"' ` +
      `ELSE ${value} END`,
    slow: (position) => cells[position]!,
  });
  const items = texts.map((text, i) => `coalesce(${text}, ${duckString(cells[i]!(null))})`);
  const line = `concat_ws(${duckString(separator)}, ${items.join(', ')})`;
  // As in JavaScript, a lone null has no line.
  const filter = items.length === 1 ? " WHERE line <> ''" : '';
  return (query: string) => `FROM (SELECT ${line} AS line FROM (${query}))${filter}`;
}

function jsonLines(kernel: Kernel, write: FileWrite, options: Options) {
  const texts = cellsOf(kernel, write, options, {
    plain: (text) => `'"' || ${text} || '"'`,
    string: (value) => `CAST(to_json(${value}) AS VARCHAR)`,
    slow: (position) => jsonWriter(write.fields[position]!.type, options, kernel.env),
  });
  const skipsNulls = options.flag('ignoreNullFields', true);
  const members = write.fields.map(({ name }, i) => {
    const text = skipsNulls ? texts[i]! : `coalesce(${texts[i]}, 'null')`;
    return `${duckString(`${jsonString(name)}:`)} || ${text}`;
  });
  return (query: string) =>
    `SELECT concat('{', concat_ws(',', ${members.join(', ')}), '}') FROM (${query})`;
}

/** SQL for the text of each column, which is null where the value is. */
function cellsOf(kernel: Kernel, { fields }: FileWrite, options: Options, style: Style): string[] {
  return fields.map(({ type }, position) => {
    const column = `c${position}`;
    const write = style.slow(position);
    const name = kernel.register([type], STRING, (value: Value) =>
      value === null ? null : write(value),
    );
    const slow = (value: string) => `CASE WHEN ${value} IS NOT NULL THEN ${name}(${value}) END`;
    if (isNumeric(type) || type.kind === 'boolean') {
      const cast = atomicCastSql({ from: type, to: STRING, mode: 'legacy', env: kernel.env });
      return cast ? cast(column, slow) : slow(column);
    }
    const temporal = isoText(column, type, options, kernel);
    const fast = type.kind === 'string' ? style.string(column) : temporal && style.plain(temporal);
    return fast ? `coalesce(${fast}, ${slow(column)})` : slow(column);
  });
}

/** Null where it is not sure. Nothing for another type, or if the user has given a pattern. */
function isoText(value: string, { kind }: SqlType, options: Options, { env }: Kernel) {
  const patternOption = PATTERN_OPTIONS[kind];
  if (!patternOption || kind === 'time' || options.text(patternOption) !== undefined)
    return undefined;
  const inUsualYears = (text: string) =>
    `CASE WHEN ${value} BETWEEN DATE '0001-01-02' AND DATE '9999-12-30' THEN ${text} END`;
  const clock = (local: string) => `strftime(${local}, '%Y-%m-%dT%H:%M:%S.%g')`;
  if (kind === 'date') return inUsualYears(`CAST(${value} AS VARCHAR)`);
  if (kind === 'timestamp_ntz') return inUsualYears(clock(value));

  const local = zoneSql(zoneOf(options, env)).toLocal(value);
  if (local === value) return inUsualYears(`${clock(value)} || 'Z'`);
  const offset = `(epoch_us(wall) - epoch_us(${value}))`;
  const size = `strftime(make_timestamp(abs(${offset})), '%H:%M')`;
  const suffix =
    `CASE WHEN ${offset} = 0 THEN 'Z' WHEN ${offset} % 60000000 <> 0 THEN NULL ` +
    `WHEN ${offset} < 0 THEN '-' || ${size} ELSE '+' || ${size} END`;
  return inUsualYears(`list_transform([${local}], lambda wall: ${clock('wall')} || ${suffix})[1]`);
}
