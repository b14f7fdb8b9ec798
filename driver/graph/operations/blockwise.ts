/** Operations on RDDs that have one record, a block, in each partition. */
import { type Partitioner, type Rec, RDD, type StorageLevel } from '../../index.ts';
import type { Addressed } from '../blocks/chunks.ts';

/** An input that is left out gives `undefined` for its block. */
type Input = RDD<unknown> | undefined;
type BlockOf<I> = I extends RDD<infer Block> ? Block : undefined;
type BlocksOf<Inputs> = { [Position in keyof Inputs]: BlockOf<Inputs[Position]> };
type ZipAny = (...args: unknown[]) => unknown;

/**
 * The records that `f` makes of the same partition's blocks. Tasks run where the first input is
 * cached, and with `keepsKeys` the result has its partitioner.
 */
export function flatZip<const Inputs extends readonly [RDD<unknown>, ...Input[]], T>(
  inputs: Inputs,
  f: (...blocks: BlocksOf<Inputs>) => Iterable<T>,
  keepsKeys = false,
): RDD<T> {
  const [first, ...others] = inputs.filter((input) => input instanceof RDD);
  const isGiven = inputs.map((input) => input !== undefined);
  const zip = (...parts: Iterator<unknown>[]) => {
    const blocks = isGiven.map((given) => (given ? parts.shift()!.next().value : undefined));
    return f(...(blocks as BlocksOf<Inputs>));
  };
  return (first!.zipPartitions as ZipAny)(...others, zip, keepsKeys) as RDD<T>;
}

/** The block that `f` makes of the same partition's blocks. */
export function zip<const Inputs extends readonly [RDD<unknown>, ...Input[]], T>(
  inputs: Inputs,
  f: (...blocks: BlocksOf<Inputs>) => T,
): RDD<T> {
  return flatZip(inputs, (...blocks) => [f(...blocks)], true);
}

/** Delivers each content. A partition's block is what it got, in the order of the senders. */
export function exchange<T>(addressed: RDD<Addressed<T>>, partitioner: Partitioner): RDD<T[]> {
  // A hash partitioner places a partition's number in that partition.
  return addressed
    .partitionBy(partitioner)
    .mapPartitions((pairs) => [Array.from(pairs, ([, content]) => content)], true);
}

export function mapWithPartition<T, U extends Rec>(
  blocks: RDD<T>,
  f: (block: T, partition: number) => U,
): RDD<U> {
  return blocks.mapPartitionsWithIndex(
    (partition, part) => part.map((it) => f(it, partition)),
    true,
  );
}

export function isPersisted(rdd: RDD<unknown>): boolean {
  const { useMemory, useDisk } = rdd.getStorageLevel();
  return useMemory || useDisk;
}

/** Persists an RDD, unless it has a level already. */
export function keep<T>(rdd: RDD<T>, level: StorageLevel): RDD<T> {
  return isPersisted(rdd) ? rdd : rdd.persist(level);
}
