const MULTIPLIER = 0x5deece66dn;

/** The sequence of `java.util.Random`, on which some of Spark's results depend. */
export class JavaRandom {
  #state: bigint;

  constructor(seed: bigint) {
    this.#state = BigInt.asUintN(48, seed ^ MULTIPLIER);
  }

  nextBits(bits: number): number {
    this.#state = BigInt.asUintN(48, this.#state * MULTIPLIER + 11n);
    return Number(this.#state >> BigInt(48 - bits));
  }

  nextDouble(): number {
    return (this.nextBits(26) * 2 ** 27 + this.nextBits(27)) / 2 ** 53;
  }
}
