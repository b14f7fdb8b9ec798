/** The 32-bit MurmurHash3, with Spark's own treatment of the last bytes. */
import type { HashAlgorithm } from './value-hash.ts';

const rotate = (word: number, bits: number) => (word << bits) | (word >>> (32 - bits));

function absorb(hash: number, word: number): number {
  const mixed = Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotate(hash ^ mixed, 13), 5) + 0xe6546b64) | 0;
}

function finish(state: number, length: number): number {
  let hash = state ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export const murmur3: HashAlgorithm<number> = {
  seed: 42,

  /** The standard packs the last bytes into one word. Spark takes each as a signed word. */
  hash(bytes, length, seed) {
    let hash = seed;
    let at = 0;
    for (; at + 4 <= length; at += 4) hash = absorb(hash, bytes.getInt32(at, true));
    for (; at < length; at++) hash = absorb(hash, bytes.getInt8(at));
    return finish(hash, length);
  },
};
