import { checkDepth, isUnordered, membersOf, Rank, rankOf } from './structure.ts';

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** Spreads every bit of a 32-bit value over the result. It maps no two values to one. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

function hashString(text: string, seed: number): number {
  let hash = seed ^ 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return scramble(hash);
}

function hashNumber(value: number, seed: number): number {
  if ((value | 0) === value) return scramble(value ^ seed);
  if (Number.isNaN(value)) return scramble(0x7ff80000 ^ seed);
  double[0] = value;
  return scramble(halves[0]! ^ scramble(halves[1]! + seed + 1));
}

/** A well-mixed 32-bit hash that is equal for equal keys, in every process. */
export function hashKey(key: unknown, seed = 0): number {
  if (typeof key === 'string') return hashString(key, seed);
  if (typeof key === 'number') return hashNumber(key, seed);
  return hashNested(key, seed, 0);
}

function hashNested(key: unknown, seed: number, depth: number): number {
  const rank = rankOf(key);
  if (typeof key === 'number' || rank === Rank.date || rank === Rank.decimal) {
    return hashNumber(Number(key), seed);
  }
  if (typeof key !== 'object' || key === null || rank === Rank.text) {
    return hashString(String(key), seed);
  }
  checkDepth(depth);
  const members = membersOf(key, rank);
  const unordered = isUnordered(rank);
  let hash = seed + rank;
  for (let i = 0; i < members.length; i++) {
    hash = (hash + hashNested(members[i], seed, depth + 1)) | 0;
    if (!unordered) hash = scramble(hash + 1);
  }
  return scramble(hash);
}

/**
 * The hash that places a key in a partition. Where Java has the same value it is Java's
 * `hashCode`, so that keys land where they do in Spark.
 */
export function partitionHash(key: unknown): number {
  if (typeof key === 'string') {
    let hash = 0;
    for (let i = 0; i < key.length; i++) hash = (Math.imul(hash, 31) + key.charCodeAt(i)) | 0;
    return hash;
  }
  if (typeof key === 'number') {
    if ((key | 0) === key) return key | 0;
    if (Number.isSafeInteger(key)) return key ^ Math.floor(key / 2 ** 32);
    if (Number.isNaN(key)) return 0x7ff80000;
    double[0] = key;
    return halves[0]! ^ halves[1]!;
  }
  if (typeof key === 'bigint') return Number(BigInt.asIntN(32, key ^ (key >> 32n)));
  if (typeof key === 'boolean') return key ? 1231 : 1237;
  if (key === null || key === undefined) return 0;
  // Seeded apart from the tables' hash, which must still vary among the keys of one partition.
  return hashKey(key, 0x5bd1e995);
}
