/** Compressed bytes that break the format's rules. The message says which. */
export class Bzip2Error extends Error {}

/** Reads bits, the most significant first. */
export class BitReader {
  readonly #bytes: Uint8Array;
  /** In bits. */
  position: number;

  constructor(bytes: Uint8Array, position: number) {
    this.#bytes = bytes;
    this.position = position;
  }

  /** Up to 24 bits, with zeros for those past the end. */
  peek(count: number): number {
    const bytes = this.#bytes;
    const at = this.position >>> 3;
    const word =
      (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
    return (word << (this.position & 7)) >>> (32 - count);
  }

  skip(count: number): void {
    this.position += count;
    if (this.position > this.#bytes.length * 8) throw new Bzip2Error('unexpected end of data');
  }

  /** Up to 48 bits. */
  read(count: number): number {
    if (count > 24) return this.read(count - 24) * 2 ** 24 + this.read(24);
    const value = this.peek(count);
    this.skip(count);
    return value;
  }
}

export class BitWriter {
  #bytes = Buffer.allocUnsafe(1024);
  #length = 0;
  #pending = 0;
  #pendingBits = 0;

  /** Up to 48 bits. */
  write(count: number, value: number): void {
    if (count > 24) {
      this.write(count - 24, Math.floor(value / 2 ** 24));
      return this.write(24, value % 2 ** 24);
    }
    if (this.#length + 4 > this.#bytes.length) {
      this.#bytes = Buffer.concat([this.#bytes], this.#bytes.length * 2);
    }
    this.#pending = (this.#pending << count) | value;
    for (this.#pendingBits += count; this.#pendingBits >= 8; this.#pendingBits -= 8) {
      this.#bytes[this.#length++] = this.#pending >>> (this.#pendingBits - 8);
    }
  }

  padToByte(): void {
    this.write(-this.#pendingBits & 7, 0);
  }

  /** Hands over the whole bytes written since the last call. */
  take(): Buffer {
    const bytes = Buffer.from(this.#bytes.subarray(0, this.#length));
    this.#length = 0;
    return bytes;
  }
}
