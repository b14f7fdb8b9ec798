import { crc32c } from '@platformatic/kafka';
import { KindlingError, PermanentError } from '../../common/errors.ts';
import { CODECS } from '../../common/kafka/tasks.ts';
import {
  AT,
  type Bytes,
  CODEC_BITS,
  HAS_APPEND_TIME,
  type Header,
  IS_CONTROL,
  IS_TRANSACTIONAL,
  MAGIC,
} from './batch-layout.ts';
import { decompress } from './codecs.ts';

/** Records that were written together, not yet decoded. */
export interface Batch {
  partition: string;
  bytes: Buffer;
  baseOffset: number;
  /** The offset after it, even if compaction has removed its last records. */
  end: number;
  producerId: bigint;
  isTransactional: boolean;
  /** It marks the end of a transaction, and holds no data. */
  isControl: boolean;
}

/** A broker may cut the last batch short, and that one is left out. */
export function splitBatches(partition: string, fetched: Buffer): Batch[] {
  const batches: Batch[] = [];
  for (let rest = fetched; rest.length > AT.magic;) {
    const size = AT.leaderEpoch + rest.readUInt32BE(AT.length);
    if (size > rest.length) break;
    batches.push(batchOf(partition, rest.subarray(0, size)));
    rest = rest.subarray(size);
  }
  return batches;
}

function batchOf(partition: string, bytes: Buffer): Batch {
  const baseOffset = Number(bytes.readBigInt64BE(AT.baseOffset));
  const subject = `The records of ${partition} at offset ${baseOffset}`;
  if (bytes[AT.magic]! < MAGIC) {
    throw new PermanentError(
      `${subject} have a format from before Kafka 0.11. Start at a later offset.`,
    );
  }
  const isIntact =
    bytes.length >= AT.records &&
    crc32c(bytes.subarray(AT.attributes)) === bytes.readUInt32BE(AT.checksum);
  if (!isIntact) throw new KindlingError(`${subject} fail their checksum.`);
  const attributes = bytes.readUInt16BE(AT.attributes);
  return {
    partition,
    bytes,
    baseOffset,
    end: baseOffset + bytes.readInt32BE(AT.lastOffsetDelta) + 1,
    producerId: bytes.readBigInt64BE(AT.producerId),
    isTransactional: (attributes & IS_TRANSACTIONAL) !== 0,
    isControl: (attributes & IS_CONTROL) !== 0,
  };
}

/** Steps through a batch's records. Only the parts that are asked for become objects. */
export class RecordCursor {
  offset = 0;
  /** Whether the broker set the timestamps, and not the producer. */
  readonly hasAppendTime: boolean;
  readonly #bytes: Buffer;
  readonly #baseOffset: number;
  readonly #baseTimestamp: bigint;
  #left: number;
  #at = 0;
  #timestampDelta = 0;
  #keyAt = 0;
  #nextAt = 0;

  private constructor({ bytes, baseOffset }: Batch, records: Buffer) {
    this.hasAppendTime = (bytes.readUInt16BE(AT.attributes) & HAS_APPEND_TIME) !== 0;
    this.#bytes = records;
    this.#baseOffset = baseOffset;
    const timeAt = this.hasAppendTime ? AT.maxTimestamp : AT.baseTimestamp;
    this.#baseTimestamp = bytes.readBigInt64BE(timeAt);
    this.#left = bytes.readInt32BE(AT.count);
  }

  static async open(batch: Batch): Promise<RecordCursor> {
    const stored = batch.bytes.subarray(AT.records);
    const codec = CODECS[batch.bytes.readUInt16BE(AT.attributes) & CODEC_BITS];
    if (!codec) throw new PermanentError(`${batch.partition} has records of an unknown codec.`);
    return new RecordCursor(batch, stored.length > 0 ? await decompress(codec, stored) : stored);
  }

  /** Of all its records, decompressed. */
  get size(): number {
    return this.#bytes.length;
  }

  next(): boolean {
    if (this.#left-- <= 0) return false;
    this.#at = this.#nextAt;
    const length = this.#varint();
    this.#nextAt = this.#at + length;
    // A byte of attributes, of which there are none.
    this.#at++;
    this.#timestampDelta = this.#varint();
    this.offset = this.#baseOffset + this.#varint();
    this.#keyAt = this.#at;
    return true;
  }

  /** In milliseconds. */
  timestamp(): bigint {
    if (this.hasAppendTime) return this.#baseTimestamp;
    return this.#baseTimestamp + BigInt(this.#timestampDelta);
  }

  key(): Bytes {
    this.#skipFields(0);
    return this.#field();
  }

  value(): Bytes {
    this.#skipFields(1);
    return this.#field();
  }

  headers(): Header[] {
    this.#skipFields(2);
    return Array.from({ length: this.#varint() }, () => [this.#field()!.toString(), this.#field()]);
  }

  #skipFields(count: number): void {
    this.#at = this.#keyAt;
    for (let i = 0; i < count; i++) {
      const length = this.#varint();
      if (length > 0) this.#at += length;
    }
  }

  #field(): Buffer | null {
    const length = this.#varint();
    return length < 0 ? null : this.#bytes.subarray(this.#at, (this.#at += length));
  }

  /** Zigzag, without the bit operators that would cut a timestamp's delta to 32 bits. */
  #varint(): number {
    let byte = this.#bytes[this.#at++]!;
    const isNegative = byte & 1;
    let magnitude = (byte & 0x7f) >> 1;
    for (let scale = 64; byte & 0x80; scale *= 128) {
      byte = this.#bytes[this.#at++]!;
      magnitude += (byte & 0x7f) * scale;
    }
    return isNegative ? -magnitude - 1 : magnitude;
  }
}
