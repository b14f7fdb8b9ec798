/**
 * What bzip2's encoder and decoder share. A stream is "BZh", a digit, blocks, and an end mark, and
 * nothing after the digit is aligned to bytes. A block is made in five steps: runs of four or more
 * bytes are shortened; the Burrows–Wheeler transform sorts the result; move-to-front turns that
 * into small numbers; runs of zeros are counted; and up to six Huffman codes take turns at it.
 *
 * Node has no bzip2, and splitting a file needs a decoder that starts at any block.
 */

/** The 48-bit marks that start a block and end a stream. */
export const BLOCK_MARK = 0x314159265359;
export const END_MARK = 0x177245385090;

/** The most bytes that one block sorts. */
export const MAX_BLOCK_BYTES = 900_000;

/** How many symbols in a row share one Huffman code. */
export const GROUP_SYMBOLS = 50;
export const MAX_CODES = 6;
export const MAX_CODE_BITS = 20;

/** The symbols 0 and 1 are the digits 1 and 2 of a count of zeros, least significant first. */
export const RUN_SYMBOLS = 2;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  return crc;
});

/** CRC-32 with the most significant bit first, unlike zlib's. */
export function blockCrc(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  for (let index = 0; index < bytes.length; index++) {
    crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ bytes[index]!]!;
  }
  return ~crc >>> 0;
}

export function streamCrc(before: number, ofBlock: number): number {
  return (((before << 1) | (before >>> 31)) ^ ofBlock) >>> 0;
}

/** Moves the item at `index` to the front of `list`, and returns it. */
export function moveToFront(list: Uint8Array, index: number): number {
  const item = list[index]!;
  for (let at = index; at > 0; at--) list[at] = list[at - 1]!;
  list[0] = item;
  return item;
}

/** The symbols in the order of their canonical Huffman codes. */
export function inCodeOrder(lengths: Uint8Array): number[] {
  return [...lengths.keys()].sort((a, b) => lengths[a]! - lengths[b]! || a - b);
}
