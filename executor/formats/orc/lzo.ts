/** LZO1X: copies of earlier output, each followed by up to three literal bytes, and longer runs of literals. */
import { Input, MalformedOrc } from './bytes.ts';

/** As the number of literals last copied: a run of four or more. */
const RUN = 4;
/** A block's first byte, if it is above this, is the length of a run plus this. */
const FIRST_RUN = 17;
/** Far copies start beyond this distance, and one of just this distance ends the block. */
const FAR = 0x4000;

export function decompressLzo(block: Buffer, maxLength: number): Buffer {
  const input = new Input([block]);
  const output = Buffer.allocUnsafe(maxLength);
  let at = 0;
  let lastLiterals = 0;

  function endAfter(length: number): number {
    if (at + length > maxLength) throw new MalformedOrc('a block that is too long');
    return at + length;
  }
  function addLiterals(count: number): void {
    for (const end = endAfter(count); at < end; at++) output[at] = input.byte();
    lastLiterals = Math.min(count, RUN);
  }
  /** The low bits of `marks` count the literals that follow. */
  function copy(length: number, distance: number, marks: number): void {
    if (distance > at) throw new MalformedOrc('a copy from outside its block');
    for (const end = endAfter(length); at < end; at++) output[at] = output[at - distance]!;
    addLiterals(marks & 3);
  }
  /** A length of zero in a code goes on in further bytes. */
  function lengthOf(code: number, mask: number): number {
    if (code & mask) return code & mask;
    for (let length = mask; ; length += 255) {
      const more = input.byte();
      if (more > 0) return length + more;
    }
  }

  if (block[0]! > FIRST_RUN) addLiterals(input.byte() - FIRST_RUN);
  for (;;) {
    const code = input.byte();
    if (code >= 64) {
      copy((code >> 5) + 1, (input.byte() << 3) + ((code >> 2) & 7) + 1, code);
    } else if (code >= 16) {
      const isNear = code >= 32;
      const length = 2 + lengthOf(code, isNear ? 31 : 7);
      const word = input.byte() | (input.byte() << 8);
      const distance = (word >> 2) + (isNear ? 1 : FAR + (code & 8 ? FAR : 0));
      if (!isNear && distance === FAR) return output.subarray(0, at);
      copy(length, distance, word);
    } else if (lastLiterals === 0) {
      addLiterals(3 + lengthOf(code, 15));
    } else {
      const distance = (input.byte() << 2) + (code >> 2) + 1;
      if (lastLiterals === RUN) copy(3, distance + 2048, code);
      else copy(2, distance, code);
    }
  }
}
