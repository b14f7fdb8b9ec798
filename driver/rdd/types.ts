import type { Partitioner } from '../../common/shared/partitioner.ts';

/** Any record. As the bound of a type parameter, it makes TypeScript infer tuples for arrays. */
// oxlint-disable-next-line no-empty-object-type, ban-types
export type Rec = [] | [Rec, ...Rec[]] | {} | null | undefined;

export type Pair<K, V> = readonly [K, V];

/** What a function may return for a partition. */
export type Records<T> = Iterable<T> | AsyncIterable<T> | Promise<Iterable<T> | AsyncIterable<T>>;

/** A number of hash partitions, or a partitioner. */
export type Placement<K> = number | Partitioner<K>;
