import { crc32c } from '@platformatic/kafka';
import { type CodecName, CODECS } from '../../common/kafka/tasks.ts';
import { AT, type Bytes, type Header, MAGIC } from './batch-layout.ts';
import { compress } from './codecs.ts';

export interface NewRecord {
  key: Bytes;
  value: Bytes;
  headers: Header[];
}

const FIRST_CAPACITY = 1024;

/** A record's length and its offset take at most five bytes each, and two fields one each. */
const MOST_OVERHEAD = 12;

const varintSize = (value: number) => Math.ceil((33 - Math.clz32(value)) / 7);
const fieldSize = (length: number | undefined) => (length ? varintSize(length) + length : 1);

/** Of its key, value and headers as a batch holds them. */
export function recordSize({ key, value, headers }: NewRecord): number {
  let size = fieldSize(key?.length) + fieldSize(value?.length) + varintSize(headers.length);
  for (const [name, bytes] of headers) {
    size += fieldSize(Buffer.byteLength(name)) + fieldSize(bytes?.length);
  }
  return size;
}

/** Gathers the records of one batch, which all get the time at which it was begun. */
export class BatchWriter {
  readonly #timestamp = BigInt(Date.now());
  #bytes = Buffer.allocUnsafe(FIRST_CAPACITY);
  #size = 0;
  #count = 0;

  /** Whether it stays within `limit` bytes with one more record of this size. */
  hasRoom(size: number, limit: number): boolean {
    return AT.records + this.#size + MOST_OVERHEAD + size <= limit;
  }

  add({ key, value, headers }: NewRecord, size: number): void {
    this.#reserve(MOST_OVERHEAD + size);
    this.#varint(2 + varintSize(this.#count) + size);
    // No attributes, and no time since the batch's own.
    this.#varint(0);
    this.#varint(0);
    this.#varint(this.#count++);
    this.#field(key);
    this.#field(value);
    this.#varint(headers.length);
    for (const [name, bytes] of headers) {
      this.#field(Buffer.from(name));
      this.#field(bytes);
    }
  }

  async finish(codec: CodecName): Promise<Buffer> {
    const records = await compress(codec, this.#bytes.subarray(0, this.#size));
    // The leader's epoch and the producer's id, epoch and sequence are all -1, for none.
    const batch = Buffer.concat([Buffer.alloc(AT.records, 0xff), records]);
    batch.writeBigInt64BE(0n, AT.baseOffset);
    batch.writeInt32BE(batch.length - AT.leaderEpoch, AT.length);
    batch.writeInt8(MAGIC, AT.magic);
    batch.writeInt16BE(CODECS.indexOf(codec), AT.attributes);
    batch.writeInt32BE(this.#count - 1, AT.lastOffsetDelta);
    batch.writeBigInt64BE(this.#timestamp, AT.baseTimestamp);
    batch.writeBigInt64BE(this.#timestamp, AT.maxTimestamp);
    batch.writeInt32BE(this.#count, AT.count);
    batch.writeUInt32BE(crc32c(batch.subarray(AT.attributes)), AT.checksum);
    return batch;
  }

  #reserve(more: number): void {
    if (this.#size + more <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(Math.max(2 * this.#bytes.length, this.#size + more));
    this.#bytes.copy(larger, 0, 0, this.#size);
    this.#bytes = larger;
  }

  #field(bytes: Bytes): void {
    this.#varint(bytes ? bytes.length : -1);
    if (!bytes) return;
    this.#bytes.set(bytes, this.#size);
    this.#size += bytes.length;
  }

  #varint(value: number): void {
    let rest = ((value << 1) ^ (value >> 31)) >>> 0;
    for (; rest >= 0x80; rest >>>= 7) this.#bytes[this.#size++] = rest | 0x80;
    this.#bytes[this.#size++] = rest;
  }
}
