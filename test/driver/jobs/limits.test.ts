import { join } from 'node:path';
import { Partitioner, SparkConf, SparkContext } from 'kindling';
import { expect, test } from 'vitest';
import { contextForFile } from '../../support/context.ts';

const { sc, folder } = contextForFile('local[1]', {
  'spark.executor.memory': '256m',
  'spark.driver.maxResultSize': '1m',
});
const numbers = sc.range(0, 6, 1, 2);
const wide = (count, slices) => sc.range(0, count, 1, slices).map((n) => `${n}`.padEnd(1000));

class Outside extends Partitioner {
  numPartitions = 2;
  getPartition = () => 2;
}

test.each([
  [
    'one oversized partition',
    () => wide(2000, 1).collect(),
    /larger than spark.driver.maxResultSize \(1.0 MB\)/,
  ],
  [
    'an oversized total',
    () => wide(2000, 8).collect(),
    /more than spark.driver.maxResultSize \(1.0 MB\).*toLocalIterator/,
  ],
  [
    'one huge group',
    () =>
      wide(200_000, 1)
        .groupBy(() => 'hot')
        .count(),
    /key 'hot' are too large.*spark.executor.memory/,
  ],
  [
    'a function that fills the heap',
    () => numbers.foreach(() => Array.from({ length: 1e8 }, () => ({}))),
    /ran out of memory.*spark.executor.memory/,
  ],
  ['a missing input', () => sc.textFile(join(folder, 'nothing')).count(), /nothing/],
  ['records that are no pairs', () => numbers.reduceByKey((a) => a).count(), /pair/],
  [
    'a function as a key',
    () =>
      numbers
        .keyBy(() => Math.abs)
        .groupByKey()
        .count(),
    /A key is a function/,
  ],
  [
    'a cyclic record',
    () =>
      numbers
        .map(() => {
          const loop = {};
          return Object.assign(loop, { loop });
        })
        .collect(),
    /refers to itself/,
  ],
  ['a promise as a record', () => numbers.map((n) => Promise.resolve(n)).collect(), /Promise/],
  [
    'an async function',
    async () => numbers.map(async (n) => n),
    /map\(\) cannot take an async function.*mapAsync/,
  ],
  [
    'a promise that is only counted',
    () => numbers.map((n) => Promise.resolve(n)).count(),
    /map\(\) returned a Promise.*mapAsync/,
  ],
  [
    'the keys of strings',
    () => sc.parallelize(['ab']).keys().collect(),
    /needs \[key, value\] pairs/,
  ],
  [
    'a key function for a comparator',
    () => numbers.top(2, (n) => -n),
    /comparator, not a key function/,
  ],
  [
    'a predicate for a comparator',
    () => numbers.max((a, b) => a > b),
    /must return a negative number/,
  ],
  [
    'a comparator for a key function',
    async () => numbers.sortBy((a, b) => a - b),
    /not a comparator/,
  ],
  ['an impossible precision', () => numbers.countApproxDistinct(0), /relativeSD must be/],
  ['a sum of strings', () => numbers.map(String).sum(), /number/],
  [
    'a partition out of range',
    () =>
      numbers
        .keyBy((n) => n)
        .partitionBy(new Outside())
        .count(),
    /partitioner gave 2/,
  ],
  [
    'a fraction of a partition',
    async () => numbers.repartition(1.5),
    /numPartitions must be an integer/,
  ],
  [
    'too many partitions',
    async () => sc.range(0, 1, 1, 2000).cartesian(sc.range(0, 1, 1, 2000)),
    /the most is 1000000/,
  ],
  ['an array for an RDD', async () => numbers.union([1]), /argument of union\(\) must be an RDD/],
  ['an RDD within a task', () => numbers.map(() => numbers.count()).count(), /numbers.* an RDD/s],
  [
    'a key without a fraction',
    () =>
      numbers
        .keyBy((n) => n)
        .sampleByKey(false, [[0, 1]])
        .count(),
    /no entry for the key 1/,
  ],
  ['a failing command', () => numbers.pipe('false').count(), /false.*1/],
  ['a checkpoint without a folder', async () => numbers.checkpoint(), /setCheckpointDir/],
])('%s gets a clear error, and the context goes on', async (_, action, message) => {
  await expect(action()).rejects.toThrow(message);
  expect(await numbers.sum()).toBe(15);
});

test('what is too large to collect can be iterated', async () => {
  let count = 0;
  for await (const _ of wide(2000, 8).toLocalIterator()) count++;
  expect(count).toBe(2000);
});

test('an action that is repeated after a failure sees the corrected variable', async () => {
  let table = null;
  const named = numbers.map((n) => [table[n % 2], n]).reduceByKey((a, b) => a + b);
  await expect(named.count()).rejects.toThrow(/TypeError/);
  table = ['even', 'odd'];
  expect(await named.collectAsMap()).toEqual(
    new Map([
      ['even', 6],
      ['odd', 9],
    ]),
  );
});

test.each([
  ['spark.master', 'yarn', /must be local\[N\]/],
  ['spark.master', 'local[0]', /numbers of 1 or more/],
  ['spark.master', 'local[5000]', /at most 256 cores/],
  ['spark.executor.memory', '10m', /needs at least/],
  ['spark.network.timeout', 'soon', /spark.network.timeout is "soon"/],
])('%s=%s is refused before anything starts', (key, value, message) => {
  expect(() => new SparkContext(new SparkConf().set(key, value))).toThrow(message);
});
