import { hashKey, scramble } from '../keys/hash.ts';

/** A seeded generator (Doty-Humphrey's small fast counter) with a stream for each partition. */
export class Random {
  readonly #state: Int32Array;

  constructor(seed: number, stream = 0) {
    this.#state = Int32Array.of(hashKey(seed), hashKey(seed, 1), scramble(stream + 1), 1);
    for (let round = 0; round < 12; round++) this.#bits();
  }

  /** Uniform in [0, 1), with 53 bits. */
  next(): number {
    return ((this.#bits() >>> 5) * 2 ** 26 + (this.#bits() >>> 6)) / 2 ** 53;
  }

  /** An integer in [0, bound). */
  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  /** How many arrivals of a unit-rate Poisson process come before the time `mean`. */
  poisson(mean: number): number {
    let arrivals = -1;
    for (let time = 0; time <= mean; arrivals++) time -= Math.log(1 - this.next());
    return arrivals;
  }

  /** How many of `trials` succeed. It skips from success to success, so few successes are quick. */
  binomial(trials: number, chance: number): number {
    if (chance >= 1) return trials;
    let successes = -1;
    for (let trial = 0; trial <= trials; successes++) {
      trial += 1 + Math.floor(Math.log(1 - this.next()) / Math.log1p(-chance));
    }
    return successes;
  }

  shuffle<T>(items: T[]): T[] {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [items[i], items[j]] = [items[j]!, items[i]!];
    }
    return items;
  }

  #bits(): number {
    const state = this.#state;
    const b = state[1]!;
    const c = state[2]!;
    const result = (state[0]! + b + state[3]!++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return result;
  }
}
