import { NEEDS_MORE } from '../../../../common/sql/text-formats/csv-tokenizer.ts';

const LF = 0x0a;
const CR = 0x0d;

/** Finds where records end. */
export interface Framer {
  /** Tells where the record after the one at `from` starts, or `NEEDS_MORE`. `isLast`: no bytes follow. */
  frame(bytes: Buffer, from: number, isLast: boolean): number;
  /** Where the text of that record ends. */
  readonly end: number;
  readonly isIgnored: boolean;
}

export class LineFramer implements Framer {
  end = 0;
  readonly isIgnored = false;
  readonly #separator: Buffer | undefined;
  #searched: Buffer | undefined;
  #lf = -1;
  #cr = -1;

  /** By default, LF, CRLF and CR all end a line. */
  constructor(separator: string | undefined) {
    this.#separator = separator === undefined ? undefined : Buffer.from(separator);
  }

  frame(bytes: Buffer, from: number, isLast: boolean): number {
    let end = this.#separator ? bytes.indexOf(this.#separator, from) : this.#nextBreak(bytes, from);
    if (end < 0) end = bytes.length;
    if (end + 1 >= bytes.length && !isLast) return NEEDS_MORE;
    this.end = end;
    const lineBreak =
      this.#separator?.length ?? (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
    return Math.min(bytes.length, end + lineBreak);
  }

  /** A native search is fast, but a file may lack either byte, so none is made twice. */
  #nextBreak(bytes: Buffer, from: number): number {
    if (bytes !== this.#searched) {
      this.#searched = bytes;
      this.#lf = this.#cr = -1;
    }
    if (this.#lf < from) this.#lf = positionOf(LF, bytes, from);
    if (this.#cr < from) this.#cr = positionOf(CR, bytes, from);
    return Math.min(this.#lf, this.#cr);
  }
}

function positionOf(byte: number, bytes: Buffer, from: number): number {
  const found = bytes.indexOf(byte, from);
  return found < 0 ? bytes.length : found;
}

/** The whole of a file is one record. */
export class FileFramer implements Framer {
  end = 0;
  readonly isIgnored = false;

  frame(bytes: Buffer, _from: number, isLast: boolean): number {
    this.end = bytes.length;
    return isLast ? bytes.length : NEEDS_MORE;
  }
}
