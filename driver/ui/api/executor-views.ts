import type { ApplicationStatus } from '../status/application-status.ts';
import type { Block, CachedRdd } from '../status/cached-rdds.ts';
import type { Executor } from '../status/executors.ts';
import { sumOf } from '../status/task-totals.ts';
import { sparkTime } from './spark-time.ts';
import type { ExecutorData, RddStorageInfo } from './views.ts';

function groupBy<Key>(blocks: Block[], keyOf: (block: Block) => Key): Map<Key, Block[]> {
  const groups = new Map<Key, Block[]>();
  for (const block of blocks) {
    const group = groups.get(keyOf(block));
    if (group) group.push(block);
    else groups.set(keyOf(block), [block]);
  }
  return groups;
}

function blocksByExecutor({ cachedRdds }: ApplicationStatus): Map<string, Block[]> {
  const blocks = cachedRdds.all().flatMap((rdd) => [...rdd.blocks.values()]);
  return groupBy(blocks, ({ executorId }) => executorId);
}

const spaceOf = (blocks: Block[] = []) => ({
  memoryUsed: sumOf(blocks, ({ memoryBytes }) => memoryBytes),
  diskUsed: sumOf(blocks, ({ diskBytes }) => diskBytes),
});

const addressOf = ({ added }: Executor) => `${added.host}:${added.port}`;

export function executorViews(executors: Executor[], status: ApplicationStatus): ExecutorData[] {
  const { now } = status;
  const stored = blocksByExecutor(status);
  return executors.map((executor) => {
    const { added, removed, totals } = executor;
    const blocks = stored.get(added.executorId) ?? [];
    const coreTime = ((removed?.time ?? now) - added.time) * added.cores;
    return {
      id: added.executorId,
      hostPort: addressOf(executor),
      isActive: !removed,
      rddBlocks: blocks.length,
      ...spaceOf(blocks),
      totalCores: added.cores,
      maxTasks: added.cores,
      activeTasks: totals.running,
      failedTasks: totals.failed,
      completedTasks: totals.succeeded,
      totalTasks: totals.running + totals.succeeded + totals.failed + totals.killed,
      totalDuration: totals.taskTime,
      totalInputBytes: totals.metrics.inputBytes,
      totalShuffleRead: totals.shuffleReadBytes,
      totalShuffleWrite: totals.metrics.shuffleWriteBytes,
      maxMemory: added.cacheBytes,
      addTime: sparkTime(added.time),
      removeTime: sparkTime(removed?.time),
      removeReason: removed?.reason,
      memoryBytes: added.memoryBytes,
      peakResidentBytes: totals.metrics.residentBytes,
      totalDiskBytesSpilled: totals.metrics.spilledBytes,
      utilization: coreTime > 0 ? Math.min(totals.busyTime(now) / coreTime, 1) : 0,
    };
  });
}

function levelInWords(onDisk: boolean, inMemory: boolean, deserialized: boolean): string {
  const places = `${onDisk ? 'Disk ' : ''}${inMemory ? 'Memory ' : ''}`;
  return `${places}${deserialized ? 'Deserialized' : 'Serialized'} 1x Replicated`;
}

export function rddViews(
  rdds: CachedRdd[],
  status: ApplicationStatus,
  hasDetails: boolean,
): RddStorageInfo[] {
  const stored = blocksByExecutor(status);
  return rdds.map(({ info, blocks: byKey }) => {
    const { useDisk, useMemory, deserialized } = info.storageLevel!;
    const blocks = [...byKey.values()].sort((a, b) => a.partition - b.partition);
    const byPartition = groupBy(blocks, ({ partition }) => partition);
    const summary = {
      id: info.id,
      name: info.name,
      numPartitions: info.partitions,
      numCachedPartitions: byPartition.size,
      storageLevel: levelInWords(useDisk, useMemory, deserialized),
      ...spaceOf(blocks),
    };
    if (!hasDetails) return summary;

    const byExecutor = groupBy(blocks, ({ executorId }) => executorId);
    const dataDistribution = Array.from(byExecutor, ([id, own]) => {
      const executor = status.executors.find(id);
      const free = (executor?.added.cacheBytes ?? 0) - spaceOf(stored.get(id)).memoryUsed;
      const address = executor ? addressOf(executor) : id;
      return { address, ...spaceOf(own), memoryRemaining: Math.max(free, 0) };
    });
    const partitions = Array.from(byPartition, ([partition, copies]) => {
      const space = spaceOf(copies);
      const inMemory = space.memoryUsed > 0;
      return {
        blockName: `rdd_${info.id}_${partition}`,
        storageLevel: levelInWords(space.diskUsed > 0, inMemory, inMemory && deserialized),
        ...space,
        executors: copies.map(({ executorId }) => executorId),
      };
    });
    return { ...summary, dataDistribution, partitions };
  });
}
