import { checkPartitionCount } from '../arguments.ts';
import { partitionHash } from '../keys/hash.ts';
import type { Comparator } from '../keys/order.ts';

/**
 * Decides which partition a key belongs to. Extend it to place keys yourself.
 *
 * @example
 * class ByRegion extends Partitioner<string> {
 *   numPartitions = 2;
 *   getPartition(key: string) {
 *     return key.startsWith('eu-') ? 0 : 1;
 *   }
 * }
 */
export abstract class Partitioner<K = unknown> {
  abstract readonly numPartitions: number;

  /** An integer from 0 to `numPartitions - 1`. Equal keys must get equal answers. */
  abstract getPartition(key: K): number;

  /** RDDs with equal partitioners join without a shuffle. By default, only the same object is. */
  equals(other: Partitioner<never>): boolean {
    return this === other;
  }
}

/** Places keys by their hash. Numbers, strings and booleans land where Spark puts them. */
export class HashPartitioner extends Partitioner {
  readonly numPartitions: number;

  constructor(numPartitions: number) {
    super();
    this.numPartitions = checkPartitionCount('numPartitions', numPartitions);
  }

  getPartition(key: unknown): number {
    const remainder = partitionHash(key) % this.numPartitions;
    return (remainder < 0 ? remainder + this.numPartitions : remainder) | 0;
  }

  override equals(other: Partitioner<never>): boolean {
    // A subclass may place keys by fields of its own.
    const arePlain = [this, other].every(({ constructor }) => constructor === HashPartitioner);
    return arePlain ? other.numPartitions === this.numPartitions : this === other;
  }
}

/** Places keys in the ranges between sorted bounds, each bound being its range's last key. */
export class KeyRanges<K> extends Partitioner<K> {
  readonly numPartitions: number;
  readonly bounds: K[];
  readonly compare: Comparator<K>;
  readonly ascending: boolean;

  constructor(bounds: K[], compare: Comparator<K>, ascending: boolean) {
    super();
    this.numPartitions = bounds.length + 1;
    this.bounds = bounds;
    this.compare = compare;
    this.ascending = ascending;
  }

  getPartition(key: K): number {
    const { bounds, compare } = this;
    let low = 0;
    for (let high = bounds.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (compare(key, bounds[middle]!) > 0) low = middle + 1;
      else high = middle;
    }
    return this.ascending ? low : bounds.length - low;
  }
}
