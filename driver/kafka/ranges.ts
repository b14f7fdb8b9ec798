/** From offsets to the ranges that tasks read. Nothing here asks a broker. */
import { reportDataLoss } from '../../common/kafka/data-loss.ts';
import type { Offsets } from '../../common/kafka/offsets.ts';
import { comparePartitions } from '../../common/kafka/partitions.ts';
import type { Consumer, OffsetRange } from '../../common/kafka/tasks.ts';

export interface Division {
  minPartitions?: number;
  maxRecords?: number;
}

const sizeOf = ({ from, until }: OffsetRange) => until - from;

export const totalSize = (ranges: OffsetRange[]) => ranges.reduce((sum, it) => sum + sizeOf(it), 0);

/** The ranges that hold anything. A partition that has appeared since `start` is read from 0. */
export function rangesBetween(start: Offsets, end: Offsets): OffsetRange[] {
  return [...end]
    .map(([partition, until]) => ({ partition, from: start.get(partition) ?? 0, until }))
    .filter((range) => sizeOf(range) > 0)
    .sort((a, b) => comparePartitions(a.partition, b.partition));
}

/** The partitions that have gone since `start`, or whose offsets have gone back. */
export function breaksBetween(start: Offsets, end: Offsets): string[] {
  return [...start].flatMap(([name, from]) => ((end.get(name) ?? -1) < from ? name : []));
}

export function checkContinuity(
  consumer: Pick<Consumer, 'failsOnDataLoss'>,
  start: Offsets,
  end: Offsets,
): void {
  for (const name of breaksBetween(start, end)) {
    if (end.has(name)) {
      const detail = `${name} was to be read from offset ${start.get(name)}, but ends before ${end.get(name)}. Its topic may have been deleted and made again.`;
      reportDataLoss(consumer, 'PARTITION_OFFSET_CHANGED', detail);
    } else {
      const detail = `${name} has been deleted, or is no longer subscribed to.`;
      reportDataLoss(consumer, 'PARTITIONS_DELETED', detail);
    }
  }
}

/** Shares `limit` among the partitions by their backlogs. Each gets at least one, so none starves. */
export function limited(start: Offsets, end: Offsets, limit: number): Offsets {
  const ranges = rangesBetween(start, end);
  const total = totalSize(ranges);
  if (total <= limit) return end;
  const shares = ranges.map((range): [string, number] => {
    const share = Math.max(1, Math.floor(limit * (sizeOf(range) / total)));
    return [range.partition, range.from + share];
  });
  return new Map([...end, ...shares]);
}

/** One range for each task. As in Spark, `minPartitions` is met only roughly. */
export function divide(ranges: OffsetRange[], division: Division): OffsetRange[] {
  const { minPartitions = 1, maxRecords = Infinity } = division;
  const capped = ranges.flatMap((range) => cut(range, Math.ceil(sizeOf(range) / maxRecords)));
  if (capped.length >= minPartitions) return capped;

  // Small ranges take a task each, and the large ones share the tasks that are left.
  const total = totalSize(capped);
  const large = capped.filter((range) => Math.round((sizeOf(range) / total) * minPartitions) > 1);
  const tasksLeft = Math.max(1, minPartitions - (capped.length - large.length));
  const largeTotal = totalSize(large);
  return capped.flatMap((range) =>
    large.includes(range)
      ? cut(range, Math.round((sizeOf(range) / largeTotal) * tasksLeft))
      : range,
  );
}

/** The later parts get the remainder. */
function cut(range: OffsetRange, wanted: number): OffsetRange[] {
  const count = Math.min(Math.max(1, wanted), sizeOf(range));
  let from = range.from;
  return Array.from({ length: count }, (_, i) => {
    const part = { ...range, from, until: from + Math.floor((range.until - from) / (count - i)) };
    from = part.until;
    return part;
  });
}
