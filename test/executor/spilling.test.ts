// Each operator gets one partition that is several times its slot's heap.
import { StorageLevel } from 'kindling';
import { expect, test } from 'vitest';
import { contextForFile } from '../support/context.ts';

const { sc } = contextForFile('local-cluster[1,1,208]');

const COUNT = 300_000;
const TOTAL = (COUNT * (COUNT - 1)) / 2;
const scattered = sc.range(0, COUNT, 1, 2).map((n) => (n * 7919) % COUNT);
const padded = (n) => `${n}`.padEnd(400, '.');
const pairs = scattered.map((n) => [n, padded(n)]);

test('sortByKey', async () => {
  const inPlace = pairs
    .sortByKey(false, 1)
    .zipWithUniqueId()
    .filter(([[key, value], index]) => key === COUNT - 1 - index && value === padded(key));
  expect(await inPlace.count()).toBe(COUNT);
});

test('reduceByKey', async () => {
  const counts = scattered
    .union(scattered)
    .map((n) => [padded(n), 1])
    .reduceByKey((a, b) => a + b, 1);
  expect(await counts.values().countByValue()).toEqual(new Map([[2, COUNT]]));
});

test('groupByKey', async () => {
  const groups = pairs.map(([n, text]) => [n % 1000, text]).groupByKey(1);
  const whole = groups.filter(
    ([key, texts]) =>
      new Set(texts).size === COUNT / 1000 && texts.every((text) => parseInt(text) % 1000 === key),
  );
  expect(await whole.count()).toBe(1000);
});

test('fullOuterJoin', async () => {
  const shifted = pairs.map(([n]) => [n + 1000, padded(n + 1000)]);
  const kinds = pairs
    .fullOuterJoin(shifted, 1)
    .map(([key, sides]) => sides.map((side) => side && side === padded(key)).join());
  expect(Object.fromEntries(await kinds.countByValue())).toEqual({
    'true,': 1000,
    'true,true': COUNT - 1000,
    ',true': 1000,
  });
});

test('a join on one hot key, on either side', async () => {
  const hot = pairs.map(([, text]) => ['hot', text]);
  const few = sc.parallelize([
    ['hot', 1],
    ['hot', 2],
    ['cold', 3],
  ]);
  expect([await hot.join(few, 1).count(), await few.leftOuterJoin(hot, 1).count()]).toEqual([
    2 * COUNT,
    2 * COUNT + 1,
  ]);
});

test.each([
  ['MEMORY_ONLY', true],
  ['MEMORY_AND_DISK', false],
])('a cache at %s that overflows (recomputes: %s)', async (level, recomputes) => {
  const computed = sc.longAccumulator();
  const cached = sc
    .range(0, COUNT, 1, 20)
    .map((n) => (computed.add(1), padded(n)))
    .persist(StorageLevel[level]);
  const sum = () => cached.map((text) => parseInt(text)).sum();
  expect([await sum(), await sum()]).toEqual([TOTAL, TOTAL]);
  expect(computed.value > COUNT).toBe(recomputes);
  cached.unpersist();
});

test('the cache evicts what was used least recently', async () => {
  const computed = sc.collectionAccumulator();
  // Two of these fit in the executor's 16 MB of cache, and three do not.
  const [a, b, c] = ['a', 'b', 'c'].map((name) =>
    sc
      .range(0, 1, 1, 1)
      .flatMap(() => (computed.add(name), Array(16_000).fill(padded(0))))
      .persist(StorageLevel.MEMORY_ONLY_SER),
  );
  for (const rdd of [a, b, a, c, a, b]) await rdd.count();
  expect(computed.value).toEqual(['a', 'b', 'c', 'b']);
});
