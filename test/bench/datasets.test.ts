import { expect, test } from 'vitest';
import { repeatedKeys, sortRecords } from '../../bench/datasets.ts';
import { randomSequence, zipfRank } from '../../bench/random.ts';
import { memoryWorkloads } from '../../bench/workloads.ts';

const linesOf = ({ lines, line }) => Array.from({ length: lines }, (_, index) => line(index));

test('sort keys are unique, so that every engine must give one order', () => {
  const keys = linesOf(sortRecords(50_000)).map((line) => line.slice(0, 10));
  expect(new Set(keys).size).toBe(50_000);
});

test('each repeated key comes once in either half', () => {
  const lines = linesOf(repeatedKeys(20_000));
  expect(new Set(lines).size).toBe(20_000);
  expect(lines.slice(20_000)).toEqual(lines.slice(0, 20_000));
});

test("by Zipf's law, the first thousand of a million words are half the text", () => {
  const random = randomSequence(1);
  const ranks = Array.from({ length: 50_000 }, (_, index) => zipfRank(random(index), 1_000_000));
  expect(ranks.filter((rank) => rank < 1000).length / ranks.length).toBeCloseTo(0.5, 1);
  expect([zipfRank(0, 1_000_000), zipfRank(1 - 2 ** -32, 1_000_000)]).toEqual([0, 999_999]);
});

test.each(Object.entries(memoryWorkloads))(
  '%s has five times the memory as input',
  (_, workload) => {
    const sizes = workload
      .inputs(workload.size)
      .map(({ lines, line }) => lines * (line(0).length + 1));
    expect(sizes.reduce((a, b) => a + b)).toBeGreaterThanOrEqual(5 * 2 * 256 * 2 ** 20);
  },
);
