/** Little-endian primitives of the batch format. */

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** By their number in the format. UTF-16 is for text with lone surrogates, which UTF-8 garbles. */
const TEXT_ENCODINGS = ['latin1', 'utf8', 'utf16le'] as const;

export class ByteWriter {
  #buffer = Buffer.allocUnsafeSlow(64 * 1024);
  #view = viewOf(this.#buffer);
  #length = 0;

  get capacity(): number {
    return this.#buffer.length;
  }

  /** Returns a copy of what was written, and starts again. */
  take(): Buffer {
    const written = Buffer.from(this.#buffer.subarray(0, this.#length));
    this.#length = 0;
    return written;
  }

  u8(value: number): void {
    const at = this.#claim(1);
    this.#view.setUint8(at, value);
  }

  u32(value: number): void {
    const at = this.#claim(4);
    this.#view.setUint32(at, value, true);
  }

  bytes(value: Uint8Array): void {
    const at = this.#claim(value.length);
    this.#buffer.set(value, at);
  }

  text(value: string): void {
    const utf8Length = Buffer.byteLength(value);
    const encoding = utf8Length === value.length ? 0 : value.isWellFormed() ? 1 : 2;
    const length = encoding === 2 ? value.length * 2 : utf8Length;
    this.u8(encoding);
    this.u32(length);
    const at = this.#claim(length);
    this.#buffer.write(value, at, length, TEXT_ENCODINGS[encoding]);
  }

  /** Writes 32-bit integers in as few bytes each as the widest of them needs. */
  ints(values: ArrayLike<number>): void {
    const count = values.length;
    let bits = 0;
    for (let i = 0; i < count; i++) bits |= values[i]! ^ (values[i]! >> 31);
    const width = bits < 0x80 ? 1 : bits < 0x8000 ? 2 : 4;
    this.u8(width);
    const at = this.#claim(count * width);
    const view = this.#view;
    if (width === 1) for (let i = 0; i < count; i++) view.setInt8(at + i, values[i]!);
    else if (width === 2)
      for (let i = 0; i < count; i++) view.setInt16(at + i * 2, values[i]!, true);
    else for (let i = 0; i < count; i++) view.setInt32(at + i * 4, values[i]!, true);
  }

  doubles(values: readonly number[]): void {
    const at = this.#claim(values.length * 8);
    const view = this.#view;
    for (let i = 0; i < values.length; i++) view.setFloat64(at + i * 8, values[i]!, true);
  }

  #claim(size: number): number {
    const at = this.#length;
    this.#length += size;
    if (this.#length > this.#buffer.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(this.#length, this.#buffer.length * 2));
      this.#buffer.copy(larger, 0, 0, at);
      this.#buffer = larger;
      this.#view = viewOf(larger);
    }
    return at;
  }
}

export class ByteReader {
  readonly #buffer: Buffer;
  readonly #view: DataView;
  #position = 0;

  constructor(bytes: Uint8Array) {
    this.#buffer = asBuffer(bytes);
    this.#view = viewOf(bytes);
  }

  u8(): number {
    return this.#view.getUint8(this.#advance(1));
  }

  u32(): number {
    return this.#view.getUint32(this.#advance(4), true);
  }

  /** A view, not a copy. */
  bytes(length: number): Buffer {
    const at = this.#advance(length);
    return this.#buffer.subarray(at, at + length);
  }

  text(): string {
    const encoding = TEXT_ENCODINGS[this.u8()];
    return this.bytes(this.u32()).toString(encoding);
  }

  ints(count: number): number[] {
    const width = this.u8();
    const at = this.#advance(count * width);
    const view = this.#view;
    const values = new Array<number>(count);
    if (width === 1) for (let i = 0; i < count; i++) values[i] = view.getInt8(at + i);
    else if (width === 2)
      for (let i = 0; i < count; i++) values[i] = view.getInt16(at + i * 2, true);
    else for (let i = 0; i < count; i++) values[i] = view.getInt32(at + i * 4, true);
    return values;
  }

  doubles(count: number): number[] {
    const at = this.#advance(count * 8);
    const view = this.#view;
    const values = new Array<number>(count);
    for (let i = 0; i < count; i++) values[i] = view.getFloat64(at + i * 8, true);
    return values;
  }

  #advance(size: number): number {
    const at = this.#position;
    this.#position += size;
    if (this.#position > this.#buffer.length) throw new RangeError('The batch ends too early.');
    return at;
  }
}
