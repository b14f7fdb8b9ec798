import { Bzip2Error, type BitReader } from './bits.ts';
import { decodeBlock } from './decode-block.ts';
import { BLOCK_MARK, END_MARK, streamCrc } from './format.ts';

/** Follows the structure of concatenated streams, one header, block or end mark at a time. */
export class Bzip2Decoder {
  #inStream: boolean;
  /** Unknown for a stream that was joined part-way. */
  #crc: number | undefined;

  constructor(startsAt: 'header' | 'block') {
    this.#inStream = startsAt === 'block';
  }

  /** Whether the data may end here. */
  get betweenStreams(): boolean {
    return !this.#inStream;
  }

  /** Reads the next piece, and gives its content if it is a block. */
  step(bits: BitReader): Buffer | undefined {
    if (!this.#inStream) {
      const header = String.fromCharCode(bits.read(8), bits.read(8), bits.read(8), bits.read(8));
      if (!/^BZh[1-9]$/.test(header)) throw new Bzip2Error('no bzip2 header');
      this.#inStream = true;
      this.#crc = 0;
      return undefined;
    }
    const mark = bits.read(48);
    if (mark === BLOCK_MARK) {
      const { bytes, crc } = decodeBlock(bits);
      if (this.#crc !== undefined) this.#crc = streamCrc(this.#crc, crc);
      return bytes;
    }
    if (mark !== END_MARK) throw new Bzip2Error('no block mark');
    const crc = bits.read(32);
    if (crc !== (this.#crc ?? crc)) throw new Bzip2Error('a stream that fails its checksum');
    bits.skip(-bits.position & 7);
    this.#inStream = false;
    return undefined;
  }
}
