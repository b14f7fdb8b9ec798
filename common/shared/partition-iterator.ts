import type { Rec } from '../records/batches.ts';

const iteratorPrototype: object = Object.getPrototypeOf(Object.getPrototypeOf([].values()));

/**
 * A partition's records, to be read once. It has the commonest of JavaScript's lazy iterator
 * helpers, on Node 20 too.
 *
 * @example
 * lines.mapPartitionsWithIndex((index, part) => part.drop(index === 0 ? 1 : 0).map(parse));
 */
export abstract class PartitionIterator<T> implements IterableIterator<T> {
  abstract next(): IteratorResult<T, undefined>;

  [Symbol.iterator](): this {
    return this;
  }

  map<U extends Rec>(f: (record: T, index: number) => U): PartitionIterator<U> {
    return new Derived(mapped(this, f));
  }

  flatMap<U extends Rec>(f: (record: T, index: number) => Iterable<U>): PartitionIterator<U> {
    return new Derived(flattened(mapped(this, f)));
  }

  filter(f: (record: T, index: number) => unknown): PartitionIterator<T> {
    return new Derived(filtered(this, f));
  }

  drop(count: number): PartitionIterator<T> {
    return this.filter((_, index) => index >= count);
  }

  take(count: number): PartitionIterator<T> {
    return new Derived(first(this, count));
  }

  forEach(f: (record: T, index: number) => void): void {
    let index = 0;
    for (const record of this) f(record, index++);
  }

  toArray(): T[] {
    return [...this];
  }
}

// On a Node that has the other helpers, this lends them too.
Object.setPrototypeOf(PartitionIterator.prototype, iteratorPrototype);

class Derived<T> extends PartitionIterator<T> {
  readonly #source: Iterator<T, undefined>;

  constructor(source: Iterator<T, undefined>) {
    super();
    this.#source = source;
  }

  next(): IteratorResult<T, undefined> {
    return this.#source.next();
  }
}

function* mapped<T, U>(
  records: Iterable<T>,
  f: (record: T, index: number) => U,
): Generator<U, undefined> {
  let index = 0;
  for (const record of records) yield f(record, index++);
}

function* filtered<T>(
  records: Iterable<T>,
  f: (record: T, index: number) => unknown,
): Generator<T, undefined> {
  let index = 0;
  for (const record of records) if (f(record, index++)) yield record;
}

function* flattened<T>(groups: Iterable<Iterable<T>>): Generator<T, undefined> {
  for (const group of groups) yield* group;
}

function* first<T>(records: Iterator<T>, count: number): Generator<T, undefined> {
  for (let step; count-- >= 1 && !(step = records.next()).done;) yield step.value;
}
