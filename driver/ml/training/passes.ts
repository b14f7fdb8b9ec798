import { MAX_PARTITIONS } from '../../../common/arguments.ts';
import { type RDD, type Rec, StorageLevel } from '../../index.ts';

/** Cached records, over which training makes one pass after another. */
export class Passes<T> {
  readonly records: RDD<T>;
  /**
   * A pass has one task for each core, so that every slot meets the same partitions each time,
   * and finds them decoded. With more tasks, each would come to decode them all. But dynamic
   * allocation adds executors only while tasks wait.
   */
  readonly numTasks: number;

  constructor(records: RDD<T>) {
    this.records = records;
    const { context } = records;
    const canGrow = /^true$/i.test(context.getConf().get('spark.dynamicAllocation.enabled', ''));
    this.numTasks = canGrow ? MAX_PARTITIONS : context.defaultParallelism;
  }

  /** What `visit` gives for each partition, in their order. It must not change the records. */
  collect<U extends Rec>(visit: (records: Iterable<T>, partition: number) => U[]): Promise<U[]> {
    return this.#visit(visit).collect();
  }

  /**
   * Merges the partitions' summaries in their order, whichever task ends first. `merge` may change
   * its first argument. A `depth` above 1 merges on executors, which pays for large summaries.
   */
  reduce<U extends Rec>(
    summarize: (records: Iterable<T>, partition: number) => U,
    merge: (a: U, b: U) => U,
    depth = 1,
  ): Promise<U> {
    const summaries = this.#visit((records, partition) => [summarize(records, partition)]);
    return depth > 1 ? summaries.treeReduce(merge, depth) : summaries.reduce(merge);
  }

  #visit<U extends Rec>(visit: (records: Iterable<T>, partition: number) => U[]): RDD<U> {
    return this.records
      .mapPartitionsWithIndex((partition, records) => visit(records, partition))
      .coalesce(this.numTasks);
  }
}

/** Keeps `records` cached until `train` ends or fails. The first pass computes them. */
export async function withPasses<T, R>(
  records: RDD<T>,
  train: (passes: Passes<T>) => Promise<R>,
): Promise<R> {
  records.persist(StorageLevel.MEMORY_AND_DISK);
  try {
    return await train(new Passes(records));
  } finally {
    records.unpersist();
  }
}

/** Adds `other` to `total`, which it gives back. */
export function addInto(total: Float64Array, other: Float64Array): Float64Array {
  for (let i = 0; i < other.length; i++) total[i]! += other[i]!;
  return total;
}
