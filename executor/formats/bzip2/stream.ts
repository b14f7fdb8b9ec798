import type { FileSplit } from '../../../common/files.ts';
import { Cursor, damaged, type Reading, type SplitStream } from '../reading.ts';
import { BitReader, Bzip2Error } from './bits.ts';
import { Bzip2Decoder } from './decoder.ts';
import { BLOCK_MARK, MAX_BLOCK_BYTES, MAX_CODE_BITS } from './format.ts';

/** The longest that a compressed block can be: the longest code for each byte, and the tables. */
const MAX_COMPRESSED_BYTES = (MAX_BLOCK_BYTES * MAX_CODE_BITS) / 8 + 64 * 1024;
const CHUNK_BYTES = 64 * 1024;

/** A mark touches seven bytes, at any of eight alignments. */
const MARK_BYTES = 7;

/** The position in bits of the first block mark at or after `from`, or -1. */
function findMark(bytes: Buffer, from: number): number {
  const bits = new BitReader(bytes, from);
  const firstHalf = Math.floor(BLOCK_MARK / 2 ** 24);
  for (let position = from; position + 48 <= bytes.length * 8; position++) {
    bits.position = position;
    if (bits.peek(24) === firstHalf && bits.read(48) === BLOCK_MARK) return position;
  }
  return -1;
}

/** The content of a bzip2 file from a split on. A split owns the blocks that start inside it. */
export class Bzip2Stream implements SplitStream {
  ownBytes = Infinity;
  readonly #split: FileSplit;
  readonly #cursor: Cursor;
  #decoder: Bzip2Decoder | undefined;
  /** How many bits of the byte at the cursor have been read. */
  #bit = 0;
  #decodedBytes = 0;
  #unread: Buffer = Buffer.alloc(0);

  constructor(split: FileSplit) {
    this.#split = split;
    this.#cursor = new Cursor(split.start, split.end);
    if (split.start === 0) this.#decoder = new Bzip2Decoder('header');
  }

  /** The rest of the current block. */
  *peek(): Reading<Buffer> {
    if (!this.#decoder) yield* this.#findFirstBlock();
    while (this.#decoder && this.#unread.length === 0) {
      const atEnd = this.#cursor.position === this.#split.fileSize;
      if (atEnd && this.#decoder.betweenStreams) break;
      try {
        yield* this.#step(this.#decoder);
      } catch (error) {
        if (!(error instanceof Bzip2Error)) throw error;
        throw damaged(this.#split.url, `${error.message} at byte ${this.#cursor.position}`);
      }
    }
    return this.#unread;
  }

  *next(): Reading<Buffer | undefined> {
    const chunk = (yield* this.peek()).subarray(0, CHUNK_BYTES);
    this.#unread = this.#unread.subarray(chunk.length);
    return chunk.length > 0 ? chunk : undefined;
  }

  *#step(decoder: Bzip2Decoder): Reading {
    const cursor = this.#cursor;
    if (cursor.position >= this.#split.end) {
      this.ownBytes = Math.min(this.ownBytes, this.#decodedBytes);
    }
    // Twice what is needed, so that a file of many small blocks is not copied again for each.
    let bytes = yield* cursor.peek(1);
    if (bytes.length < Math.min(MAX_COMPRESSED_BYTES, this.#split.fileSize - cursor.position)) {
      bytes = yield* cursor.peek(2 * MAX_COMPRESSED_BYTES);
    }
    const bits = new BitReader(bytes, this.#bit);
    this.#unread = decoder.step(bits) ?? this.#unread;
    this.#decodedBytes += this.#unread.length;
    this.#advanceTo(bits.position);
  }

  #advanceTo(bitPosition: number): void {
    this.#cursor.skip(bitPosition >>> 3);
    this.#bit = bitPosition & 7;
  }

  /**
   * Compressed data may spell a mark by chance, so one that starts no valid block is passed over.
   * If it was a real, damaged block, the split before fails on it while finishing its last line.
   */
  *#findFirstBlock(): Reading {
    while (this.#cursor.position < this.#split.end) {
      const bytes = yield* this.#cursor.peek(MARK_BYTES + 1);
      if (bytes.length <= MARK_BYTES) return;
      const mark = findMark(bytes, this.#bit);
      this.#advanceTo(mark >= 0 ? mark : bytes.length * 8 - 47);
      if (mark < 0 || this.#cursor.position >= this.#split.end) continue;
      try {
        const decoder = new Bzip2Decoder('block');
        yield* this.#step(decoder);
        this.#decoder = decoder;
        return;
      } catch (error) {
        if (!(error instanceof Bzip2Error)) throw error;
        this.#advanceTo(this.#bit + 1);
      }
    }
  }
}
