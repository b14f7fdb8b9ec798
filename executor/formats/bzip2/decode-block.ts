import { Bzip2Error, type BitReader } from './bits.ts';
import {
  blockCrc,
  GROUP_SYMBOLS,
  inCodeOrder,
  MAX_BLOCK_BYTES,
  MAX_CODE_BITS,
  MAX_CODES,
  moveToFront,
  RUN_SYMBOLS,
} from './format.ts';
import { derandomise } from './randomised.ts';

function check(condition: boolean): void {
  if (!condition) throw new Bzip2Error('a malformed block');
}

/** A canonical Huffman code, in which each length's codes follow those of the length before. */
class HuffmanCode {
  readonly #symbols: number[];
  readonly #shortest: number;
  /** For each length: the first code that is longer, padded to `MAX_CODE_BITS`. */
  readonly #limits = new Int32Array(MAX_CODE_BITS + 1);
  /** For each length: what to add to a code to find it in `#symbols`. */
  readonly #offsets = new Int32Array(MAX_CODE_BITS + 1);

  constructor(lengths: Uint8Array) {
    this.#symbols = inCodeOrder(lengths);
    this.#shortest = lengths[this.#symbols[0]!]!;
    for (let length = 1, code = 0, index = 0; length <= MAX_CODE_BITS; length++, code *= 2) {
      this.#offsets[length] = index - code;
      for (; lengths[this.#symbols[index]!] === length; index++) code++;
      this.#limits[length] = code << (MAX_CODE_BITS - length);
    }
  }

  read(bits: BitReader): number {
    const next = bits.peek(MAX_CODE_BITS);
    let length = this.#shortest;
    while (next >= this.#limits[length]!) check(++length <= MAX_CODE_BITS);
    bits.skip(length);
    return this.#symbols[(next >>> (MAX_CODE_BITS - length)) + this.#offsets[length]!]!;
  }
}

function readUsedBytes(bits: BitReader): Uint8Array {
  const used: number[] = [];
  const rows = bits.read(16);
  for (let row = 0; row < 16; row++) {
    if (!(rows & (0x8000 >> row))) continue;
    for (let column = 0; column < 16; column++) if (bits.read(1)) used.push(row * 16 + column);
  }
  check(used.length > 0);
  return Uint8Array.from(used);
}

/** The code of each group of symbols, in order. */
function readCodes(bits: BitReader, symbolCount: number): HuffmanCode[] {
  const codeCount = bits.read(3);
  check(codeCount >= 2 && codeCount <= MAX_CODES);
  const recent = Uint8Array.from({ length: codeCount }, (_, index) => index);
  const selectors = Array.from({ length: bits.read(15) }, () => {
    let rank = 0;
    while (bits.read(1)) check(++rank < codeCount);
    return moveToFront(recent, rank);
  });
  const codes = Array.from({ length: codeCount }, () => {
    let length = bits.read(5);
    const lengths = Uint8Array.from({ length: symbolCount }, () => {
      while (bits.read(1)) length += bits.read(1) ? -1 : 1;
      check(length >= 1 && length <= MAX_CODE_BITS);
      return length;
    });
    return new HuffmanCode(lengths);
  });
  return selectors.map((selector) => codes[selector]!);
}

/** Kept between blocks, since a SequenceFile may hold a tiny stream for each record. */
let scratch: Uint32Array | undefined;

/** Undoes the Huffman codes, the runs of zeros and move-to-front. */
function readLastColumn(bits: BitReader): Uint32Array {
  const recent = readUsedBytes(bits);
  const endSymbol = recent.length + 1;
  const codes = readCodes(bits, endSymbol + 1);
  const column = (scratch ??= new Uint32Array(MAX_BLOCK_BYTES));
  let length = 0;
  let weight = 1;
  for (const code of codes) {
    for (let count = 0; count < GROUP_SYMBOLS; count++) {
      const symbol = code.read(bits);
      if (symbol === endSymbol) return column.subarray(0, length);
      const isRun = symbol < RUN_SYMBOLS;
      const end = length + (isRun ? weight * (symbol + 1) : 1);
      const byte = isRun ? recent[0]! : moveToFront(recent, symbol - 1);
      weight = isRun ? weight * 2 : 1;
      check(end <= MAX_BLOCK_BYTES);
      while (length < end) column[length++] = byte;
    }
  }
  throw new Bzip2Error('a block without an end');
}

/** Undoes the Burrows–Wheeler transform. Each row's successor goes in the bits above its byte. */
function unsort(column: Uint32Array, origin: number): Uint8Array {
  check(origin < column.length);
  const starts = new Uint32Array(257);
  for (let row = 0; row < column.length; row++) starts[column[row]! + 1]!++;
  for (let byte = 1; byte < 256; byte++) starts[byte]! += starts[byte - 1]!;
  for (let row = 0; row < column.length; row++) column[starts[column[row]! & 0xff]!++]! |= row << 8;

  const bytes = new Uint8Array(column.length);
  for (let index = 0, link = column[origin]!; index < bytes.length; index++) {
    link = column[link >>> 8]!;
    bytes[index] = link;
  }
  return bytes;
}

/** After four equal bytes comes the count of further ones. */
function expandRuns(bytes: Uint8Array): Buffer {
  let output = Buffer.allocUnsafe(bytes.length + 256);
  let length = 0;
  for (let index = 0, run = 0, previous = -1; index < bytes.length; index++) {
    if (length + 256 > output.length) output = Buffer.concat([output], output.length * 2);
    const byte = bytes[index]!;
    if (run === 4) {
      for (const end = length + byte; length < end;) output[length++] = previous;
      run = 0;
    } else {
      run = byte === previous ? run + 1 : 1;
      output[length++] = previous = byte;
    }
  }
  return output.subarray(0, length);
}

/** Decodes and checks the block whose mark `bits` has just read. */
export function decodeBlock(bits: BitReader): { bytes: Buffer; crc: number } {
  const crc = bits.read(32);
  const isRandomised = bits.read(1) === 1;
  const origin = bits.read(24);
  const runs = unsort(readLastColumn(bits), origin);
  if (isRandomised) derandomise(runs);
  const bytes = expandRuns(runs);
  if (blockCrc(bytes) !== crc) throw new Bzip2Error('a block that fails its checksum');
  return { bytes, crc };
}
