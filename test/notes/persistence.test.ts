import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StorageLevel } from 'kindling';
import { afterAll } from 'vitest';
import { examplesOf, fails, sorted, startContext } from './examples.ts';

const checkpoints = mkdtempSync(join(tmpdir(), 'kindling-examples-'));
afterAll(() => rmSync(checkpoints, { recursive: true }));
const { sc, words, numbers } = startContext();
const example = examplesOf('persistence');
sc.setCheckpointDir(checkpoints);

const levels = [
  'MEMORY_ONLY',
  'MEMORY_ONLY_SER',
  'MEMORY_AND_DISK',
  'MEMORY_AND_DISK_SER',
  'DISK_ONLY',
]
  .flatMap((name) => [name, `${name}_2`])
  .concat('OFF_HEAP');

/** Six records, and a count of how many have been computed. */
function counted() {
  const calls = sc.longAccumulator();
  const tens = numbers(6, 2).map((n) => {
    calls.add(1);
    return n * 10;
  });
  return { tens, calls };
}

example('each action computes an RDD again', async () => {
  const { tens, calls } = counted();
  return [calls.value, await tens.count(), await tens.collect(), calls.value];
});
example('cache computes it once, at the first action', async () => {
  const { tens, calls } = counted();
  tens.cache();
  return [calls.value, await tens.count(), await tens.collect(), calls.value];
});
for (const name of levels) {
  example(`persist at ${name}`, async () => {
    const { tens, calls } = counted();
    const { useMemory, useDisk, replication } = tens.persist(StorageLevel[name]).getStorageLevel();
    return [await tens.count(), await tens.collect(), calls.value, useMemory, useDisk, replication];
  });
}
example('cache and persist mean MEMORY_ONLY', () =>
  [words().cache(), words().persist(), words()].map(
    (rdd) => rdd.getStorageLevel() === StorageLevel.MEMORY_ONLY,
  ),
);
example('a level cannot be changed', () =>
  fails(() => words().cache().persist(StorageLevel.DISK_ONLY), /level/),
);
example('unpersist forgets the records', async () => {
  const { tens, calls } = counted();
  await tens.cache().count();
  await tens.unpersist();
  await tens.count();
  return calls.value;
});
example('a later job reuses a shuffle', async () => {
  const { tens, calls } = counted();
  const sums = tens.keyBy((n) => n % 20).reduceByKey((a, b) => a + b);
  return [await sums.count(), sorted(await sums.collect()), calls.value];
});
example('a cache keeps the lineage and a checkpoint cuts it', async () => {
  const lengths = words()
    .setName('origin')
    .map((word) => word.length)
    .cache();
  await lengths.count();
  const checkpointed = lengths.map((length) => length + 1);
  checkpointed.checkpoint();
  return [
    checkpointed.isCheckpointed(),
    await checkpointed.collect(),
    checkpointed.isCheckpointed(),
    (await lengths.toDebugString()).includes('origin'),
    (await checkpointed.toDebugString()).includes('origin'),
  ];
});
example('a cached RDD is computed once for its checkpoint', async () => {
  const { tens, calls } = counted();
  tens.cache().checkpoint();
  await tens.count();
  await tens.unpersist();
  return [await tens.collect(), calls.value];
});
