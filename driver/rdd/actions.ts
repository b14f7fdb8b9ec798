import type { Compression } from '../../common/files.ts';
import { type Comparator, compareKeys } from '../../common/keys/order.ts';
import type { PartitionIterator } from '../../common/shared/partition-iterator.ts';
import type { StatCounter } from '../../common/shared/stat-counter.ts';
import { type CheckpointHome, RDDBase } from './base.ts';
import { asyncCall, call } from './lineage/call.ts';
import { type BoundedDouble, countApprox, countByValueApprox } from './operations/approximate.ts';
import { countKeys } from './operations/by-key.ts';
import { checkedComparator } from './operations/comparator.ts';
import * as fetching from './operations/fetching.ts';
import * as folding from './operations/folding.ts';
import { foreachPartition, narrow, step } from './operations/narrow.ts';
import { save } from './operations/persistence.ts';
import { drawing } from './operations/sampling.ts';
import * as statistics from './operations/statistics.ts';
import type { Aggregation, Pair, Widened } from './types.ts';

type Numbers = Actions<number>;
type Pairs<K, V> = Actions<Pair<K, V>>;

/** The methods of an RDD that run jobs. Each reads the variables of its functions when called. */
export abstract class Actions<
  T,
  Context extends CheckpointHome = CheckpointHome,
> extends RDDBase<Context> {
  /** All records, in order. They must fit within `spark.driver.maxResultSize`. */
  async collect(): Promise<T[]> {
    return fetching.collect(this.lineage, call('collect'));
  }

  /**
   * All records, with one partition on the driver at a time.
   *
   * @example
   * for await (const line of lines.toLocalIterator()) console.log(line);
   */
  toLocalIterator(): AsyncGenerator<T, void> {
    return fetching.toLocalIterator(this.lineage, call('toLocalIterator'));
  }

  /** The first `count` records. It computes no more partitions than it needs. */
  async take(count: number): Promise<T[]> {
    return fetching.take(this.lineage, call('take'), count);
  }

  /** The first record. It fails if there is none. */
  async first(): Promise<T> {
    const here = call('first');
    const records = await fetching.take<T>(this.lineage, here, 1);
    if (records.length === 0) throw fetching.emptyError(here);
    return records[0] as T;
  }

  async isEmpty(): Promise<boolean> {
    const here = call('isEmpty');
    return (
      (
        await fetching.take(
          step(this.lineage, here, 'map', () => true),
          here,
          1,
        )
      ).length === 0
    );
  }

  /**
   * The `count` smallest records, smallest first.
   *
   * @example
   * const commonest = await counts.takeOrdered(10, (a, b) => b[1] - a[1]);
   */
  async takeOrdered(count: number, compare: Comparator<T> = compareKeys): Promise<T[]> {
    const here = call('takeOrdered', compare);
    return fetching.takeOrdered(this.lineage, here, count, checkedComparator(here, compare));
  }

  /** The `count` largest records, largest first. */
  async top(count: number, compare: Comparator<T> = compareKeys): Promise<T[]> {
    const here = call('top', compare);
    const order = checkedComparator(here, compare);
    return fetching.takeOrdered(this.lineage, here, count, (a: T, b: T) => order(b, a));
  }

  /** Exactly `count` records at random, or all of them if there are too few to draw from. */
  async takeSample(withReplacement: boolean, count: number, seed?: number): Promise<T[]> {
    return fetching.takeSample(
      this.lineage,
      call('takeSample'),
      count,
      drawing(withReplacement, seed),
    );
  }

  async count(): Promise<number> {
    return fetching.count(this.lineage, call('count'));
  }

  /** How often each record occurs. */
  async countByValue(): Promise<Map<T, number>> {
    const here = call('countByValue');
    return new Map(
      await fetching.collect<[T, number]>(countKeys(this.lineage, here, 'records'), here),
    );
  }

  /** Counts for at most `timeout` milliseconds, and estimates the rest. */
  async countApprox(timeout: number, confidence = 0.95): Promise<BoundedDouble> {
    return countApprox(this.lineage, call('countApprox'), { timeout, confidence });
  }

  /** `countByValue` for at most `timeout` milliseconds, with estimates for the rest. */
  async countByValueApprox(timeout: number, confidence = 0.95): Promise<Map<T, BoundedDouble>> {
    return countByValueApprox(this.lineage, call('countByValueApprox'), { timeout, confidence });
  }

  /** Estimates the number of distinct records, to the given relative standard deviation. */
  async countApproxDistinct(relativeSD = 0.05): Promise<number> {
    return statistics.countApproxDistinct(this.lineage, call('countApproxDistinct'), relativeSD);
  }

  /** Combines all records with an associative function. It fails if there are none. */
  async reduce(f: (a: T, b: T) => T): Promise<T> {
    return folding.reduce(this.lineage, call('reduce', f), f);
  }

  /** Like `reduce`, but a copy of `zero` starts each partition and the final merge. */
  async fold(zero: T, f: (a: T, b: T) => T): Promise<T> {
    return folding.aggregate(this.lineage, call('fold', f), [zero, f, f]);
  }

  /**
   * Folds each partition into a copy of `zero` with `seqOp`, and merges those with `combOp`.
   * Both may change their first argument.
   *
   * @example
   * const letters = await words.aggregate(0, (sum, word) => sum + word.length, (a, b) => a + b);
   */
  async aggregate<U>(
    zero: Widened<U>,
    seqOp: (total: U, record: T) => Widened<U>,
    combOp: (a: U, b: U) => Widened<U>,
  ): Promise<U> {
    return folding.aggregate(this.lineage, call('aggregate', seqOp, combOp), [
      zero,
      seqOp,
      combOp,
    ] as Aggregation<T, U>);
  }

  /** `reduce` that merges on executors in `depth` levels, for large partial results. */
  async treeReduce(f: (a: T, b: T) => T, depth = 2): Promise<T> {
    return folding.treeReduce(this.lineage, call('treeReduce', f), f, depth);
  }

  /** `aggregate` that merges on executors in `depth` levels, for large partial results. */
  async treeAggregate<U>(
    zero: Widened<U>,
    seqOp: (total: U, record: T) => Widened<U>,
    combOp: (a: U, b: U) => Widened<U>,
    depth = 2,
  ): Promise<U> {
    return folding.treeAggregate(
      this.lineage,
      call('treeAggregate', seqOp, combOp),
      [zero, seqOp, combOp] as Aggregation<T, U>,
      depth,
    );
  }

  async min(compare: Comparator<T> = compareKeys): Promise<T> {
    const here = call('min', compare);
    const order = checkedComparator(here, compare);
    return folding.reduce(this.lineage, here, (a: T, b: T) => (order(a, b) <= 0 ? a : b));
  }

  async max(compare: Comparator<T> = compareKeys): Promise<T> {
    const here = call('max', compare);
    const order = checkedComparator(here, compare);
    return folding.reduce(this.lineage, here, (a: T, b: T) => (order(a, b) >= 0 ? a : b));
  }

  /** Calls `f` for each record, on the executors, and awaits each call in turn. */
  async foreach(f: (record: T) => unknown): Promise<void> {
    const here = asyncCall('foreach', f);
    await fetching.count(
      narrow(this.lineage, here, { kind: 'mapAsync', f, concurrency: 1 }, 'changed'),
      here,
    );
  }

  /** Calls and awaits `f` once for each partition, on the executors. */
  async foreachPartition(f: (records: PartitionIterator<T>) => unknown): Promise<void> {
    const here = asyncCall('foreachPartition', f);
    await fetching.count(foreachPartition(this.lineage, here, f), here);
  }

  async sum(this: Numbers): Promise<number> {
    return statistics.sum(this.lineage, call('sum'));
  }

  /** The count, mean, variance, least and greatest, in one pass. */
  async stats(this: Numbers): Promise<StatCounter> {
    return statistics.stats(this.lineage, call('stats'));
  }

  async mean(this: Numbers): Promise<number> {
    return (await this.stats()).mean;
  }

  /** Of the population, as is `stdev`. */
  async variance(this: Numbers): Promise<number> {
    return (await this.stats()).variance;
  }

  async stdev(this: Numbers): Promise<number> {
    return (await this.stats()).stdev;
  }

  async sampleVariance(this: Numbers): Promise<number> {
    return (await this.stats()).sampleVariance;
  }

  async sampleStdev(this: Numbers): Promise<number> {
    return (await this.stats()).sampleStdev;
  }

  /** Counts in `buckets` equal buckets from the least record to the greatest. */
  histogram(this: Numbers, buckets: number): Promise<[edges: number[], counts: number[]]>;
  /** Counts between the edges. A bucket holds its lower edge, and the last one both. */
  histogram(this: Numbers, edges: readonly number[]): Promise<number[]>;
  async histogram(this: Numbers, buckets: number | readonly number[]): Promise<unknown> {
    return typeof buckets === 'number'
      ? statistics.evenHistogram(this.lineage, call('histogram'), buckets)
      : statistics.histogram(this.lineage, call('histogram'), buckets);
  }

  /** How many pairs each key has. */
  async countByKey<K, V>(this: Pairs<K, V>): Promise<Map<K, number>> {
    const here = call('countByKey');
    return new Map(
      await fetching.collect<[K, number]>(countKeys(this.lineage, here, 'pairs'), here),
    );
  }

  /** The pairs as a Map. Of a key's values, the last one stays. */
  async collectAsMap<K, V>(this: Pairs<K, V>): Promise<Map<K, V>> {
    return fetching.collectAsMap(this.lineage, call('collectAsMap'));
  }

  /** The values of one key. With a partitioner, it reads only that key's partition. */
  async lookup<K, V>(this: Pairs<K, V>, key: K): Promise<V[]> {
    return fetching.lookup(this.lineage, call('lookup'), key);
  }

  /** Writes a line for each record, to a new folder that appears whole or not at all. */
  async saveAsTextFile(path: string, compression: Compression = 'none'): Promise<void> {
    return save(this.lineage, call('saveAsTextFile'), { path, format: 'text', compression });
  }

  /** Writes the records as they are, for `sc.objectFile`. */
  async saveAsObjectFile(path: string): Promise<void> {
    return save(this.lineage, call('saveAsObjectFile'), {
      path,
      format: 'object',
      compression: 'none',
    });
  }

  /** Writes Hadoop SequenceFiles, which Spark reads too. */
  async saveAsSequenceFile<K, V>(
    this: Pairs<K, V>,
    path: string,
    compression: Compression = 'none',
  ): Promise<void> {
    return save(this.lineage, call('saveAsSequenceFile'), {
      path,
      format: 'sequence',
      compression,
    });
  }
}
