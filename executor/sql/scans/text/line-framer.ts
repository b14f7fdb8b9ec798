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

  /** By default, LF, CRLF and CR all end a line. */
  constructor(separator: string | undefined) {
    this.#separator = separator === undefined ? undefined : Buffer.from(separator);
  }

  frame(bytes: Buffer, from: number, isLast: boolean): number {
    let end = from;
    if (this.#separator) end = bytes.indexOf(this.#separator, from);
    else while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    if (end < 0) end = bytes.length;
    if (end + 1 >= bytes.length && !isLast) return NEEDS_MORE;
    this.end = end;
    const lineBreak =
      this.#separator?.length ?? (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
    return Math.min(bytes.length, end + lineBreak);
  }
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
