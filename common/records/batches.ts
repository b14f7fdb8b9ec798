/** Any record. As the bound of a type parameter, it makes TypeScript infer tuples for arrays. */
// oxlint-disable-next-line no-empty-object-type, ban-types
export type Rec = [] | [Rec, ...Rec[]] | {} | null | undefined;

/** Records move through the engine in arrays, so that the cost of a step is paid once for many. */
export type Batch = unknown[];

/**
 * A partition's records. It is synchronous wherever its source allows, since only then can a
 * user's iterator pull from it lazily. A consumer that stops early calls `return()`, as
 * `for…of` does. A consumer never changes a batch: the cache may own it.
 */
export type Batches = Iterable<Batch> | AsyncIterable<Batch>;

/** The number of records that a producer aims for: few enough to die in V8's young generation. */
export const BATCH_RECORDS = 1024;

/** A batch of pairs, held as two columns of equal length. */
export interface PairBatch {
  keys: unknown[];
  values: unknown[];
}
