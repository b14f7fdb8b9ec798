import { expect, test } from 'vitest';
import { Allocator } from '../../../driver/cluster/allocator.ts';

const allocatorOf = (executors, settings = {}) =>
  new Allocator({ kind: 'k8s', executors, cores: 2, memory: 0 }, settings);
const load = (pendingTasks = 0, idleness = undefined) => ({
  pendingTasks,
  runningTasks: 0,
  idleness: (id) => idleness?.[id],
});
const crash = { reason: 'exited with code 1', fault: 'application' };
const DYNAMIC = { 'spark.dynamicAllocation.enabled': 'true' };

test('executors are asked for in batches', () => {
  const allocator = allocatorOf(25);
  const sizes = [0, 999, 1000, 2000, 3000].map((now) => allocator.plan(load(), now).add.length);
  expect(sizes).toEqual([10, 0, 10, 5, 0]);
});

test('replacements back off, and preemption never spends the budget', () => {
  const allocator = allocatorOf(1, { 'spark.kubernetes.allocation.batch.delay': '0' });
  const starts = [];
  for (let now = 0; now < 120_000; now += 100) {
    for (const id of allocator.plan(load(), now).add) {
      starts.push(now);
      expect(
        allocator.onExit(id, { reason: 'was preempted', fault: 'platform' }, now),
      ).toBeUndefined();
    }
  }
  expect(starts.slice(0, 5)).toEqual([0, 100, 300, 700, 1500]);
  expect(starts.at(-1) - starts.at(-2)).toBe(30_000);
});

test('failures with no success between them spend the budget', () => {
  const allocator = allocatorOf(5, { 'spark.executor.maxNumFailures': '2' });
  allocator.plan(load(), 0);
  expect(allocator.onExit('1', crash, 0)).toBeUndefined();
  allocator.onTaskSucceeded('5');
  expect(allocator.onExit('2', crash, 0)).toBeUndefined();
  expect(allocator.onExit('3', crash, 0).message).toMatch(
    /maxNumFailures.*executor 3, exited with code 1/,
  );
});

test('a backlog doubles the executors in each round, up to what its tasks can use', () => {
  const allocator = allocatorOf(2, DYNAMIC);
  const sizes = [0, 1000, 2000, 3000, 4000, 5000].map(
    (now) => allocator.plan(load(20), now).add.length,
  );
  expect(sizes).toEqual([0, 1, 2, 4, 3, 0]);
});

test('idle executors go, but not those that hold data, nor the minimum', () => {
  const allocator = allocatorOf(5, {
    ...DYNAMIC,
    'spark.executor.instances': '5',
    'spark.dynamicAllocation.minExecutors': '3',
  });
  for (const id of allocator.plan(load(), 0).add) allocator.onJoined(id);
  const idle = { since: 0, holdsShuffle: false, holdsCache: false };
  const idleness = {
    1: idle,
    2: idle,
    3: idle,
    4: { ...idle, holdsCache: true },
    5: { ...idle, holdsShuffle: true },
  };
  expect(allocator.plan(load(0, idleness), 59_999).remove).toEqual([]);
  expect(allocator.plan(load(0, idleness), 60_000).remove).toEqual(['2', '3']);
});

test('settings under which nothing could run are refused', () => {
  expect(() => allocatorOf(0)).toThrow(/spark.executor.instances is 0/);
  const bounds = {
    'spark.dynamicAllocation.minExecutors': '3',
    'spark.dynamicAllocation.maxExecutors': '2',
  };
  expect(() => allocatorOf(1, { ...DYNAMIC, ...bounds })).toThrow(/minExecutors is 3/);
});
