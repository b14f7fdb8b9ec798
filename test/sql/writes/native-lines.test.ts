// Naming the usual end of a line makes JavaScript write the rows that DuckDB otherwise would.
import type { DataFrame, Options } from 'kindling';
import { expect, test } from 'vitest';
import { sessionForFile, textsIn } from './session.ts';

const { spark, newPath } = sessionForFile('local[2]');

const SIGNS = [0, 1, 8, 9, 10, 12, 13, 31, 32, 33, 34, 35, 39, 44, 47, 59, 92, 97, 124, 127, 233];
const sign = (salt: number) =>
  `element_at(array('', '😀', ${SIGNS.map((code) => `chr(${code})`)}), int(${below(23, salt)}) + 1)`;
const below = (bound: number, salt: number) => `pmod(xxhash64(id, ${salt}), ${bound})`;

/** Of either sign, and of every size up to 10 to the power of `digits`. */
const number = (digits: number, salt: number) =>
  `(xxhash64(id, ${salt}) div bigint(pow(10, 19 - ${digits} + ${below(digits, salt + 1)})))`;

const COLUMNS = [
  `concat(${sign(1)}, ${sign(2)}, ${sign(3)})`,
  `concat(${sign(4)}, ${sign(5)})`,
  'id % 2 = 0',
  number(18, 10),
  `${number(12, 12)} / 1e6`,
  `element_at(array(double('nan'), double('-inf'), -0.0d, 1e7, 1e-3), int(id % 5) + 1)`,
  `float(${number(9, 14)} / 8)`,
  `CAST(${number(2, 16)} / 100 AS DECIMAL(2,2))`,
  `CAST(${number(12, 18)} * 1e-10BD AS DECIMAL(30,10))`,
  `date_from_unix_date(int(${number(7, 20)}))`,
  `timestamp_micros(${number(18, 22)})`,
  `timestamp_micros(${below(4e15, 24)})`,
  `CAST(timestamp_micros(${number(18, 26)}) AS TIMESTAMP_NTZ)`,
  'make_dt_interval(int(id))',
];

const source = newPath();
const items = COLUMNS.map((sql, i) => `IF(${below(9, 100 + i)} = 0, NULL, ${sql}) AS \`"${i}'\``);
await spark
  .range(3000)
  .selectExpr(...items)
  .write.save(source);
const rows = spark.read.load(source);

async function lines(frame: DataFrame, format: string, options: Options): Promise<string[]> {
  const path = newPath();
  await frame.write.format(format).options(options).save(path);
  return textsIn(path).join('').split('\n');
}

test.each<[string, Options, number?]>([
  ['csv', { header: true }],
  [
    'csv',
    { sep: '\t', escape: '"', nullValue: 'a"b', emptyValue: '-', timeZone: 'America/St_Johns' },
  ],
  ['csv', { sep: ';', ignoreLeadingWhiteSpace: false, dateFormat: 'd;M', timeZone: '+05:30' }],
  ['csv', {}, 1],
  ['text', {}, 1],
  ['json', { timeZone: 'Europe/London' }],
  ['json', { ignoreNullFields: false, timestampFormat: 'HH"mm' }],
])('DuckDB and JavaScript write the same %s with %o', async (format, options, width) => {
  const frame = rows.drop(...(await rows.columns()).slice(width ?? Infinity));
  const native = await lines(frame, format, options);
  expect(native.length).toBeGreaterThan(2500);
  expect(native).toEqual(await lines(frame, format, { ...options, lineSep: '\n' }));
});
