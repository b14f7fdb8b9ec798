import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { StorageLevel, TaskContext } from 'kindling';
import { expect, test } from 'vitest';
import { contextForTest, executorPids, filesIn, until } from '../../support/context.ts';

const CLUSTER = 'local-cluster[2,1,512]';
const add = (a, b) => a + b;
const SUMS = [0, 1, 2, 3].map((key) => [key, 124_500 + 250 * key]);

/** Four partitions of pairs, and a record of which executor computed each, each time. */
function traced(sc, folder) {
  const path = join(folder, 'runs');
  const pairs = sc.range(0, 1000, 1, 4).mapPartitionsWithIndex((index, part) => {
    appendFileSync(path, `[${index},${process.ppid}],`);
    return Array.from(part, (n) => [n % 4, n]);
  });
  return { pairs, runs: () => JSON.parse(`[${readFileSync(path, 'utf8').slice(0, -1)}]`) };
}

const partitionsOf = (runs) => runs.map(([partition]) => partition).sort();

test.each(['SIGKILL', 'SIGSTOP'])(
  "after %s, only that executor's outputs are recomputed, and it is replaced",
  async (signal) => {
    const { sc, folder } = contextForTest(CLUSTER, { 'spark.network.timeout': '5s' });
    const [victim] = await executorPids(sc, 2);
    const { pairs, runs } = traced(sc, folder);
    const counted = sc.longAccumulator();
    const sums = pairs.filter(() => (counted.add(1), true)).reduceByKey(add, 4);
    await sums.count();
    process.kill(victim, signal);

    expect(await sums.collect()).toEqual(SUMS);
    const lost = runs().filter(([, pid]) => pid === victim);
    expect(lost.length).toBeGreaterThan(0);
    expect(partitionsOf(runs().slice(4))).toEqual(partitionsOf(lost));
    expect(counted.value).toBe(1000);
    expect(await executorPids(sc, 2)).not.toContain(victim);
  },
);

test('on SIGTERM an executor hands its shuffle files over, and nothing is recomputed', async () => {
  const { sc, folder, localDir } = contextForTest(CLUSTER);
  const [victim] = await executorPids(sc, 2);
  const before = readdirSync(localDir);
  const { pairs, runs } = traced(sc, folder);
  const sums = pairs.reduceByKey(add, 4);
  await sums.count();
  process.kill(victim, 'SIGTERM');
  await until(() => before.some((name) => !existsSync(join(localDir, name))));
  expect(await sums.collect()).toEqual(SUMS);
  expect(runs()).toHaveLength(4);
});

test.each(['SIGKILL', 'SIGSTOP'])(
  'a slot that gets %s costs one attempt, even in local mode',
  async (signal) => {
    const { sc } = contextForTest('local[1]', { 'spark.network.timeout': '5s' });
    const attempts = sc.range(0, 2, 1, 2).map((n) => {
      const attempt = TaskContext.get().attemptNumber();
      if (n === 1 && attempt === 0) process.kill(process.pid, signal);
      return attempt;
    });
    expect(await attempts.collect()).toEqual([0, 1]);
  },
);

const DAMAGES = {
  'has a wrong byte': (path) => {
    const bytes = readFileSync(path);
    bytes[12] ^= 1;
    writeFileSync(path, bytes);
  },
  'is cut short': (path) => truncateSync(path, 10),
};

test.each(Object.keys(DAMAGES))(
  'a shuffle file or cached block that %s is recomputed alone',
  async (how) => {
    const { sc, folder, localDir } = contextForTest(CLUSTER);
    await executorPids(sc, 2);
    const { pairs, runs } = traced(sc, folder);
    const sums = pairs.reduceByKey(add, 4);
    await sums.count();
    DAMAGES[how](filesIn(localDir).find((path) => path.includes('shuffle-')));
    expect(await sums.collect()).toEqual(SUMS);
    expect(runs()).toHaveLength(5);

    await pairs.persist(StorageLevel.DISK_ONLY).count();
    DAMAGES[how](filesIn(localDir).find((path) => path.includes('rdd-')));
    expect(await pairs.values().sum()).toBe(499_500);
    expect(runs()).toHaveLength(10);
  },
);

test('a replicated cache and a checkpoint survive an executor; a local checkpoint says that it has not', async () => {
  const { sc, folder } = contextForTest(CLUSTER);
  const [victim] = await executorPids(sc, 2);
  sc.setCheckpointDir(folder);
  const { pairs, runs } = traced(sc, folder);
  const replicated = pairs.values().persist(StorageLevel.MEMORY_ONLY_2);
  const reliable = pairs.values().checkpoint();
  const local = pairs.values().localCheckpoint();
  for (const rdd of [replicated, reliable, local]) await rdd.count();
  process.kill(victim, 'SIGKILL');
  expect([await replicated.sum(), await reliable.sum()]).toEqual([499_500, 499_500]);
  await expect(local.sum()).rejects.toThrow(/localCheckpoint at .* is gone.*Use checkpoint\(\)/);
  expect(runs()).toHaveLength(12);
});

test('a rerun that deals records differently neither loses nor repeats any', async () => {
  const { sc, folder } = contextForTest(CLUSTER);
  await executorPids(sc, 2);
  const marker = join(folder, 'killed');
  const records = await sc
    .range(0, 2000, 1, 4)
    .mapPartitions((part) => [...part].sort(() => Math.random() - 0.5))
    .repartition(6)
    .repartition(7)
    .mapPartitionsWithIndex((index, part) => {
      if (index < 6 || existsSync(marker)) return part;
      writeFileSync(marker, '');
      process.kill(-process.ppid, 'SIGKILL');
    })
    .collect();
  expect(existsSync(marker)).toBe(true);
  expect(records.sort((a, b) => a - b)).toEqual([...Array(2000).keys()]);
});

test('speculation overtakes a hung task, and only one attempt commits or counts', async () => {
  const { sc, folder } = contextForTest(CLUSTER, {
    'spark.speculation': true,
    'spark.speculation.quantile': 0.5,
  });
  await executorPids(sc, 2);
  const counted = sc.longAccumulator();
  const output = join(folder, 'out');
  await sc
    .range(0, 4000, 1, 4)
    .map((n) => {
      counted.add(1);
      while (n === 3900 && TaskContext.get().attemptNumber() === 0);
      return n;
    })
    .saveAsTextFile(output);
  expect(readdirSync(output)).toEqual([
    '_SUCCESS',
    'part-00000',
    'part-00001',
    'part-00002',
    'part-00003',
  ]);
  expect(await sc.textFile(output).map(Number).collect()).toEqual([...Array(4000).keys()]);
  expect(counted.value).toBe(4000);
});

test('a task that keeps failing names its error, its line and the limit', async () => {
  const { sc } = contextForTest(CLUSTER);
  const counted = sc.longAccumulator();
  const flaky = (failures) =>
    sc.range(0, 1, 1, 1).foreach(() => {
      counted.add(1);
      if (TaskContext.get().attemptNumber() < failures) throw new RangeError('not yet');
    });
  await flaky(3);
  expect(counted.value).toBe(1);
  const error = await flaky(4).catch((error) => error);
  expect(error.message).toMatch(/failed 4 times \(spark.task.maxFailures\).*RangeError: not yet/);
  expect(error.cause.stack).toMatch(/recovery.test.ts:\d+/);
});

test('a task that kills every executor fails its job instead of looping', async () => {
  const { sc } = contextForTest('local[1,2]');
  const deadly = sc.range(1).foreach(() => process.kill(-process.ppid, 'SIGKILL'));
  await expect(deadly).rejects.toThrow(/failed 2 times.*was ended by SIGKILL/);
  expect(await sc.range(5).count()).toBe(5);
});

test('executors that cannot start spend the failure budget', async () => {
  const { sc } = contextForTest('local[1]', {
    'spark.local.dir': join(import.meta.filename, 'x'),
    'spark.log.level': 'off',
  });
  await expect(sc.range(5).count()).rejects.toThrow(/3 executors failed.*maxNumFailures/);
});

test('under dynamic allocation, executors come with work and stay only while they hold data', async () => {
  const { sc, folder, localDir } = contextForTest(CLUSTER, {
    'spark.dynamicAllocation.enabled': true,
    'spark.dynamicAllocation.schedulerBacklogTimeout': '100ms',
    'spark.dynamicAllocation.executorIdleTimeout': '1s',
  });
  const { pairs, runs } = traced(sc, folder);
  await pairs.cache().count();
  const holders = new Set(runs().map(([, pid]) => pid));
  await until(() => readdirSync(localDir).length === holders.size);
  expect(await pairs.count()).toBe(1000);
  pairs.unpersist();
  await until(() => readdirSync(localDir).length === 0);
  expect(await sc.range(5).count()).toBe(5);
});
