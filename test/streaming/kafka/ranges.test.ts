import { expect, test } from 'vitest';
import { fromJson, toJson } from '../../../driver/kafka/offsets-json.ts';
import { checkContinuity, divide, limited, rangesBetween } from '../../../driver/kafka/ranges.ts';

const offsets = (...each: number[]) => new Map(each.map((offset, i) => [`t-${i}`, offset]));

const sizesOf = (sizes: number[], division) =>
  divide(rangesBetween(offsets(), offsets(...sizes)), division).map(
    ({ from, until }) => until - from,
  );

test("offsets are stored as Spark's JSON, whatever a topic is called", () => {
  const text = '{"__proto__":{"0":1},"a-1":{"2":9007199254740991,"10":0}}';
  expect(JSON.stringify(toJson(fromJson(JSON.parse(text))))).toBe(text);
});

test('a new partition is read from 0, and one that has not moved on is left out', () => {
  expect(rangesBetween(offsets(5, 5, 5), offsets(8, 5, 2, 4))).toEqual([
    { partition: 't-0', from: 5, until: 8 },
    { partition: 't-3', from: 0, until: 4 },
  ]);
});

test('a partition that has gone, or gone back, is a loss of data', () => {
  const check = (end) => () => checkContinuity({ failsOnDataLoss: true }, offsets(5, 0), end);
  expect(check(offsets(5))).toThrow(/PARTITIONS_DELETED\] t-1/);
  expect(check(offsets(4, 0))).toThrow(/PARTITION_OFFSET_CHANGED\] t-0/);
  expect(check(offsets(5, 0, 3))).not.toThrow();
});

test('a limit is shared by backlog, and starves no partition', () => {
  expect(limited(offsets(10, 0, 7), offsets(910, 99, 7, 1), 100)).toEqual(offsets(100, 9, 7, 1));
  expect(limited(offsets(0), offsets(3), 3)).toEqual(offsets(3));
});

test.each([
  [[10, 3], {}, [10, 3]],
  [[10], { minPartitions: 3 }, [3, 3, 4]],
  [[2], { minPartitions: 5 }, [1, 1]],
  [[100, 1, 1], { minPartitions: 4 }, [50, 50, 1, 1]],
  [[10, 3], { maxRecords: 4 }, [3, 3, 4, 3]],
  [[], { minPartitions: 2 }, []],
])('%j with %j makes tasks of %j', (sizes, division, expected) => {
  expect(sizesOf(sizes, division)).toEqual(expected);
});
