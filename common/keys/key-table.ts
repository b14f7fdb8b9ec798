import { hashKey } from './hash.ts';
import { keysEqual } from './order.ts';

const INITIAL_BUCKETS = 64;

/** V8 makes a substring of this length or more a view, which keeps the whole text alive. */
const SHORTEST_VIEW = 13;

function detached<K>(key: K): K {
  return typeof key === 'string' && key.length >= SHORTEST_VIEW ? (` ${key}`.slice(1) as K) : key;
}

/**
 * Numbers distinct keys 0, 1, 2… in the order they are first seen, comparing by value. Unlike a
 * `Map` it has no limit of 2^24 entries, and one probe both finds and adds.
 */
export class KeyTable<K = unknown> {
  readonly keys: K[] = [];
  /** Open addressing, at most half full. A bucket is a hash and a key's number plus one. */
  #buckets = new Int32Array(2 * INITIAL_BUCKETS);

  get size(): number {
    return this.keys.length;
  }

  /** The memory held besides the keys themselves. */
  get overheadBytes(): number {
    return this.#buckets.byteLength;
  }

  /** The key's number, or -1. */
  find(key: K): number {
    return this.#buckets[this.#probe(key, hashKey(key)) + 1]! - 1;
  }

  /** The key's number. A new key gets the table's size before the call. */
  add(key: K): number {
    const hash = hashKey(key);
    const at = this.#probe(key, hash);
    const buckets = this.#buckets;
    if (buckets[at + 1] !== 0) return buckets[at + 1]! - 1;
    const size = this.keys.push(detached(key));
    buckets[at] = hash;
    buckets[at + 1] = size;
    if (size * 4 > buckets.length) this.#grow();
    return size - 1;
  }

  #probe(key: K, hash: number): number {
    const buckets = this.#buckets;
    const mask = buckets.length - 2;
    for (let at = (hash << 1) & mask; ; at = (at + 2) & mask) {
      const entry = buckets[at + 1]!;
      if (entry === 0 || (buckets[at] === hash && keysEqual(this.keys[entry - 1], key))) return at;
    }
  }

  #grow(): void {
    const old = this.#buckets;
    const buckets = new Int32Array(old.length * 2);
    const mask = buckets.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from]! << 1) & mask;
      while (buckets[at + 1] !== 0) at = (at + 2) & mask;
      buckets[at] = old[from]!;
      buckets[at + 1] = old[from + 1]!;
    }
    this.#buckets = buckets;
  }
}
