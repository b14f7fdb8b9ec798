import { describe, expect, test } from 'vitest';
import { specOf, type Release } from './support/release.ts';
import { canDisconnect, eventually, useRelease } from './support/use-release.ts';

let release: Release;
useRelease('executors', {}, (installed) => (release = installed));

const MAP_TASKS = 8;

async function executorPods(): Promise<string[]> {
  const pods = await release.jobs.pods('kindling.dev/role=executor');
  return pods.map(({ metadata }) => metadata!.name!);
}

describe('in the middle of a shuffle', () => {
  /** Holds a job with its map tasks done and two of its reduce tasks begun. Resolves with a pod that has both kinds. */
  async function startShuffle(name: string, sparkConf: Record<string, string> = {}) {
    await release.apply(name, specOf('shuffle.ts', { sparkConf }));
    await release.open(name, 'start');
    await release.arrivals(name, 'reduce', 2);
    const mappers = await release.arrivals(name, 'map');
    expect(mappers).toHaveLength(MAP_TASKS);
    return mappers[0]!;
  }

  /** Checks the answer and the lost pod's replacement, and resolves with the map tasks that ran. */
  async function finishShuffle(name: string, lost: string): Promise<number> {
    await release.open(name, 'reduce');
    await release.arrivals(name, 'end');
    const sums = Array.from({ length: 1000 }, (_, key) => [key, 200 * key + 19_900_000]);
    expect(await release.log(name)).toContain(`Sums: ${JSON.stringify(sums)}\n`);
    await eventually(executorPods).toSatisfy(
      (pods: string[]) => pods.length === 2 && !pods.includes(lost),
    );
    const mappers = await release.arrivals(name, 'map');
    await release.open(name, 'end');
    await release.reaches(name, 'COMPLETED');
    await eventually(executorPods).toEqual([]);
    return mappers.length;
  }

  test("a killed executor's work is done again", async () => {
    const victim = await startShuffle('killed');
    await release.jobs.kubectl(['delete', 'pod', victim, '--grace-period=1']);
    expect(await finishShuffle('killed', victim)).toBeGreaterThan(MAP_TASKS);
    expect(await release.event('killed', 'SparkExecutorFailed')).toContain(`${victim} was deleted`);
  });

  test('an executor that gets SIGTERM hands its shuffle files over, and nothing is done again', async () => {
    const victim = await startShuffle('drained');
    await release.jobs.kubectl(['delete', 'pod', victim, '--grace-period=120', '--wait=false']);
    // Its replacement shows that the driver knows.
    await eventually(executorPods).toHaveLength(3);
    expect(await finishShuffle('drained', victim)).toBe(MAP_TASKS);
  });

  test.runIf(canDisconnect)('an executor that is cut off is given up', async () => {
    const victim = await startShuffle('cut', { 'spark.network.timeout': '10s' });
    await release.jobs.disconnect(victim);
    expect(await finishShuffle('cut', victim)).toBeGreaterThan(MAP_TASKS);
  });
});

test('dynamic allocation follows the backlog, and keeps executors that hold shuffle data', async () => {
  const spec = specOf('scale.ts', {
    dynamicAllocation: { enabled: true, minExecutors: 0, maxExecutors: 3 },
    sparkConf: { 'spark.dynamicAllocation.executorIdleTimeout': '1s' },
  });
  await release.apply('scale', spec);
  expect(new Set(await release.arrivals('scale', 'backlog', 3)).size).toBe(3);
  expect(await executorPods()).toHaveLength(3);

  await release.open('scale', 'backlog');
  await eventually(executorPods).toEqual([]);

  await release.open('scale', 'idle');
  await release.arrivals('scale', 'again', 3);
  await release.open('scale', 'again');
  await release.arrivals('scale', 'holding');
  // All three fall idle together, and only the one that ran the map task stays.
  const mappers = await release.arrivals('scale', 'map');
  await eventually(executorPods).toEqual(mappers);

  await release.open('scale', 'holding');
  await release.arrivals('scale', 'end');
  expect(await release.log('scale')).toContain('Sums: [[0,89700],[1,90000]]');
  expect(await release.arrivals('scale', 'map')).toHaveLength(1);
  await release.open('scale', 'end');
  expect(await release.reaches('scale', 'COMPLETED')).toMatchObject({ executors: { failed: 0 } });
});

test('executors are created in batches', async () => {
  const sparkConf = {
    'spark.kubernetes.allocation.batch.size': '2',
    'spark.kubernetes.allocation.batch.delay': '1h',
  };
  const executor = { instances: 5, nodeSelector: { planet: 'mars' } };
  await release.apply('batches', specOf('sum.ts', { arguments: ['10'], sparkConf, executor }));
  const status = await release.reaches('batches', 'RUNNING', /Unschedulable/);
  expect(status.executors).toMatchObject({ pending: 2 });
  expect(await executorPods()).toHaveLength(2);
});

test('a quota that refuses executors is in the status, and uses none of the failure budget', async () => {
  await release.limit({ pods: '1' });
  const sparkConf = { 'spark.executor.maxNumFailures': '1' };
  await release.apply('queued', specOf('sum.ts', { arguments: ['10'], sparkConf }));
  await release.reaches('queued', 'RUNNING', /QuotaExceeded/);
  expect(await release.event('queued', 'QuotaExceeded')).toContain('exceeded quota: team');
  await release.liftLimit();
  await release.reaches('queued', 'COMPLETED');
});

test('broken executors are replaced only until the failure budget is spent', async () => {
  const executor = { instances: 1, env: [{ name: 'NODE_OPTIONS', value: '--no-such-flag' }] };
  await release.apply('broken', specOf('sum.ts', { arguments: ['10'], executor }));
  const { applicationState, executors } = await release.reaches('broken', 'FAILED');
  expect(executors?.failed).toBe(3);
  expect(applicationState?.errorMessage).toContain('--no-such-flag');
  expect(applicationState?.errorMessage).toContain('spark.executor.maxNumFailures');
});

test('an executor over its memory limit is reported as such', async () => {
  const executor = { instances: 1, memory: '256m', memoryOverhead: '64m' };
  await release.apply('hoard', specOf('hoard.ts', { executor }));
  const { applicationState } = await release.reaches('hoard', 'FAILED', /^ExecutorOOMKilled$/);
  expect(applicationState?.errorMessage).toContain('OOMKilled at its memory limit of 320Mi');
});
