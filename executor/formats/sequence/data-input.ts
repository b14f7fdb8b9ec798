/** Bytes that break the rules of a SequenceFile. The message says which. */
export class MalformedData extends Error {}

/** Reads from memory as Java's `DataInput` does, big-endian, with Hadoop's variable-length integers. */
export class DataInput {
  readonly bytes: Buffer;
  position = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  /** Moves past `length` bytes, and tells where they start. */
  advance(length: number): number {
    if (length < 0 || length > this.remaining) throw new MalformedData('data that is cut short');
    this.position += length;
    return this.position - length;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.advance(length), this.position);
  }

  byte(): number {
    return this.bytes.readInt8(this.advance(1));
  }

  int(): number {
    return this.bytes.readInt32BE(this.advance(4));
  }

  /** From -112 up, the first byte is the value. Below that it gives the sign and the length. */
  varLong(): number | bigint {
    const first = this.byte();
    if (first >= -112) return first;
    const negative = first < -120;
    let magnitude = 0n;
    for (const byte of this.take((negative ? -120 : -112) - first)) {
      magnitude = (magnitude << 8n) | BigInt(byte);
    }
    return narrow(negative ? ~magnitude : magnitude);
  }

  varInt(): number {
    return Number(this.varLong());
  }
}

/** A number where that is exact. */
export function narrow(long: bigint): number | bigint {
  return Number.isSafeInteger(Number(long)) ? Number(long) : long;
}
