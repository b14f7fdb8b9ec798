// Spark draws from another generator, so these examples check what it promises of any seed.
// Bounds on sizes are five standard deviations wide.
import { expect, test } from 'vitest';
import { sorted, startContext } from './examples.ts';

const { numbers } = startContext();
const population = numbers(2000, 3);
const everyone = Array.from({ length: 2000 }, (_, index) => index + 1);
const byRemainder = population.keyBy((n) => n % 4);
const fractions = new Map([0, 0.1, 0.333, 1].entries());

const isDistinct = (records) => new Set(records).size === records.length;
const isMember = (n) => Number.isInteger(n) && n >= 1 && n <= 2000;

function expectAbout(size: number, mean: number) {
  expect(Math.abs(size - mean)).toBeLessThanOrEqual(5 * Math.sqrt(mean));
}

test('sample without replacement keeps about the fraction, in order', async () => {
  const sample = await population.sample(false, 0.3, 1).collect();
  expectAbout(sample.length, 600);
  expect(sample).toEqual(everyone.filter((n) => sample.includes(n)));
});

test('sample with replacement repeats records, and may outgrow its source', async () => {
  const sample = await population.sample(true, 2.5, 1).collect();
  expectAbout(sample.length, 5000);
  expect(sample.every(isMember)).toBe(true);
});

test('the seed decides a sample', async () => {
  const [first, again, other] = await Promise.all(
    [7, 7, 8].map((seed) => population.sample(false, 0.5, seed).collect()),
  );
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test('a sample without a seed is the same for every action', async () => {
  const sample = population.sample(false, 0.5);
  expect(await sample.collect()).toEqual(await sample.collect());
});

test('randomSplit deals each record to one part, by weight', async () => {
  const [small, large] = await Promise.all(
    population.randomSplit([1, 3], 5).map((part) => part.collect()),
  );
  expectAbout(small.length, 500);
  expect(sorted([...small, ...large])).toEqual(everyone);
});

test('takeSample gives the number asked for', async () => {
  const sample = await population.takeSample(false, 300, 2);
  expect(sample).toHaveLength(300);
  expect(isDistinct(sample) && sample.every(isMember)).toBe(true);
  expect(await population.takeSample(false, 300, 2)).toEqual(sample);
});

test('takeSample gives more than there is only with replacement', async () => {
  expect(sorted(await numbers(4, 2).takeSample(false, 9))).toEqual([1, 2, 3, 4]);
  expect(await numbers(4, 2).takeSample(true, 9)).toHaveLength(9);
});

test.each([false, true])(
  'sampleByKey keeps about each fraction (replacing: %s)',
  async (replace) => {
    const sizes = await byRemainder.sampleByKey(replace, fractions, 3).countByKey();
    for (const [key, fraction] of fractions) expectAbout(sizes.get(key) ?? 0, 500 * fraction);
  },
);

test.each([false, true])(
  'sampleByKeyExact rounds each share up (replacing: %s)',
  async (replace) => {
    const sample = byRemainder.sampleByKeyExact(replace, fractions, 3);
    expect(sorted(await sample.countByKey())).toEqual([
      [1, 50],
      [2, 167],
      [3, 500],
    ]);
    expect(isDistinct(await sample.values().collect())).toBe(!replace);
  },
);

test('countApproxDistinct is within a few times its relative deviation', async () => {
  const estimate = await population.union(population).countApproxDistinct(0.05);
  expect(Math.abs(estimate - 2000)).toBeLessThan(2000 * 0.15);
});
