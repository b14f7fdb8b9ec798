import { expect, test } from 'vitest';
import { partsIn, rowsOf, sessionForFile } from './session.ts';

const { spark, newPath } = sessionForFile('local[1]', { 'spark.executor.memory': '400m' });

test.each([
  ['parquet', ['p'], 30],
  ['json', [], 1],
])('%s takes long rows that together outweigh memory', async (format, partitionBy, files) => {
  const path = newPath();
  const rows = spark.range(30_000).selectExpr("concat(id, repeat('x', 5000)) AS s", 'id % 30 AS p');
  await rows.write.format(format).partitionBy(partitionBy).save(path);
  expect(partsIn(path)).toHaveLength(files);
  expect(await spark.read.schema('s STRING').format(format).load(path).count()).toBe(30_000);
});

test('partitions take hundreds of columns', async () => {
  const path = newPath();
  const columns = Array.from({ length: 600 }, (_, i) => `string(id + ${i}) AS c${i}`);
  const rows = spark.range(3000).selectExpr(...columns, 'id % 2 AS p');
  await rows.write.partitionBy('p').save(path);
  const odd = spark.read.load(path).where('p = 1');
  expect(await rowsOf(odd.selectExpr('count(*)', 'max(int(c599))'))).toEqual(['1500,3598']);
});
