import { type Input, MalformedOrc, unzigzag } from './bytes.ts';
import { RUNS, WIDTHS } from './format.ts';
import { Longs } from './longs.ts';

const MIN_REPEAT = 3;

const patches = new Longs();

/** Reads both versions of the run-length encoding of integers. */
export class IntegerDecoder {
  readonly #input: Input;
  readonly #isSigned: boolean;
  readonly #version: 1 | 2;
  readonly #run = new Longs();
  #count = 0;
  #at = 0;

  constructor(input: Input, sign: 'signed' | 'unsigned', version: 1 | 2) {
    this.#input = input;
    this.#isSigned = sign === 'signed';
    this.#version = version;
  }

  number(): number {
    if (this.#at === this.#count) this.#readRun();
    return this.#run.number(this.#at++);
  }

  bigint(): bigint {
    if (this.#at === this.#count) this.#readRun();
    return this.#run.values[this.#at++]!;
  }

  #readRun(): void {
    const header = this.#input.byte();
    this.#at = 0;
    this.#count = this.#version === 1 ? this.#readVersion1(header) : this.#readVersion2(header);
  }

  #readVersion1(header: number): number {
    if (header < 128) {
      const step = (this.#input.byte() << 24) >> 24;
      return this.#fillSteps(this.#varint(), BigInt(step), header + MIN_REPEAT);
    }
    const count = 256 - header;
    for (let i = 0; i < count; i++) this.#run.values[i] = this.#varint();
    return count;
  }

  #readVersion2(header: number): number {
    const run = this.#run;
    const kind = header >> 6;
    if (kind === RUNS.shortRepeat) {
      run.unpack(this.#input, 0, 1, 8 * (((header >> 3) & 7) + 1));
      if (this.#isSigned) run.unzigzag(1);
      return this.#fillSteps(run.values[0]!, 0n, (header & 7) + MIN_REPEAT);
    }
    const widthCode = (header >> 1) & 31;
    const count = (((header & 1) << 8) | this.#input.byte()) + 1;
    if (kind === RUNS.delta) return this.#readDeltas(count, widthCode);
    if (kind === RUNS.patchedBase) return this.#readPatched(count, WIDTHS[widthCode]!);
    run.unpack(this.#input, 0, count, WIDTHS[widthCode]!);
    if (this.#isSigned) run.unzigzag(count);
    return count;
  }

  /** The first step has a sign, which the others share. Without a width they all equal it. */
  #readDeltas(count: number, widthCode: number): number {
    const first = this.#varint();
    const step = unzigzag(this.#input.varint());
    if (widthCode === 0) return this.#fillSteps(first, step, count);
    const { values } = this.#run;
    this.#fillSteps(first, step, 2);
    this.#run.unpack(this.#input, 2, count, WIDTHS[widthCode]!);
    for (let i = 2; i < count; i++) {
      values[i] = step < 0n ? values[i - 1]! - values[i]! : values[i - 1]! + values[i]!;
    }
    return count;
  }

  /** Narrow offsets from a base, and then the high bits of the few that need more. */
  #readPatched(count: number, width: number): number {
    const [third, fourth] = [this.#input.byte(), this.#input.byte()];
    const baseBits = 8 * ((third >> 5) + 1);
    const patchBits = WIDTHS[third & 31]!;
    const entryBits = WIDTHS.find((bits) => bits >= patchBits + (fourth >> 5) + 1);
    if (!entryBits) throw new MalformedOrc('a patch of more than 64 bits');

    patches.unpack(this.#input, 0, 1, baseBits);
    const size = BigInt.asUintN(baseBits - 1, patches.values[0]!);
    const base = size === patches.values[0] ? size : -size;
    const { values } = this.#run;
    this.#run.unpack(this.#input, 0, count, width);

    const patchCount = fourth & 31;
    patches.unpack(this.#input, 0, patchCount, entryBits);
    let at = 0;
    for (const entry of patches.values.subarray(0, patchCount)) {
      at += Number(BigInt.asUintN(64, entry) >> BigInt(patchBits));
      if (at >= count) throw new MalformedOrc('a patch outside its run');
      values[at]! |= BigInt.asUintN(patchBits, entry) << BigInt(width);
    }
    for (let i = 0; i < count; i++) values[i]! += base;
    return count;
  }

  #fillSteps(first: bigint, step: bigint, count: number): number {
    const { values } = this.#run;
    values.fill(first, 0, count);
    if (step !== 0n) for (let i = 1; i < count; i++) values[i] = values[i - 1]! + step;
    return count;
  }

  #varint(): bigint {
    return this.#isSigned ? unzigzag(this.#input.varint()) : this.#input.varint();
  }
}
