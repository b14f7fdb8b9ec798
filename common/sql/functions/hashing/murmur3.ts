/** The 32-bit MurmurHash3, with Spark's own treatment of the last bytes. */
import type { HashAlgorithm } from './value-hash.ts';

const rotate = (word: number, bits: number) => (word << bits) | (word >>> (32 - bits));

const mix = (word: number) => Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);

function absorb(hash: number, word: number): number {
  return (Math.imul(rotate(hash ^ mix(word), 13), 5) + 0xe6546b64) | 0;
}

function finish(state: number, length: number): number {
  let hash = state ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** The standard form, which `HashingTF` uses. */
export function standardMurmur3(bytes: DataView, length: number, seed: number): number {
  let [hash, at, tail] = [seed, 0, 0];
  for (; at + 4 <= length; at += 4) hash = absorb(hash, bytes.getInt32(at, true));
  for (let shift = 0; at < length; at++, shift += 8) tail |= bytes.getUint8(at) << shift;
  return finish(hash ^ mix(tail), length);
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
