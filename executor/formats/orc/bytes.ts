/** Bytes and base-128 integers, in and out. */

/** Bytes that break ORC's rules. The message says which. */
export class MalformedOrc extends Error {}

export const zigzag = (value: bigint): bigint => (value < 0n ? ~(value << 1n) : value << 1n);

export const unzigzag = (value: bigint): bigint => (value & 1n ? ~(value >> 1n) : value >> 1n);

const NOTHING: Buffer = Buffer.alloc(0);

/** A decimal has 128 bits. */
const MAX_VARINT_BITS = 133n;

/** Reads chunks as one run of bytes, and asks for each only when it is needed. */
export class Input {
  readonly #chunks: Iterator<Buffer>;
  #chunk = NOTHING;
  #at = 0;

  constructor(chunks: Iterable<Buffer>) {
    this.#chunks = chunks[Symbol.iterator]();
  }

  hasMore(): boolean {
    while (this.#at === this.#chunk.length) {
      const next = this.#chunks.next();
      if (next.done) return false;
      this.#chunk = next.value;
      this.#at = 0;
    }
    return true;
  }

  byte(): number {
    if (this.#at === this.#chunk.length) this.#demandMore();
    return this.#chunk[this.#at++]!;
  }

  take(length: number): Buffer {
    const pieces: Buffer[] = [];
    for (let missing = length; missing > 0; missing -= pieces.at(-1)!.length) {
      this.#demandMore();
      const end = Math.min(this.#at + missing, this.#chunk.length);
      pieces.push(this.#chunk.subarray(this.#at, end));
      this.#at = end;
    }
    return pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces);
  }

  varint(): bigint {
    // Most end within the 49 bits that are cheap to gather in a double.
    let low = 0;
    for (let unit = 1; unit < 2 ** 49; unit *= 128) {
      const byte = this.byte();
      low += (byte & 0x7f) * unit;
      if (byte < 0x80) return BigInt(low);
    }
    let value = BigInt(low);
    for (let shift = 49n; shift < MAX_VARINT_BITS; shift += 7n) {
      const byte = this.byte();
      value |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw new MalformedOrc('an integer that does not end');
  }

  #demandMore(): void {
    if (!this.hasMore()) throw new MalformedOrc('data that is cut short');
  }
}

export class Output {
  #buffer = Buffer.allocUnsafe(64);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  byte(value: number): void {
    const at = this.#claim(1);
    this.#buffer[at] = value;
  }

  bytes(source: Uint8Array): void {
    const at = this.#claim(source.length);
    this.#buffer.set(source, at);
  }

  /** Gives its length in bytes. */
  text(value: string): number {
    const at = this.#claim(value.length * 3);
    const size = this.#buffer.write(value, at);
    this.#length = at + size;
    return size;
  }

  float(value: number): void {
    const at = this.#claim(4);
    this.#buffer.writeFloatLE(value, at);
  }

  double(value: number): void {
    const at = this.#claim(8);
    this.#buffer.writeDoubleLE(value, at);
  }

  varint(value: bigint): void {
    for (; value > 0x7fff_ffffn; value >>= 7n) this.byte(Number(value & 0x7fn) | 0x80);
    let rest = Number(value);
    for (; rest > 0x7f; rest >>= 7) this.byte(rest | 0x80);
    this.byte(rest);
  }

  /** Hands over a copy of the first bytes, and keeps the rest. */
  take(length = this.#length): Buffer {
    const taken = Buffer.from(this.#buffer.subarray(0, length));
    this.#buffer.copyWithin(0, length, this.#length);
    this.#length -= length;
    return taken;
  }

  #claim(size: number): number {
    const at = this.#length;
    this.#length += size;
    if (this.#length > this.#buffer.length) {
      const larger = Buffer.allocUnsafe(Math.max(this.#length, this.#buffer.length * 2));
      this.#buffer.copy(larger, 0, 0, at);
      this.#buffer = larger;
    }
    return at;
  }
}
