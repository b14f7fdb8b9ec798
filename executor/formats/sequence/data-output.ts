/** Writes to memory as Java's `DataOutput` does: the counterpart of `DataInput`. */
export class DataOutput {
  #bytes = Buffer.allocUnsafe(1024);
  length = 0;

  /** Makes room for `length` bytes, which `fill` writes. */
  put(length: number, fill: (bytes: Buffer, offset: number) => void): void {
    if (this.length + length > this.#bytes.length) {
      this.#bytes = Buffer.concat([this.#bytes], 2 * (this.length + length));
    }
    fill(this.#bytes, this.length);
    this.length += length;
  }

  raw(source: Uint8Array): void {
    this.put(source.length, (bytes, offset) => bytes.set(source, offset));
  }

  byte(value: number): void {
    this.put(1, (bytes, offset) => bytes.writeInt8(value, offset));
  }

  int(value: number): void {
    this.put(4, (bytes, offset) => bytes.writeInt32BE(value, offset));
  }

  /** Fills in an `int` whose value was not known when it was written. */
  patchInt(offset: number, value: number): void {
    this.#bytes.writeInt32BE(value, offset);
  }

  /** A length or a count, in Hadoop's variable-length form. */
  varInt(value: number): void {
    if (value < 128) return this.byte(value);
    const length = 4 - (Math.clz32(value) >>> 3);
    this.byte(-112 - length);
    this.put(length, (bytes, offset) => bytes.writeUIntBE(value, offset, length));
  }

  text(value: string): void {
    const length = Buffer.byteLength(value);
    this.varInt(length);
    this.put(length, (bytes, offset) => bytes.write(value, offset));
  }

  /** Hands over what was written, and starts again. */
  take(): Buffer {
    const bytes = Buffer.from(this.#bytes.subarray(0, this.length));
    this.length = 0;
    return bytes;
  }
}
