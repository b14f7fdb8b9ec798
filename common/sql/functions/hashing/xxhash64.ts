/** XXH64. V8 compiles arithmetic that is wrapped in `asUintN(64, …)` to machine words. */
import type { HashAlgorithm } from './value-hash.ts';

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;

const STRIPE = 32;

const plus = (a: bigint, b: bigint) => BigInt.asUintN(64, a + b);
const times = (a: bigint, b: bigint) => BigInt.asUintN(64, a * b);
const rotate = (word: bigint, bits: bigint) =>
  BigInt.asUintN(64, word << bits) | (word >> (64n - bits));

const round = (lane: bigint, word: bigint) =>
  times(rotate(plus(lane, times(word, PRIME_2)), 31n), PRIME_1);

function hashStripes(bytes: DataView, length: number, seed: bigint): bigint {
  const lanes = [PRIME_1 + PRIME_2, PRIME_2, 0n, -PRIME_1].map((offset, i) => {
    let lane = plus(seed, offset);
    for (let at = 0; at + STRIPE <= length; at += STRIPE) {
      lane = round(lane, bytes.getBigUint64(at + 8 * i, true));
    }
    return lane;
  });
  const sum = [1n, 7n, 12n, 18n].map((bits, i) => rotate(lanes[i]!, bits)).reduce(plus);
  return lanes.reduce((hash, lane) => plus(times(hash ^ round(0n, lane), PRIME_1), PRIME_4), sum);
}

export const xxhash64: HashAlgorithm<bigint> = {
  seed: 42n,

  hash(bytes, length, seed) {
    const start = length >= STRIPE ? hashStripes(bytes, length, seed) : plus(seed, PRIME_5);
    let hash = plus(start, BigInt(length));
    let at = length - (length % STRIPE);
    for (; at + 8 <= length; at += 8) {
      const word = round(0n, bytes.getBigUint64(at, true));
      hash = plus(times(rotate(hash ^ word, 27n), PRIME_1), PRIME_4);
    }
    for (; at + 4 <= length; at += 4) {
      const word = times(BigInt(bytes.getUint32(at, true)), PRIME_1);
      hash = plus(times(rotate(hash ^ word, 23n), PRIME_2), PRIME_3);
    }
    for (; at < length; at++) {
      hash = times(rotate(hash ^ times(BigInt(bytes.getUint8(at)), PRIME_5), 11n), PRIME_1);
    }
    hash = times(hash ^ (hash >> 33n), PRIME_2);
    hash = times(hash ^ (hash >> 29n), PRIME_3);
    return BigInt.asIntN(64, hash ^ (hash >> 32n));
  },
};
