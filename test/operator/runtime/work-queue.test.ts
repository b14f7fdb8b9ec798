import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { setLogLevel } from '../../../common/log.ts';
import { WorkQueue } from '../../../operator/runtime/work-queue.ts';

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());
setLogLevel('off');

/** A queue whose work takes 10 ms, and a log of when each piece of it began. */
function queueOf(workers: number, outcome: () => number | undefined = () => undefined) {
  const begun: string[] = [];
  const queue = new WorkQueue(workers);
  queue.start(async (key) => {
    begun.push(`${key}@${Date.now()}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
    return outcome();
  });
  return { queue, begun };
}

test('a key that is added while in hand is worked on once more, afterwards', async () => {
  const { queue, begun } = queueOf(2);
  for (const key of 'aaaabc') queue.add(key);
  await vi.runAllTimersAsync();
  expect(begun).toEqual(['a@0', 'b@0', 'a@10', 'c@10']);
});

test('a key that fails backs off, further each time', async () => {
  let failures = 3;
  const { queue, begun } = queueOf(1, () => {
    if (failures-- > 0) throw new Error('no');
    return undefined;
  });
  queue.add('a');
  await vi.runAllTimersAsync();
  expect(begun).toEqual(['a@0', 'a@60', 'a@170', 'a@380']);
});

test('a key comes back when it asks to, even after more than a timer can count', async () => {
  const month = 30 * 86_400_000;
  const { queue, begun } = queueOf(1, () => (Date.now() < month ? month : undefined));
  queue.add('a');
  await vi.runAllTimersAsync();
  expect(begun.at(-1)).toBe(`a@${month}`);
  expect(begun.length).toBeLessThan(1000);
});

test('stopping finishes the work in hand and starts no more', async () => {
  const { queue, begun } = queueOf(1, () => 1000);
  queue.add('a');
  queue.add('b');
  const stoppedAt = queue.stop().then(() => Date.now());
  await vi.runAllTimersAsync();
  expect([await stoppedAt, begun]).toEqual([10, ['a@0']]);
});
