import { type Output, zigzag } from './bytes.ts';
import { MAX_RUN, RUNS, WIDTHS } from './format.ts';
import { Longs } from './longs.ts';

/** A shorter sequence saves less than its header and that of the next run cost. */
const MIN_SEQUENCE = 10;

/** Whole bytes compress better than tightly packed bits, and are quicker to read. */
const ALIGNED_WIDTHS = [1, 2, 4, 8, 16, 24, 32, 40, 48, 56, 64];

/** Writes the second version of the run-length encoding: equal steps, and else packed bits. */
export class IntegerEncoder {
  readonly #output: Output;
  readonly #isSigned: boolean;
  readonly #run = new Longs();
  #count = 0;

  constructor(output: Output, sign: 'signed' | 'unsigned') {
    this.#output = output;
    this.#isSigned = sign === 'signed';
  }

  add(value: number | bigint): void {
    if (typeof value === 'number') this.#run.setNumber(this.#count, value);
    else this.#run.values[this.#count] = value;
    if (++this.#count === MAX_RUN) this.flush();
  }

  flush(): void {
    let written = 0;
    for (let at = 0; at + MIN_SEQUENCE <= this.#count;) {
      const end = this.#endOfSequence(at);
      if (end - at < MIN_SEQUENCE) {
        at = Math.max(at + 1, end - 1);
        continue;
      }
      this.#writePacked(written, at);
      this.#writeSequence(at, end);
      written = at = end;
    }
    this.#writePacked(written, this.#count);
    this.#count = 0;
  }

  /** Only among numbers small enough for doubles to tell their differences exactly. */
  #endOfSequence(start: number): number {
    const run = this.#run;
    const first = run.number(start);
    const step = run.number(start + 1) - first;
    let end = start;
    for (let next = first; end < this.#count && Math.abs(next) < 2 ** 52; next += step, end++) {
      if (run.number(end) !== next) break;
    }
    return end;
  }

  #writeSequence(start: number, end: number): void {
    const first = this.#run.values[start]!;
    this.#writeHeader(RUNS.delta, 0, end - start);
    this.#output.varint(this.#isSigned ? zigzag(first) : first);
    this.#output.varint(zigzag(this.#run.values[start + 1]! - first));
  }

  #writePacked(start: number, end: number): void {
    if (start === end) return;
    if (this.#isSigned) this.#run.zigzag(start, end);
    const needed = this.#run.width(start, end);
    const width = ALIGNED_WIDTHS.find((bits) => bits >= needed)!;
    this.#writeHeader(RUNS.direct, WIDTHS.indexOf(width), end - start);
    this.#run.pack(this.#output, start, end, width);
  }

  #writeHeader(kind: number, widthCode: number, count: number): void {
    this.#output.byte((kind << 6) | (widthCode << 1) | ((count - 1) >> 8));
    this.#output.byte(count - 1);
  }
}
