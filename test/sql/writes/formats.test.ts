import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { DuckDBConnection } from '@duckdb/node-api';
import type { Options } from 'kindling';
import { describe, expect, test } from 'vitest';
import { namesIn, partsIn, rowsOf, sessionForFile, textsIn } from './session.ts';

const { spark, newPath } = sessionForFile('local[1]');

const SIMPLE = `true AS flag, -1Y AS tiny, 2 AS \`a "b".é\`, 9223372036854775807 AS big, 1e7 AS real,
  CAST(-1.5 AS DECIMAL(38,18)) AS exact, 'x,"y"' AS word, DATE '1000-01-01' AS day,
  TIMESTAMP '1500-06-01 01:02:03.456' AS moment, TIMESTAMP_NTZ '2024-01-01 12:00:00' AS wall,
  TIME '01:02:03' AS clock, INTERVAL 14 MONTHS AS months, INTERVAL 36 HOURS AS hours`;
const NESTED = `x'00ff' AS bytes, array(array(1, NULL), NULL) AS grid,
  map('k', named_struct('a b', 1.5, 'at', TIMESTAMP '2020-01-01')) AS lookup`;

async function written(query: string, format: string, options: Options = {}): Promise<string> {
  const path = newPath();
  await spark.sql(query).write.format(format).options(options).save(path);
  return path;
}

test.each([
  ['parquet', `${SIMPLE}, ${NESTED}, NULL AS nothing, array() AS none`],
  ['orc', `${SIMPLE}, ${NESTED}`],
  ['json', `${SIMPLE}, ${NESTED}`],
  ['csv', SIMPLE],
])('%s gives back the rows and types that were written', async (format, columns) => {
  const source = spark.sql(`SELECT ${columns}`);
  const schema = await source.schema();
  const reader = spark.read.format(format);
  const isTyped = format === 'parquet' || format === 'orc';
  const copy = (isTyped ? reader : reader.schema(schema)).load(
    await written(`SELECT ${columns}`, format),
  );
  expect((await copy.schema()).simpleString()).toBe(schema.simpleString());
  expect(await copy.collect()).toEqual(await source.collect());
});

test("a program that ignores Spark's schema finds the names and types in Parquet's own", async () => {
  const query = `SELECT named_struct('a b', array(TIMESTAMP '2020-01-01')) AS \`x.y\`,
    TIMESTAMP_NTZ '2020-01-01' AS wall, map(1, 'a') AS lookup`;
  const [part] = partsIn(await written(query, 'parquet'));
  const duckdb = await DuckDBConnection.create();
  const result = await duckdb.runAndReadAll(`FROM read_parquet('${part}')`);
  duckdb.closeSync();
  expect(result.columnNames()).toEqual(['x.y', 'wall', 'lookup']);
  expect(result.columnTypes().map(String)).toEqual([
    'STRUCT("a b" TIMESTAMP WITH TIME ZONE[])',
    'TIMESTAMP',
    'MAP(INTEGER, VARCHAR)',
  ]);
});

test.each([
  ['parquet', undefined, '.snappy.parquet'],
  ['parquet', 'uncompressed', '.parquet'],
  ['parquet', 'GZIP', '.gz.parquet'],
  ['parquet', 'zstd', '.zstd.parquet'],
  ['parquet', 'lz4', '.lz4raw.parquet'],
  ['parquet', 'brotli', '.br.parquet'],
  ['orc', undefined, '.zstd.orc'],
  ['orc', 'zlib', '.zlib.orc'],
  ['json', 'org.apache.hadoop.io.compress.GzipCodec', '.json.gz'],
  ['csv', 'bzip2', '.csv.bz2'],
  ['text', 'deflate', '.txt.deflate'],
  ['text', 'snappy', '.txt.snappy'],
  ['text', 'lz4', '.txt.lz4'],
])('%s compressed with %s is named %s', async (format, compression, extension) => {
  const path = await written("SELECT 'é' AS word", format, { compression });
  expect(namesIn(path)).toEqual(['_SUCCESS', `part-00000-ID-c000${extension}`]);
  expect(await rowsOf(spark.read.format(format).load(path))).toEqual(['é']);
});

describe('CSV', () => {
  const csv = async (query: string, options: Options) =>
    textsIn(await written(query, 'csv', options)).join('');

  test('follows its options', async () => {
    const options = {
      header: true,
      sep: ';',
      nullValue: 'NA',
      lineSep: '\r\n',
      dateFormat: 'd.M.y',
    };
    const query = "SELECT 'a;b' AS x, CAST(NULL AS INT) AS x, '' AS y, DATE '2024-03-01' AS z";
    expect(await csv(query, options)).toBe('x;x;y;z\r\n"a;b";NA;"";1.3.2024\r\n');
  });

  test('can keep formulas as text, and leaves numbers alone', async () => {
    const query = "SELECT '=1+1' AS `@a`, ' -x' AS b, -1 AS c";
    expect(await csv(query, { header: true, escapeFormulas: true })).toBe(
      "'@a,b,c\n'=1+1,'-x,-1\n",
    );
    expect(await csv(query, {})).toBe('=1+1,-x,-1\n');
  });

  test.each([
    ['UTF-16', 'feff00e920ac000a'],
    ['UTF-16LE', 'e900ac200a00'],
    ['windows-1252', 'e9800a'],
  ])('is written in %s', async (encoding, hex) => {
    const [part] = partsIn(await written("SELECT 'é€'", 'csv', { encoding }));
    expect(readFileSync(part!, 'hex')).toBe(hex);
  });
});

test('text has a line for each value, and an empty one for null', async () => {
  const path = await written("VALUES ('a'), (NULL), ('b')", 'text', { lineSep: '|' });
  expect(textsIn(path)).toEqual(['a||b|']);
});

test.each([
  ['sparse', '1.0 1:0.5 3:2.0\n'],
  ['dense', '1.0 1:0.5 2:0.0 3:2.0\n'],
])('libsvm takes %s vectors', async (vectorType, text) => {
  const [source, path] = [newPath(), newPath()];
  writeFileSync(source, '1 1:0.5 3:2\n');
  const points = spark.read.format('libsvm').options({ vectorType }).load(source);
  await points.write.format('libsvm').save(path);
  expect(textsIn(path)).toEqual([text]);
});

test.each<[string, string, Options, RegExp]>([
  ['parquet', 'SELECT 1 AS a, 2 AS A', {}, /COLUMN_ALREADY_EXISTS.*`A`/],
  ['json', "SELECT array(named_struct('a', 1, 'a', 2))", {}, /COLUMN_ALREADY_EXISTS/],
  ['orc', 'SELECT struct() AS a', {}, /EMPTY_SCHEMA_NOT_SUPPORTED/],
  ['csv', 'SELECT array(1) AS a', {}, /UNSUPPORTED_DATA_TYPE.*`a`.*ARRAY<INT>/],
  ['orc', 'SELECT NULL AS a', {}, /UNSUPPORTED_DATA_TYPE.*VOID/],
  ['parquet', 'SELECT make_interval(1) AS a', {}, /UNSUPPORTED_DATA_TYPE.*INTERVAL/],
  ['text', "SELECT 'a', 'b'", {}, /one STRING column/],
  ['libsvm', 'SELECT 1, 2', {}, /label and a vector/],
  ['avro', 'SELECT 1', {}, /DATA_SOURCE_NOT_FOUND/],
  ['parquet', 'SELECT 1', { compression: 'lzo' }, /CODEC_NOT_AVAILABLE.*snappy/],
  ['csv', 'SELECT 1', { extension: '../' }, /extension.*three letters/],
  ['csv', 'SELECT 1', { quote: 'ab' }, /option quote/],
  ['csv', 'SELECT 1', { encoding: 'morse' }, /option encoding/],
  ['csv', "SELECT 'é€'", { encoding: 'iso-8859-1' }, /iso-8859-1 has no character "€"/],
  ['json', 'SELECT 1', { maxRecordsPerFile: 'few' }, /option maxRecordsPerFile/],
])('%s refuses %s with %o', async (format, query, options, message) => {
  const path = newPath();
  await expect(spark.sql(query).write.format(format).options(options).save(path)).rejects.toThrow(
    message,
  );
  expect(existsSync(path)).toBe(false);
});
