import { hashKey } from '../keys/hash.ts';

/** Estimates the number of distinct keys in 2^precision bytes. */
export class HyperLogLog {
  readonly registers: Uint8Array;

  constructor(precision: number) {
    this.registers = new Uint8Array(2 ** precision);
  }

  /** The precision whose relative standard deviation is at most `relativeSD`. */
  static precisionFor(relativeSD: number): number {
    return Math.max(4, Math.ceil(2 * Math.log2(1.054 / relativeSD)));
  }

  add(key: unknown): this {
    const register = hashKey(key, 0x2545f491) & (this.registers.length - 1);
    const rank = Math.clz32(hashKey(key, 0x68e31da4)) + 1;
    if (rank > this.registers[register]!) this.registers[register] = rank;
    return this;
  }

  merge(other: HyperLogLog): this {
    other.registers.forEach((rank, i) => (this.registers[i] = Math.max(rank, this.registers[i]!)));
    return this;
  }

  /** Ertl's estimator, which needs no table of corrections for small counts. */
  estimate(): number {
    const size = this.registers.length;
    let empty = 0;
    let harmonic = 0;
    for (const rank of this.registers) {
      if (rank === 0) empty++;
      else harmonic += 2 ** -rank;
    }
    if (empty === size) return 0;
    let sigma = empty / size;
    for (let power = sigma ** 2, weight = 1; power > 0; power **= 2, weight *= 2) {
      sigma += power * weight;
    }
    return Math.round((size * size) / (2 * Math.LN2 * (harmonic + size * sigma)));
  }
}
