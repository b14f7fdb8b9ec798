/** Rows that both engines make from the same query, write, and read back from each other. */

export interface ExchangeCase {
  name: string;
  format: string;
  query: string;
  /** For writing and for reading. */
  options: Record<string, string>;
  partitionBy: string[];
  /** Whether the reader is told the schema, which a file of text does not have. */
  isSchemaGiven: boolean;
  /** Spark skips parts of a file by its statistics, so these test them. */
  conditions: string[];
}

const ROWS = 40;

/** A column that has each of the values in turn, and then a null. */
function column(name: string, type: string, ...values: string[]): string {
  const branches = values.map((value, i) => `WHEN ${i} THEN CAST(${value} AS ${type})`);
  return `CASE id % ${values.length + 1} ${branches.join(' ')} END AS \`${name}\``;
}

const TEXTS = ["'plain'", "'a,b;c'", `'7" single'`, "'żółć 😀'", "'back\\\\slash'", "'#1'"];
const MOMENTS = [
  "'2024-11-03 01:30:00.123456'",
  "'1969-12-31 23:59:58.5'",
  "'1883-11-18 11:00:00'",
  "'1582-10-04 12:00:00'",
  "'0001-01-03 00:00:00'",
  "'9999-12-30 23:59:59.999999'",
];

const SIMPLE = [
  'id',
  column('flag', 'boolean', 'true', 'false'),
  column('tiny', 'tinyint', '-128', '127'),
  column('small', 'smallint', '-32768', '32767', '0'),
  column('whole', 'int', '-2147483648', '2147483647'),
  column('big', 'bigint', "'-9223372036854775808'", '9223372036854775807'),
  column('single', 'float', '1.1', "'NaN'", '-3e20'),
  column('real', 'double', '0.1', '1e7', "'-Infinity'", "'NaN'", '1.5e-5'),
  column('cents', 'decimal(4,2)', '-99.99', '0.05'),
  column('money', 'decimal(18,4)', '12345678901234.5678', '-0.0001'),
  column('vast', 'decimal(20,0)', '99999999999999999999', '-5'),
  column('exact', 'decimal(38,18)', '-12345678901234567890.123456789012345678', '0', '1e-8'),
  column('odd name.é', 'string', ...TEXTS),
  column('day', 'date', "'2024-02-29'", "'1582-10-04'", "'0001-01-01'", "'9999-12-31'"),
  column('moment', 'timestamp', ...MOMENTS),
  column('wall', 'timestamp_ntz', ...MOMENTS),
  column('clock', 'time(6)', "'23:59:59.999999'", "'00:00:00'"),
  column('years', 'interval year to month', "INTERVAL '-1-2' YEAR TO MONTH"),
  column('span', 'interval day to second', "INTERVAL '3 04:05:06.789' DAY TO SECOND"),
];

const NESTED = [
  column('bytes', 'binary', "x'00ff'", "x''"),
  column('list', 'array<int>', 'array(1, NULL)', 'array()'),
  column('grid', 'array<array<decimal(5,1)>>', 'array(array(1.5), NULL, array())'),
  column('lookup', 'map<string,array<date>>', "map('a', array('1000-01-01'), 'b', NULL)", 'map()'),
  column(
    'record',
    'struct<`a b`:string,Inner:struct<at:timestamp>,all:array<struct<x:double>>>',
    "struct('é\\n', struct('1500-06-01 12:00:00'), array(struct(1.5), NULL))",
    'struct(NULL, NULL, NULL)',
  ),
];

const PARTITIONS = [
  column('place', 'string', "'a/b=c%d'", "'..'", "'é: [x]*?'"),
  column('since', 'date', "'2020-01-01'"),
];

const CONDITIONS = [
  'real > 1',
  "single = float('nan')",
  'vast > 0',
  'exact < 0',
  'cents = 0.05',
  "`odd name.é` > 'z'",
  "day < '1600-01-01'",
  "moment < '1900-01-01'",
  'tiny IS NULL',
];

const select = (columns: string[], rows = ROWS) =>
  `SELECT ${columns.join(', ')} FROM range(${rows})`;

function exchanged(format: string, name: string, details: Partial<ExchangeCase>): ExchangeCase {
  return {
    name: `${format}, ${name}`,
    format,
    query: select(['id', column('word', 'string', ...TEXTS)]),
    options: {},
    partitionBy: [],
    isSchemaGiven: format === 'csv' || format === 'json',
    conditions: [],
    ...details,
  };
}

const everyType = (format: string, columns: string[], details: Partial<ExchangeCase> = {}) =>
  exchanged(format, 'every type in partitions', {
    query: select([...columns, ...PARTITIONS]),
    partitionBy: ['place', 'since'],
    ...details,
  });

const codecs = (format: string, names: string[], details: Partial<ExchangeCase> = {}) =>
  names.map((compression) =>
    exchanged(format, compression, { ...details, options: { compression } }),
  );

const csv = (options: Record<string, string>) =>
  exchanged('csv', JSON.stringify(options), {
    options: { header: 'true', multiLine: 'true', ...options },
    query: select([
      'id',
      column('word', 'string', ...TEXTS, "''", "' padded '", "'two\\nlines'", `"it's"`),
      column('moment', 'timestamp', MOMENTS[0]!),
    ]),
  });

const LINES = { query: select([column('value', 'string', ...TEXTS)], 50_000) };

export const CASES: ExchangeCase[] = [
  everyType('parquet', [...SIMPLE, ...NESTED, 'NULL AS nothing'], { conditions: CONDITIONS }),
  everyType('orc', [...SIMPLE, ...NESTED], { conditions: CONDITIONS }),
  everyType('json', [...SIMPLE, ...NESTED]),
  everyType('csv', SIMPLE, { options: { header: 'true' } }),
  everyType('text', [column('value', 'string', ...TEXTS)]),
  exchanged('parquet', 'times', {
    query: select(
      [0, 3, 9].map((digits) => column(`t${digits}`, `time(${digits})`, "'01:02:03.123456789'")),
    ),
  }),
  exchanged('parquet', 'several row groups', {
    query: select(['id % 1000 AS id'], 130_000),
    conditions: ['id = 999'],
  }),
  ...['parquet', 'orc', 'csv', 'json'].map((format) =>
    exchanged(format, 'no rows', { query: select(SIMPLE, 0), options: { header: 'true' } }),
  ),
  ...codecs('parquet', ['none', 'gzip', 'zstd', 'lz4_raw']),
  ...codecs('orc', ['none', 'zlib', 'snappy', 'lz4']),
  ...codecs('text', ['gzip', 'deflate', 'bzip2', 'snappy', 'lz4'], LINES),
  csv({ sep: ';', quote: "'", nullValue: 'NA', emptyValue: 'EMPTY' }),
  csv({ escape: '"', quoteAll: 'true' }),
  csv({ sep: '||', ignoreLeadingWhiteSpace: 'false', ignoreTrailingWhiteSpace: 'false' }),
  csv({ timestampFormat: 'dd/MM/yyyy HH:mm XXX', timeZone: 'Asia/Kolkata' }),
  csv({ encoding: 'UTF-16' }),
  exchanged('json', 'with nulls', { options: { ignoreNullFields: 'false', lineSep: '\r\n' } }),
];
