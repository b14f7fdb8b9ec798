/** Between batches and the record iterators that a user's function takes and gives. */
import { preview } from '../../common/arguments.ts';
import { PermanentError } from '../../common/errors.ts';
import type { Batch, Batches } from '../../common/records/batches.ts';
import { PartitionIterator } from '../../common/shared/partition-iterator.ts';
import { nextBatchLength } from '../memory/size-estimate.ts';
import { inBatches } from './pairs.ts';

/**
 * A partition's records, one at a time. It is a class, since V8 inlines its `next` and not a
 * generator's. Leaving a `for…of` early does not close it, so a second loop goes on from there.
 */
export class RecordIterator extends PartitionIterator<unknown> {
  readonly #batches: Iterator<Batch>;
  #batch: Batch = [];
  #next = 0;

  constructor(batches: Iterable<Batch>) {
    super();
    this.#batches = batches[Symbol.iterator]();
  }

  next(): IteratorResult<unknown> {
    const done = this.#next === this.#batch.length && !this.#refill();
    return { done, value: done ? undefined : this.#batch[this.#next++] } as IteratorResult<unknown>;
  }

  /** Lets the source release what it holds. */
  close(): void {
    this.#batches.return?.();
  }

  #refill(): boolean {
    for (;;) {
      const { done, value } = this.#batches.next();
      if (done) return false;
      this.#batch = value;
      this.#next = 0;
      if (value.length > 0) return true;
    }
  }
}

/** The batches of what a user's function returned for a partition. */
export function batchesOf(records: unknown, firstLength: number): Batches {
  if (Array.isArray(records)) return inBatches(records.length, (i) => records[i]);
  if (typeof records === 'object' && records !== null) {
    if (Symbol.iterator in records) return gather(records as Iterable<unknown>, firstLength);
    if (Symbol.asyncIterator in records) {
      return gatherAsync(records as AsyncIterable<unknown>, firstLength);
    }
  }
  throw new PermanentError(
    `A function over a partition must return an array or another iterable, or be a generator, but it returned ${preview(records)}.`,
  );
}

function* gather(records: Iterable<unknown>, length: number): Generator<Batch> {
  let batch: Batch = [];
  for (const record of records) {
    if (batch.push(record) < length) continue;
    length = nextBatchLength(batch);
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

async function* gatherAsync(
  records: AsyncIterable<unknown>,
  length: number,
): AsyncGenerator<Batch> {
  let batch: Batch = [];
  for await (const record of records) {
    if (batch.push(record) < length) continue;
    length = nextBatchLength(batch);
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
