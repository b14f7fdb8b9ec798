import type { SqlType } from '../../../../common/sql/types.ts';
import type { Value } from '../../../../common/sql/values.ts';
import { CONVERTED, ELEMENT, PHYSICAL, REPETITION } from '../parquet/format.ts';
import { BYTES, I32, type ThriftField, ThriftStruct } from '../parquet/thrift.ts';
import { type Place, encodeLevels } from './levels.ts';

/** Below this length, a loop copies faster than a call into Node does. */
const SHORT_BYTES = 64;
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

/** Values that are not nested themselves, in Parquet's plain encoding. */
export class StagedLeaf {
  readonly leaves: StagedLeaf[] = [this];
  readonly type: SqlType;
  readonly physical: number;
  /** The level of the list that the next value goes on with, or 0 if it starts a row. */
  repetition = 0;
  /** How many values it holds, absent ones too, and the bytes that they take. */
  count = 0;
  length = 0;
  readonly #place: Place;
  #bytes = Buffer.allocUnsafeSlow(256);
  #view = new DataView(this.#bytes.buffer);
  #definitions = new Uint8Array(64);
  #repetitions = new Uint8Array(64);
  #rows = 0;
  #countBeforeRow = 0;
  #lengthBeforeRow = 0;

  constructor(type: SqlType, place: Place) {
    this.type = type;
    [this.physical] = storageOf(type);
    this.#place = place;
  }

  schemaElements(name: string): ThriftStruct[] {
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
    return [new ThriftStruct(...fields)];
  }

  addNull(): void {
    this.addAbsent(this.#place.definition - 1);
  }

  /** Only the first `definition` levels on the way to the value are there. */
  addAbsent(definition: number): void {
    if (this.repetition === 0) {
      if (this.#rows < this.#place.ended.rows) this.#catchUp();
      this.#rows++;
      this.#countBeforeRow = this.count;
      this.#lengthBeforeRow = this.length;
    }
    if (this.count === this.#definitions.length) this.#growLevels();
    this.#repetitions[this.count] = this.repetition;
    this.#definitions[this.count++] = definition;
    this.repetition = 0;
  }

  /** A scanner's result, for a type that has one. */
  addScanned(value: number): void {
    if (this.physical === PHYSICAL.int32) this.#addInt(value);
    else if (this.physical === PHYSICAL.int64) this.#addLong(value);
    else if (this.physical === PHYSICAL.double) this.#addDouble(value);
    else this.add(BigInt(value));
  }

  #addInt(value: number): void {
    const at = this.#claim(4);
    this.#view.setInt32(at, value, true);
  }

  /** `value` is a safe integer. */
  #addLong(value: number): void {
    const at = this.#claim(8);
    this.#view.setUint32(at, value >>> 0, true);
    this.#view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
  }

  #addDouble(value: number): void {
    const at = this.#claim(8);
    this.#view.setFloat64(at, value, true);
  }

  /** For a string, the bytes are valid UTF-8. */
  addBytes(source: Uint8Array, start: number, end: number): void {
    let at = this.#claim(4 + end - start) + 4;
    const bytes = this.#bytes;
    this.#view.setInt32(at - 4, end - start, true);
    if (end - start > SHORT_BYTES)
      bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), at);
    else while (start < end) bytes[at++] = source[start++]!;
  }

  add(value: Value): void {
    if (value === null) {
      this.addNull();
    } else if (this.physical === PHYSICAL.bytes) {
      if (typeof value === 'string') this.#addText(value);
      else this.addBytes(value as Uint8Array, 0, (value as Uint8Array).length);
    } else if (this.physical === PHYSICAL.double) {
      this.#addDouble(value as number);
    } else if (this.physical === PHYSICAL.int32) {
      this.#addInt(Number(value));
    } else if (this.physical === PHYSICAL.int64) {
      const at = this.#claim(8);
      this.#view.setBigInt64(at, value as bigint, true);
    } else {
      const at = this.#claim(LONGEST_NUMBER);
      this.#view.setBigInt64(at, (value as bigint) >> 64n);
      this.#view.setBigUint64(at + 8, BigInt.asUintN(64, value as bigint));
    }
  }

  /** Takes back what was added of a row that has not ended. */
  dropRow(): void {
    this.repetition = 0;
    if (this.#rows <= this.#place.ended.rows) return;
    this.#rows--;
    this.count = this.#countBeforeRow;
    this.length = this.#lengthBeforeRow;
  }

  /** The body of a data page, which is valid until the next value is added. It empties the leaf. */
  takePage(): { count: number; levels: Buffer; values: Buffer } {
    this.#catchUp();
    const levels = Buffer.concat([
      encodeLevels(this.#repetitions.subarray(0, this.count), this.#place.repetition),
      encodeLevels(this.#definitions.subarray(0, this.count), this.#place.definition),
    ]);
    const page = { count: this.count, levels, values: this.#bytes.subarray(0, this.length) };
    this.#rows = this.count = this.length = 0;
    return page;
  }

  #catchUp(): void {
    const count = this.count + this.#place.ended.rows - this.#rows;
    while (count > this.#definitions.length) this.#growLevels();
    this.#definitions.fill(0, this.count, count);
    this.#repetitions.fill(0, this.count, count);
    this.#rows = this.#place.ended.rows;
    this.count = count;
  }

  #addText(text: string): void {
    const at = this.#claim(4 + Buffer.byteLength(text));
    this.#view.setInt32(at, this.#bytes.write(text, at + 4), true);
  }

  #claim(size: number): number {
    this.addAbsent(this.#place.definition);
    const start = this.length;
    if (start + size > this.#bytes.length) this.#grow(start + size);
    this.length = start + size;
    return start;
  }

  #growLevels(): void {
    const doubled = (levels: Uint8Array) => {
      const longer = new Uint8Array(2 * levels.length);
      longer.set(levels);
      return longer;
    };
    this.#definitions = doubled(this.#definitions);
    this.#repetitions = doubled(this.#repetitions);
  }

  #grow(needed: number): void {
    const bytes = Buffer.allocUnsafeSlow(Math.max(needed, 2 * this.#bytes.length));
    this.#bytes.copy(bytes, 0, 0, this.length);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }
}
