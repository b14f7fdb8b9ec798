import type { SqlType } from '../../../../common/sql/types.ts';
import type { Value } from '../../../../common/sql/values.ts';
import { CONVERTED, ELEMENT, PHYSICAL, REPETITION } from './format.ts';
import { BYTES, I32, type ThriftField, ThriftStruct, varintBytes } from './thrift.ts';

/** Below this length, a loop copies faster than a call into Node does. */
const SHORT_BYTES = 48;
const LONGEST_NUMBER = 16;
const LONG_DIGITS = 18;

function storageOf(type: SqlType): [physical: number, converted?: number] {
  switch (type.kind) {
    case 'string':
      return [PHYSICAL.bytes, CONVERTED.utf8];
    case 'binary':
      return [PHYSICAL.bytes];
    case 'float':
    case 'double':
      return [PHYSICAL.double];
    case 'date':
      return [PHYSICAL.int32, CONVERTED.date];
    case 'timestamp':
    case 'timestamp_ntz':
      return [PHYSICAL.int64, CONVERTED.timestampMicros];
    case 'bigint':
    case 'time':
    case 'dayTime':
      return [PHYSICAL.int64];
    case 'decimal':
      return [
        type.precision > LONG_DIGITS ? PHYSICAL.fixedBytes : PHYSICAL.int64,
        CONVERTED.decimal,
      ];
    default:
      return [PHYSICAL.int32];
  }
}

/** The values of a column that is not nested, in Parquet's plain encoding. */
export class StagedColumn {
  readonly type: SqlType;
  readonly physical: number;
  rows = 0;
  length = 0;
  #bytes = Buffer.allocUnsafeSlow(1024);
  #view = new DataView(this.#bytes.buffer);
  #nullRows: number[] = [];
  #lastStart = 0;

  constructor(type: SqlType) {
    this.type = type;
    [this.physical] = storageOf(type);
  }

  schemaElement(name: string): ThriftStruct {
    const { type } = this;
    const [physical, converted] = storageOf(type);
    const fields: ThriftField[] = [
      [ELEMENT.physical, I32, physical],
      [ELEMENT.repetition, I32, REPETITION.optional],
      [ELEMENT.name, BYTES, Buffer.from(name)],
    ];
    if (converted !== undefined) fields.push([ELEMENT.converted, I32, converted]);
    if (physical === PHYSICAL.fixedBytes) fields.push([ELEMENT.length, I32, LONGEST_NUMBER]);
    if (type.kind === 'decimal') {
      fields.push([ELEMENT.scale, I32, type.scale], [ELEMENT.precision, I32, type.precision]);
    }
    return new ThriftStruct(...fields);
  }

  addNull(): void {
    this.#nullRows.push(this.rows);
    this.#claim(0);
  }

  addInt(value: number): void {
    const at = this.#claim(4);
    this.#view.setInt32(at, value, true);
  }

  /** `value` is a safe integer. */
  addLong(value: number): void {
    const at = this.#claim(8);
    this.#view.setUint32(at, value >>> 0, true);
    this.#view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
  }

  addDouble(value: number): void {
    const at = this.#claim(8);
    this.#view.setFloat64(at, value, true);
  }

  /** For a string, the bytes are valid UTF-8. */
  addBytes(source: Buffer, start: number, end: number): void {
    let at = this.#claim(4 + end - start) + 4;
    const bytes = this.#bytes;
    this.#view.setInt32(at - 4, end - start, true);
    if (end - start > SHORT_BYTES) source.copy(bytes, at, start, end);
    else while (start < end) bytes[at++] = source[start++]!;
  }

  add(value: Value): void {
    if (value === null) {
      this.addNull();
    } else if (this.physical === PHYSICAL.bytes) {
      const bytes = Buffer.from(value as string);
      this.addBytes(bytes, 0, bytes.length);
    } else if (this.physical === PHYSICAL.double) {
      this.addDouble(value as number);
    } else if (this.physical === PHYSICAL.int32) {
      this.addInt(Number(value));
    } else if (this.physical === PHYSICAL.int64) {
      const at = this.#claim(8);
      this.#view.setBigInt64(at, value as bigint, true);
    } else {
      const at = this.#claim(LONGEST_NUMBER);
      this.#view.setBigInt64(at, (value as bigint) >> 64n);
      this.#view.setBigUint64(at + 8, BigInt.asUintN(64, value as bigint));
    }
  }

  /** Takes back the one value that was just added. */
  dropLast(): void {
    this.length = this.#lastStart;
    if (this.#nullRows.at(-1) === --this.rows) this.#nullRows.pop();
  }

  /** The body of a data page, which is valid until the next value is added. It empties the column. */
  takePage(): { levels: Buffer; values: Buffer } {
    const presence = Buffer.alloc(Math.ceil(this.rows / 8), 0xff);
    for (const row of this.#nullRows) presence[row >> 3]! &= ~(1 << (row & 7));
    // The definition levels are one bit-packed run, behind its header and the length of both.
    const header = Buffer.from(varintBytes(2 * presence.length + 1));
    const levels = Buffer.concat([Buffer.alloc(4), header, presence]);
    levels.writeUInt32LE(levels.length - 4);
    const page = { levels, values: this.#bytes.subarray(0, this.length) };
    this.rows = this.length = 0;
    this.#nullRows = [];
    return page;
  }

  #claim(size: number): number {
    const start = this.length;
    if (start + size > this.#bytes.length) this.#grow(start + size);
    this.length = start + size;
    this.rows++;
    return (this.#lastStart = start);
  }

  #grow(needed: number): void {
    const bytes = Buffer.allocUnsafeSlow(Math.max(needed, 2 * this.#bytes.length));
    this.#bytes.copy(bytes, 0, 0, this.length);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }
}
