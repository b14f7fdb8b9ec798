// Caches and shuffles outlive the variables, classes and records that they were made with.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HashPartitioner } from 'kindling';
import { expect, test } from 'vitest';
import { contextForFile, executorPids } from '../../support/context.ts';

const { sc, folder } = contextForFile();
const add = (a, b) => a + b;

function linesFile(count) {
  const path = join(folder, `lines-${count}`);
  writeFileSync(path, 'line\n'.repeat(count));
  return path;
}

async function loseEverything() {
  const [executor] = await executorPids(sc, 1);
  process.kill(executor, 'SIGKILL');
}

test('a lost cache is recomputed with the variables that it was first computed with', async () => {
  let weight;
  let totals = sc.parallelize([0], 1);
  for (weight = 1; weight <= 3; weight++) {
    const previous = totals;
    totals = previous.map((n) => n + weight).cache();
    await totals.count();
    previous.unpersist();
  }
  await loseEverything();
  expect(await totals.collect()).toEqual([6]);
});

test('a union fills the caches of its inputs', async () => {
  const computed = sc.longAccumulator();
  const cached = sc
    .range(0, 1, 1, 1)
    .map((n) => (computed.add(1), n))
    .cache();
  expect(await cached.union(sc.emptyRDD()).collect()).toEqual([0]);
  expect([await cached.count(), computed.value]).toEqual([1, 1]);
});

test('a cache that was never filled sees a corrected variable', async () => {
  let table = null;
  const named = sc
    .parallelize([0], 1)
    .map((n) => table[n])
    .cache();
  await expect(named.count()).rejects.toThrow(/TypeError/);
  table = ['zero'];
  expect(await named.collect()).toEqual(['zero']);
});

test('cached instances belong to the classes of the task that reads them', async () => {
  let rate = 1;
  const calls = sc.longAccumulator();
  class Price {
    constructor(amount) {
      this.amount = amount;
    }
    scaled() {
      calls.add(1);
      return this.amount * rate;
    }
  }
  const prices = sc
    .range(1, 3, 1, 1)
    .map((n) => new Price(n))
    .cache()
    .filter((price) => price instanceof Price)
    .cache();
  const scaled = prices.map((price) => price instanceof Price && price.scaled());
  expect(await scaled.collect()).toEqual([1, 2]);
  rate = 10;
  expect([await scaled.collect(), calls.value]).toEqual([[10, 20], 4]);
});

test('a reducer may change its first argument without changing the cache', async () => {
  const boxes = sc.parallelize([{ n: [1] }, { n: [2] }, { n: [3] }], 1).cache();
  const merge = (a, b) => ((a.n[0] += b.n[0]), a);
  for (let round = 0; round < 2; round++) {
    expect(await boxes.reduce(merge)).toEqual({ n: [6] });
    expect(
      await boxes
        .keyBy(() => 0)
        .reduceByKey(merge)
        .collect(),
    ).toEqual([[0, { n: [6] }]]);
  }
});

test('a shuffle that has not run takes its variables from its own action, whatever else runs', async () => {
  let key = 1;
  const counts = sc
    .textFile(linesFile(2))
    .map(() => [key, 1])
    .reduceByKey(add);
  await counts.getNumPartitions();
  key = 2;
  const [, records] = await Promise.all([sc.range(1).count(), counts.collect()]);
  expect(records).toEqual([[2, 2]]);
});

test('subclasses of HashPartitioner with other fields are not taken for equal', async () => {
  class Shifted extends HashPartitioner {
    constructor(shift) {
      super(2);
      this.shift = shift;
    }
    getPartition(key) {
      return super.getPartition(key + this.shift);
    }
  }
  const [left, right] = [0, 1].map((shift) =>
    sc
      .range(4)
      .keyBy((n) => n)
      .partitionBy(new Shifted(shift)),
  );
  expect(await left.join(right).count()).toBe(4);
});

test('a join with files keeps a wide partitioner, but not one that would leave cores idle', async () => {
  const lines = () => sc.textFile(linesFile(100), 10).keyBy((line) => line);
  const placed = (count) => sc.parallelize([['line', 1]]).partitionBy(count);
  expect(await lines().join(placed(1)).getNumPartitions()).toBe(10);
  const wide = placed(4);
  expect(lines().join(wide).partitioner).toBe(wide.partitioner);
});

test("one job's accumulator overflowing fails no other job", async () => {
  const total = sc.longAccumulator();
  const overflowing = sc
    .range(0, 2, 1, 2)
    .filter(() => total.add(2 ** 52))
    .repartition(1)
    .count();
  const other = sc.range(0, 40, 1, 40).count();
  await expect(overflowing).rejects.toThrow(/up to 2\^53/);
  expect(await other).toBe(40);
});
