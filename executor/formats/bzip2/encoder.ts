import { BitWriter } from './bits.ts';
import { encodeBlock } from './encode-block.ts';
import { blockCrc, END_MARK, MAX_BLOCK_BYTES, streamCrc } from './format.ts';

/** The reference encoder's limit, which other decoders have come to rely on. */
const BLOCK_BYTES = MAX_BLOCK_BYTES - 20;
const LONGEST_RUN = 255;

/** Writes one bzip2 stream. Each call returns the compressed bytes that are ready. */
export class Bzip2Encoder {
  readonly #bits = new BitWriter();
  readonly #block = Buffer.allocUnsafe(MAX_BLOCK_BYTES);
  #length = 0;
  /** How many times in a row the block's latest byte has come. */
  #run = 0;
  #latest = -1;
  #blockCrc = 0;
  #streamCrc = 0;

  constructor() {
    for (const byte of Buffer.from('BZh9')) this.#bits.write(8, byte);
  }

  write(bytes: Uint8Array): Buffer {
    for (let rest = bytes; rest.length > 0;) {
      const taken = this.#fill(rest);
      this.#blockCrc = blockCrc(rest.subarray(0, taken), this.#blockCrc);
      rest = rest.subarray(taken);
      if (this.#length >= BLOCK_BYTES) this.#flush();
    }
    return this.#bits.take();
  }

  end(): Buffer {
    if (this.#length > 0) this.#flush();
    this.#bits.write(48, END_MARK);
    this.#bits.write(32, this.#streamCrc);
    this.#bits.padToByte();
    return this.#bits.take();
  }

  /** Adds bytes until the block is full, and tells how many. Four equal ones get a counter. */
  #fill(bytes: Uint8Array): number {
    const block = this.#block;
    let index = 0;
    for (; index < bytes.length && this.#length < BLOCK_BYTES; index++) {
      const byte = bytes[index]!;
      this.#run = byte === this.#latest && this.#run < LONGEST_RUN ? this.#run + 1 : 1;
      this.#latest = byte;
      if (this.#run > 4) block[this.#length - 1]!++;
      else block[this.#length++] = byte;
      if (this.#run === 4) block[this.#length++] = 0;
    }
    return index;
  }

  #flush(): void {
    encodeBlock(this.#bits, this.#block.subarray(0, this.#length), this.#blockCrc);
    this.#streamCrc = streamCrc(this.#streamCrc, this.#blockCrc);
    this.#length = this.#run = this.#blockCrc = 0;
  }
}
