/** Actions that fold all records into one value. Partial results merge in partition order. */
import { checkInteger } from '../../../common/arguments.ts';
import { copyOf } from '../../../common/shared/copy.ts';
import { HashPartitioner } from '../../../common/shared/partitioner.ts';
import type { Call } from '../lineage/call.ts';
import { folding, gather, layOut } from '../lineage/job.ts';
import type { Lineage } from '../lineage/lineage.ts';
import type { Aggregation } from '../types.ts';
import { reduceByKey } from './by-key.ts';
import { emptyError } from './fetching.ts';
import { narrow, values } from './narrow.ts';

type Merge<T> = (a: T, b: T) => T;

/** Keeps a partition's total in an array, which stays empty if the partition is. `f` may change the total. */
function reducing<T>(f: Merge<T>) {
  return (total: T[], record: T) => {
    total[0] = total.length === 0 ? copyOf(record) : f(total[0] as T, record);
    return total;
  };
}

async function reduceOrNothing<T>(lineage: Lineage, call: Call, f: Merge<T>): Promise<T[]> {
  const sink = folding(
    (): T[] => [],
    reducing(f),
    (total) => total,
  );
  return (await gather<T>(lineage, call, sink)).reduce(reducing(f), []);
}

export async function reduce<T>(lineage: Lineage, call: Call, f: Merge<T>): Promise<T> {
  const total = await reduceOrNothing(lineage, call, f);
  if (total.length === 0) throw emptyError(call);
  return total[0] as T;
}

/** As in Spark, the zero value starts each partition, and the merge on the driver too. */
export async function aggregate<T, U>(
  lineage: Lineage,
  call: Call,
  [zero, seqOp, combOp]: Aggregation<T, U>,
): Promise<U> {
  const first = copyOf(zero);
  const sink = folding(
    () => copyOf(zero),
    seqOp,
    (total) => [total],
  );
  const totals = await gather<U>(lineage, { ...call, shipped: [...call.shipped, zero] }, sink);
  return totals.reduce((a, b) => combOp(a, b), first);
}

/** Merges partitions' totals on executors, in up to `depth` levels, until few are left. */
async function mergeInLevels<T>(
  totals: Lineage,
  call: Call,
  f: Merge<T>,
  depth: number,
): Promise<T[]> {
  checkInteger('The depth', depth, 1);
  let count = totals.partitions ?? (await layOut(totals));
  const fanIn = Math.max(2, Math.ceil(count ** (1 / depth)));
  while (count > fanIn + Math.ceil(count / fanIn)) {
    count = Math.ceil(count / fanIn);
    const keying = (partition: number) => (total: T) => [Math.floor(partition / fanIn), total];
    const keyed = narrow(totals, call, { kind: 'map', f: keying, perPartition: true }, 'changed');
    totals = values(reduceByKey(keyed, call, f, new HashPartitioner(count)), call);
  }
  return reduceOrNothing(totals, call, f);
}

function foldPartitions<T, U>(
  lineage: Lineage,
  call: Call,
  start: () => U,
  step: (total: U, record: T) => U,
  finish: (total: U) => unknown[],
): Lineage {
  const f = (_: number, records: Iterable<T>) => {
    let total = start();
    for (const record of records) total = step(total, record);
    return finish(total);
  };
  return narrow(lineage, call, { kind: 'mapPartitions', f }, 'changed');
}

export async function treeReduce<T>(
  lineage: Lineage,
  call: Call,
  f: Merge<T>,
  depth: number,
): Promise<T> {
  const totals = foldPartitions(
    lineage,
    call,
    (): T[] => [],
    reducing(f),
    (total) => total,
  );
  const total = await mergeInLevels(totals, call, f, depth);
  if (total.length === 0) throw emptyError(call);
  return total[0] as T;
}

export async function treeAggregate<T, U>(
  lineage: Lineage,
  call: Call,
  [zero, seqOp, combOp]: Aggregation<T, U>,
  depth: number,
): Promise<U> {
  const first = copyOf(zero);
  const totals = foldPartitions(
    lineage,
    call,
    () => copyOf(zero),
    seqOp,
    (total) => [total],
  );
  return (await mergeInLevels(totals, call, combOp, depth)).reduce((a, b) => combOp(a, b), first);
}
