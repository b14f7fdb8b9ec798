import type { Input, Output } from './bytes.ts';
import { MAX_RUN } from './format.ts';

/** One run of 64-bit integers. Most work is done on their halves, since bigints are slow. */
export class Longs {
  readonly values = new BigInt64Array(MAX_RUN);
  /** The low half and then the high half of each. */
  readonly #halves = new Int32Array(this.values.buffer);

  /** Exact up to 2^53. */
  number(i: number): number {
    const low = this.#halves[2 * i]!;
    const high = this.#halves[2 * i + 1]!;
    return high === low >> 31 ? low : high * 2 ** 32 + (low >>> 0);
  }

  setNumber(i: number, value: number): void {
    this.#halves[2 * i] = value;
    this.#halves[2 * i + 1] = Math.floor(value / 2 ** 32);
  }

  zigzag(start: number, end: number): void {
    const halves = this.#halves;
    for (let i = 2 * start; i < 2 * end; i += 2) {
      const sign = halves[i + 1]! >> 31;
      halves[i + 1] = ((halves[i + 1]! << 1) | (halves[i]! >>> 31)) ^ sign;
      halves[i] = (halves[i]! << 1) ^ sign;
    }
  }

  unzigzag(count: number): void {
    const halves = this.#halves;
    for (let i = 0; i < 2 * count; i += 2) {
      const sign = -(halves[i]! & 1);
      halves[i] = ((halves[i]! >>> 1) | (halves[i + 1]! << 31)) ^ sign;
      halves[i + 1] = (halves[i + 1]! >>> 1) ^ sign;
    }
  }

  /** The bits that the largest needs, taken as unsigned. */
  width(start: number, end: number): number {
    let [low, high] = [0, 0];
    for (let i = 2 * start; i < 2 * end; i += 2) {
      low |= this.#halves[i]!;
      high |= this.#halves[i + 1]!;
    }
    return high === 0 ? 32 - Math.clz32(low) : 64 - Math.clz32(high);
  }

  /** Reads numbers of `width` bits each, highest bit first, up to the end of a byte. */
  unpack(input: Input, start: number, end: number, width: number): void {
    let byte = 0;
    let held = 0;
    const bits = (wanted: number): number => {
      let value = 0;
      while (wanted > held) {
        value = (value << held) | (byte & ((1 << held) - 1));
        wanted -= held;
        byte = input.byte();
        held = 8;
      }
      held -= wanted;
      return (value << wanted) | ((byte >> held) & ((1 << wanted) - 1));
    };
    for (let i = 2 * start; i < 2 * end; i += 2) {
      this.#halves[i + 1] = width > 32 ? bits(width - 32) : 0;
      this.#halves[i] = bits(Math.min(width, 32));
    }
  }

  /** The width must divide 8 or be a multiple of it. */
  pack(output: Output, start: number, end: number, width: number): void {
    const halves = this.#halves;
    if (width >= 8) {
      for (let i = start; i < end; i++) {
        for (let shift = width - 8; shift >= 0; shift -= 8) {
          output.byte(halves[2 * i + (shift >> 5)]! >>> (shift & 31));
        }
      }
      return;
    }
    for (let i = start; i < end;) {
      let byte = 0;
      for (let shift = 8 - width; shift >= 0 && i < end; shift -= width) {
        byte |= halves[2 * i++]! << shift;
      }
      output.byte(byte);
    }
  }
}
