/** A permutation of the 32-bit integers that looks random: distinct inputs stay distinct. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/**
 * A seeded sequence of numbers in [0, 1) that can be read at any position, so that an expected
 * answer can be worked out without reading the input back.
 */
export function randomSequence(seed: number): (position: number) => number {
  const offset = scramble(seed);
  return (position) => scramble(scramble(position) + offset) / 2 ** 32;
}

/** The same for whole numbers in [0, bound). */
export function randomIntegers(seed: number, bound: number): (position: number) => number {
  const random = randomSequence(seed);
  return (position) => Math.floor(random(position) * bound);
}

/** Turns a uniform number into a rank in [0, size), where rank r comes 1/r as often as the first. */
export function zipfRank(uniform: number, size: number): number {
  return Math.floor(Math.exp(uniform * Math.log(size + 1))) - 1;
}
