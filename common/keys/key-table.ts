import { hashKey, scramble } from './hash.ts';
import { keysEqual } from './order.ts';

/** V8 makes a substring of this length or more a view, which keeps the whole text alive. */
const SHORTEST_VIEW = 13;

function detached<K>(key: K): K {
  return typeof key === 'string' && key.length >= SHORTEST_VIEW ? (` ${key}`.slice(1) as K) : key;
}

/**
 * A key's print is three words. A number, or a Latin-1 string of up to eleven characters, fits
 * whole, so finding it never has to visit the stored key. Any other key's print is its hash.
 * The third word tells which: a string has its length in the top byte.
 */
const Print = { integer: -1, double: -2, hash: -3 } as const;
const LONGEST_PRINTED = 11;

/** A bucket is a print and the key's number plus one. A probe is a print and its hash. */
const WORDS = 4;
const MAX_LOAD = 0.625;

/** How many keys are looked up together. Their buckets must stay in the processor's cache. */
const STRIDE = 256;

const probes = new Int32Array(WORDS * STRIDE);
const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function hashOfPrint(low: number, middle: number, high: number): number {
  return scramble(low ^ scramble(middle + Math.imul(high, 0x9e3779b1)));
}

function writeProbe(key: unknown, at: number): void {
  let low = 0;
  let middle = 0;
  let high: number = Print.hash;
  if (typeof key === 'string' && key.length <= LONGEST_PRINTED) {
    let units = 0;
    let top = 0;
    for (let i = 0; i < key.length; i++) {
      const unit = key.charCodeAt(i);
      units |= unit;
      top = (top << 8) | (middle >>> 24);
      middle = (middle << 8) | (low >>> 24);
      low = (low << 8) | unit;
    }
    if (units <= 0xff) high = (key.length << 24) | top;
  } else if (typeof key === 'number' && (key | 0) === key) {
    low = key;
    high = Print.integer;
  } else if (typeof key === 'number' && !Number.isNaN(key)) {
    double[0] = key;
    low = halves[0]!;
    middle = halves[1]!;
    high = Print.double;
  }
  if (high === Print.hash) low = hashKey(key);
  probes[at] = low;
  probes[at + 1] = middle;
  probes[at + 2] = high;
  probes[at + 3] = hashOfPrint(low, middle, high);
}

/**
 * Numbers distinct keys 0, 1, 2… in the order they are first seen, comparing by value. Unlike a
 * `Map` it has no limit of 2^24 entries, and one probe both finds and adds.
 */
export class KeyTable<K = unknown> {
  readonly keys: K[] = [];
  /** Open addressing. */
  #buckets = new Int32Array(WORDS * 16);
  #numbers = new Int32Array(0);

  get size(): number {
    return this.keys.length;
  }

  /** The memory held besides the keys themselves. */
  get overheadBytes(): number {
    return this.#buckets.byteLength;
  }

  /** The key's number, or -1. */
  find(key: K): number {
    writeProbe(key, 0);
    return this.#lookUp(key, 0, false);
  }

  /** The key's number. A new key gets the table's size before the call. */
  add(key: K): number {
    this.#reserve(1);
    writeProbe(key, 0);
    return this.#lookUp(key, 0, true);
  }

  /** `find` for each key, but much faster in a large table. The next call overwrites the result. */
  findAll(keys: readonly K[]): Int32Array {
    return this.#lookUpAll(keys, false);
  }

  /** Likewise for `add`. */
  addAll(keys: readonly K[]): Int32Array {
    return this.#lookUpAll(keys, true);
  }

  #lookUpAll(keys: readonly K[], adds: boolean): Int32Array {
    if (this.#numbers.length < keys.length) this.#numbers = new Int32Array(keys.length);
    const numbers = this.#numbers;
    for (let start = 0; start < keys.length; start += STRIDE) {
      const count = Math.min(STRIDE, keys.length - start);
      if (adds) this.#reserve(count);
      const buckets = this.#buckets;
      const mask = buckets.length - WORDS;
      for (let i = 0; i < count; i++) writeProbe(keys[start + i], WORDS * i);
      // These reads only fetch the buckets. None waits for another, so their cache misses overlap.
      for (let i = 0; i < count; i++) {
        numbers[start + i] = buckets[(probes[WORDS * i + 3]! << 2) & mask]!;
      }
      for (let i = 0; i < count; i++) {
        numbers[start + i] = this.#lookUp(keys[start + i] as K, WORDS * i, adds);
      }
    }
    return numbers;
  }

  #lookUp(key: K, probe: number, adds: boolean): number {
    const buckets = this.#buckets;
    const mask = buckets.length - WORDS;
    const low = probes[probe]!;
    const middle = probes[probe + 1]!;
    const high = probes[probe + 2]!;
    let at = (probes[probe + 3]! << 2) & mask;
    for (let entry; (entry = buckets[at + 3]!) !== 0; at = (at + WORDS) & mask) {
      if (buckets[at] !== low || buckets[at + 1] !== middle || buckets[at + 2] !== high) continue;
      if (high !== Print.hash || keysEqual(this.keys[entry - 1], key)) return entry - 1;
    }
    if (!adds) return -1;
    buckets[at] = low;
    buckets[at + 1] = middle;
    buckets[at + 2] = high;
    return (buckets[at + 3] = this.keys.push(detached(key))) - 1;
  }

  #reserve(more: number): void {
    while (WORDS * (this.keys.length + more) > MAX_LOAD * this.#buckets.length) this.#grow();
  }

  #grow(): void {
    const old = this.#buckets;
    const buckets = new Int32Array(old.length * 2);
    const mask = buckets.length - WORDS;
    for (let from = 0; from < old.length; from += WORDS) {
      if (old[from + 3] === 0) continue;
      let at = (hashOfPrint(old[from]!, old[from + 1]!, old[from + 2]!) << 2) & mask;
      while (buckets[at + 3] !== 0) at = (at + WORDS) & mask;
      for (let word = 0; word < WORDS; word++) buckets[at + word] = old[from + word]!;
    }
    this.#buckets = buckets;
  }
}
