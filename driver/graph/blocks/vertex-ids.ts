import { preview } from '../../../common/arguments.ts';
import { PermanentError } from '../../../common/errors.ts';
import type { VertexId } from '../types.ts';

export function asVertexId(value: unknown, name: string): VertexId {
  // The addition turns -0 into 0.
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  const fix =
    typeof value === 'string' || typeof value === 'bigint'
      ? 'Convert it with Number(), or number the vertices with zipWithUniqueId() and keep the name as their attribute.'
      : 'Filter such records out, or give them an id.';
  throw new PermanentError(
    `${name} must be a safe integer (a whole number within 2^53), but is ${preview(value)}. ${fix}`,
  );
}

/** 31 well-mixed bits. */
export function hashId(id: VertexId): number {
  let bits = Math.imul(id ^ Math.imul(id / 2 ** 32, 0x27d4eb2f), 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return (bits ^ (bits >>> 13)) >>> 1;
}

/** Numbers ids from 0, in the order in which it meets them. Unlike a Map, it takes over 2^24. */
export interface IdTable {
  size: number;
  /** Open addressing. A bucket is an id and its number plus one, so a look-up misses the cache once. */
  buckets: Float64Array;
}

export function newIdTable(): IdTable {
  return { size: 0, buckets: new Float64Array(64) };
}

function bucketOf(buckets: Float64Array, id: VertexId): number {
  const mask = buckets.length - 2;
  // Multiplied again, since the ids of one partition have the low bits of `hashId` in common.
  let at = Math.imul(hashId(id), 0x9e3779b1) >>> Math.clz32(mask);
  for (at &= mask; buckets[at + 1] !== 0 && buckets[at] !== id;) at = (at + 2) & mask;
  return at;
}

/** The number of an id, or -1. */
export function numberOf({ buckets }: IdTable, id: VertexId): number {
  return (buckets[bucketOf(buckets, id) + 1]! - 1) | 0;
}

/** The number of each id, which is the next free one for an id that is new. */
export function numberAll(table: IdTable, ids: Float64Array): Int32Array {
  const numbers = new Int32Array(ids.length);
  for (let i = 0; i < ids.length; i++) {
    if (table.size * 3 > table.buckets.length) grow(table);
    const { buckets } = table;
    const at = bucketOf(buckets, ids[i]!);
    if (buckets[at + 1] === 0) {
      buckets[at] = ids[i]!;
      buckets[at + 1] = ++table.size;
    }
    numbers[i] = buckets[at + 1]! - 1;
  }
  return numbers;
}

function grow(table: IdTable): void {
  const old = table.buckets;
  const buckets = new Float64Array(old.length * 2);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    const at = bucketOf(buckets, old[from]!);
    buckets[at] = old[from]!;
    buckets[at + 1] = old[from + 1]!;
  }
  table.buckets = buckets;
}

/** The ids in ascending order, and the number of each. */
export function sortedIds(table: IdTable): { ids: Float64Array; numbers: Int32Array } {
  const { size, buckets } = table;
  const ids = new Float64Array(size);
  for (let at = 0; at < buckets.length; at += 2) {
    if (buckets[at + 1] !== 0) ids[buckets[at + 1]! - 1] = buckets[at]!;
  }
  ids.sort();
  return { ids, numbers: numberAll(table, ids) };
}

/** For a permutation: where in it each position is. */
export function inverse(positions: Int32Array): Int32Array {
  const inverted = new Int32Array(positions.length);
  for (let i = 0; i < positions.length; i++) inverted[positions[i]!] = i;
  return inverted;
}
