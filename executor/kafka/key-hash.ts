const SEED = 0x9747b28c;
const MIXER = 0x5bd1e995;

/**
 * The partition that Java's producer chooses for a key, by MurmurHash2. The library's hash works
 * on integers that grow with the key, which takes quadratic time.
 */
export function partitionOfKey(key: Uint8Array, partitions: number): number {
  // Bytes past the end count as zeros.
  const wordAt = (i: number) =>
    key[i]! | ((key[i + 1] ?? 0) << 8) | ((key[i + 2] ?? 0) << 16) | ((key[i + 3] ?? 0) << 24);
  let hash = SEED ^ key.length;
  let at = 0;
  for (; at + 4 <= key.length; at += 4) {
    const word = Math.imul(wordAt(at), MIXER);
    hash = Math.imul(hash, MIXER) ^ Math.imul(word ^ (word >>> 24), MIXER);
  }
  if (at < key.length) hash = Math.imul(hash ^ wordAt(at), MIXER);
  hash = Math.imul(hash ^ (hash >>> 13), MIXER);
  return ((hash ^ (hash >>> 15)) & 0x7fffffff) % partitions;
}
