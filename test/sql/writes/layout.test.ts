import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { desc, expr } from 'kindling/functions';
import { describe, expect, test } from 'vitest';
import { namesIn, partsIn, rowsOf, sessionForFile, textsIn } from './session.ts';

const { spark, newPath } = sessionForFile('local[2]');
const exchanging = spark.newSession();
exchanging.conf.set('spark.kindling.sql.singleTaskBytes', 0);

const numbersIn = (text: string) => text.trim().split('\n').map(Number);
const isDescending = (numbers: number[]) => numbers.every((n, i) => i === 0 || n < numbers[i - 1]!);

describe('files', () => {
  test('are as many as the partitions that were asked for', async () => {
    const [three, one] = [newPath(), newPath()];
    await spark.range(100).repartition(3).write.json(three);
    await exchanging.range(0, 100, 1, 4).coalesce(1).write.json(one);
    expect(namesIn(three)).toEqual([
      '_SUCCESS',
      ...[0, 1, 2].map((n) => `part-0000${n}-ID-c000.json`),
    ]);
    expect(partsIn(one)).toHaveLength(1);
  });

  test.each(['parquet', 'orc', 'csv'])(
    'of %s without rows are one, with the columns',
    async (format) => {
      const path = newPath();
      const none = exchanging.range(0, 10, 1, 3).where('id * id = 2');
      await none.write.format(format).option('header', true).save(path);
      expect(partsIn(path)).toHaveLength(1);
      const copy = spark.read.format(format).option('header', true).load(path);
      expect([await copy.columns(), await copy.count()]).toEqual([['id'], 0]);
    },
  );

  test('keep the schema of an RDD that has no partitions', async () => {
    const path = newPath();
    await spark
      .createDataFrame(spark.sparkContext.emptyRDD<{ a: number }>(), 'a INT')
      .write.save(path);
    expect(await spark.read.load(path).columns()).toEqual(['a']);
  });

  test('are none for partitions without rows', async () => {
    const path = newPath();
    await spark.range(0).selectExpr('id', 'id AS p').write.partitionBy('p').save(path);
    expect(namesIn(path)).toEqual(['_SUCCESS']);
  });

  test('hold at most maxRecordsPerFile rows, in order', async () => {
    const path = newPath();
    await spark.range(5).write.option('maxRecordsPerFile', 2).csv(path);
    expect(textsIn(path)).toEqual(['0\n1\n', '2\n3\n', '4\n']);
  });

  test.each([
    ['one task', spark],
    ['exchanges', exchanging],
  ])('keep the order of sorted rows, with %s', async (_, session) => {
    const sorted = session.range(0, 300_000, 1, 3).orderBy(desc('id'));
    const path = newPath();
    await sorted.write.csv(path);
    expect(isDescending(textsIn(path).flatMap(numbersIn))).toBe(true);

    for (const count of [2, 30]) {
      const parted = newPath();
      await sorted
        .withColumn('p', expr(`id % ${count}`))
        .write.partitionBy('p')
        .csv(parted);
      const numbers = textsIn(`${parted}/p=1`).flatMap(numbersIn);
      expect([numbers.length, isDescending(numbers)]).toEqual([300_000 / count, true]);
    }
  });
});

describe('partitions', () => {
  test('are named as Hive names them, and stay within the folder', async () => {
    const path = newPath();
    const values = ['../../up', '/root', '..', "a=b:'c'%", 'é 😀', 'x\0\n', '', null];
    const rows = values.map((value, id) => ({ id, '.k/': value }));
    await spark.createDataFrame(rows).write.partitionBy('.k/').save(path);
    expect(readdirSync(dirname(path))).toEqual(['out']);
    const texts = [
      '%2Froot',
      '..%2F..%2Fup',
      '..',
      '__HIVE_DEFAULT_PARTITION__',
      'a%3Db%3A%27c%27%25',
      'x%00%0A',
      'é 😀',
    ];
    expect(namesIn(path)).toEqual([
      ...texts.map((text) => `%2Ek%2F=${text}/part-00000-ID.c000.snappy.parquet`),
      '_SUCCESS',
    ]);
    expect(await spark.read.load(path).orderBy('id').collect()).toEqual(
      rows.map((row) => ({ ...row, '.k/': row['.k/'] || null })),
    );
  });

  test('of every kind of value get their own rows', async () => {
    const path = newPath();
    const keys = `IF(id = 0, double('nan'), 1e10) AS a, id * 0.25 AS b, id = 0 AS c,
      TIMESTAMP '2020-01-01 01:02:03.5' AS d`;
    await spark
      .sql(`SELECT id, ${keys} FROM range(2)`)
      .write.partitionBy('A', 'b', 'c', 'd')
      .csv(path);
    expect(namesIn(path).map(dirname)).toEqual([
      'A=1.0E10/b=0.25/c=false/d=2020-01-01 01%3A02%3A03.5',
      'A=NaN/b=0.00/c=true/d=2020-01-01 01%3A02%3A03.5',
      '.',
    ]);
    expect(textsIn(path)).toEqual(['1\n', '0\n']);
  });

  test.each([2, 30])('are cut at maxRecordsPerFile, when there are %d', async (count) => {
    const path = newPath();
    const rows = spark.range(3 * count).selectExpr(`id div ${count} AS n`, `id % ${count} AS p`);
    await rows.write.option('maxRecordsPerFile', 2).partitionBy('p').csv(path);
    expect(textsIn(`${path}/p=1`)).toEqual(['0\n1\n', '2\n']);
  });

  test('may be thousands', async () => {
    const path = newPath();
    await spark.range(4000).selectExpr('id', 'id % 2000 AS p').write.partitionBy('p').csv(path);
    expect(partsIn(path)).toHaveLength(2000);
    expect(textsIn(`${path}/p=1234`)).toEqual(['1234\n3234\n']);
  });

  test.each([
    ['SELECT 1 AS a', ['a'], /ALL_PARTITION_COLUMNS_NOT_ALLOWED/],
    ['SELECT 1 AS a', ['b'], /partition column `b` is not among `a`/],
    ['SELECT 1 AS a, 2 AS b', ['b', 'B'], /COLUMN_ALREADY_EXISTS/],
    ['SELECT 1 AS a, array(2) AS b', ['b'], /INVALID_PARTITION_COLUMN_DATA_TYPE/],
    ["SELECT 1 AS a, repeat('é', 127) AS b", ['b'], /more than 255 bytes.*shorter value/],
  ])('of %s by %s are refused', async (query, names, message) => {
    const path = newPath();
    await expect(spark.sql(query).write.partitionBy(names).save(path)).rejects.toThrow(message);
    expect(readdirSync(dirname(path))).toEqual([]);
  });
});

test("a bucket has the rows of Spark's hash, sorted, and its number is in the name", async () => {
  const path = newPath();
  const rows = spark.range(200).selectExpr('id', '-id AS down', 'id % 2 AS p');
  const writer = rows.write.format('json').option('path', path).partitionBy('p');
  await writer.bucketBy(4, 'id').sortBy('down').saveAsTable('bucketed');
  expect(namesIn(`${path}/p=0`)).toEqual(
    [0, 1, 2, 3].map((n) => `part-00000-ID_0000${n}.c000.json`),
  );

  const bucketOfFile = "int(regexp_extract(input_file_name(), '_([0-9]{5})[.]'))";
  const copy = spark.read.json(path).selectExpr(`${bucketOfFile} = pmod(hash(id), 4) AS fits`);
  expect(await rowsOf(copy.groupBy('fits').count())).toEqual(['true,200']);
  const idsIn = (text: string) =>
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).id as number);
  expect(textsIn(path).map(idsIn).every(isDescending)).toBe(true);
});
