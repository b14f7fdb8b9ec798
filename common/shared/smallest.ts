import type { Comparator } from '../keys/order.ts';

/** Keeps the `count` smallest of the items offered; the earlier of two equal items wins. */
export class Smallest<T> {
  readonly #count: number;
  readonly #compare: Comparator<T>;
  /** Items are boxed, because `Array.sort` puts `undefined` last without asking. */
  readonly #kept: { item: T }[] = [];
  #largest: { item: T } | undefined;

  constructor(count: number, compare: Comparator<T>) {
    this.#count = count;
    this.#compare = compare;
  }

  offer(item: T): this {
    if (this.#largest && this.#compare(item, this.#largest.item) >= 0) return this;
    if (this.#kept.push({ item }) >= 2 * this.#count) this.#trim();
    return this;
  }

  sorted(): T[] {
    this.#trim();
    return this.#kept.map(({ item }) => item);
  }

  #trim(): void {
    this.#kept.sort((a, b) => this.#compare(a.item, b.item)).splice(this.#count);
    this.#largest = this.#kept[this.#count - 1];
  }
}
