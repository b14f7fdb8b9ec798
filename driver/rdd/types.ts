import type { Rec } from '../../common/records/batches.ts';
import type { Partitioner } from '../../common/shared/partitioner.ts';

export type { Rec };

/** Has TypeScript infer `[number, number]` for `[0, 0]`, and yet `number`, not `0`, for `0`. */
export type Widened<T> = T | [never, ...Rec[]];

/** A combiner that starts as `[value]` is a list, and no tuple. */
export type Growable<T> = [T] extends [[infer Member]] ? Member[] : T;

export type Pair<K, V> = readonly [K, V];

/** What a function may return for a partition. */
export type Records<T> = Iterable<T> | AsyncIterable<T> | Promise<Iterable<T> | AsyncIterable<T>>;

/** A number of hash partitions, or a partitioner. */
export type Placement<K> = number | Partitioner<NoInfer<K>>;

export type Aggregation<T, U> = [
  zero: U,
  seqOp: (total: U, record: T) => U,
  combOp: (a: U, b: U) => U,
];
