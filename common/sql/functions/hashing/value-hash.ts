/** The bytes by which Spark hashes a value of each type. The hash of one value seeds the next. */
import { CALENDAR_PARTS } from '../../duck.ts';
import type { SqlType } from '../../types.ts';
import type { Value } from '../../values.ts';

export interface HashAlgorithm<Hash> {
  seed: Hash;
  hash(bytes: DataView, length: number, seed: Hash): Hash;
}

type Hasher<Hash> = (value: Value, seed: Hash) => Hash;

/** Writes a value at the start of `scratch`, and gives its length. */
type Writer = (value: never) => number;

const MAX_LONG_DIGITS = 18;
const SHORT_TEXT = 32;

let scratch = Buffer.allocUnsafeSlow(1024);
let view = new DataView(scratch.buffer);

function reserve(length: number): void {
  if (length <= scratch.length) return;
  scratch = Buffer.allocUnsafeSlow(2 * length);
  view = new DataView(scratch.buffer);
}

function writeInt(value: number | boolean): number {
  view.setInt32(0, Number(value), true);
  return 4;
}

function writeLong(value: bigint): number {
  view.setBigInt64(0, value, true);
  return 8;
}

/** Adding zero turns -0 into 0. Every NaN has the bits of Java's. */
function writeFloat(value: number): number {
  if (Number.isNaN(value)) return writeInt(0x7fc00000);
  view.setFloat32(0, value + 0, true);
  return 4;
}

function writeDouble(value: number): number {
  if (Number.isNaN(value)) return writeLong(0x7ff8000000000000n);
  view.setFloat64(0, value + 0, true);
  return 8;
}

function writeBytes(bytes: Uint8Array): number {
  reserve(bytes.length);
  scratch.set(bytes);
  return bytes.length;
}

/** For short ASCII, a loop costs less than a call into Node. */
function writeText(text: string): number {
  const { length } = text;
  if (length <= SHORT_TEXT) {
    let bits = 0;
    for (let i = 0; i < length; i++) {
      const unit = text.charCodeAt(i);
      bits |= unit;
      view.setUint8(i, unit);
    }
    if (bits < 0x80) return length;
  }
  reserve(3 * length);
  return scratch.write(text);
}

/** In as few bytes as two's complement needs, the highest first. */
function writeBigInteger(value: bigint): number {
  let length = 1;
  while (BigInt.asIntN(8 * length, value) !== value) length += 1;
  const digits = BigInt.asUintN(8 * length, value).toString(16);
  return scratch.write(digits.padStart(2 * length, '0'), 'hex');
}

function writerOf(type: SqlType): Writer {
  switch (type.kind) {
    case 'string':
      return writeText;
    case 'binary':
      return writeBytes;
    case 'float':
      return writeFloat;
    case 'double':
      return writeDouble;
    case 'decimal':
      return type.precision > MAX_LONG_DIGITS ? writeBigInteger : writeLong;
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'time':
    case 'dayTime':
      return writeLong;
    default:
      return writeInt;
  }
}

/** A null leaves the hash as it is. */
export function hasherOf<Hash>(type: SqlType, algorithm: HashAlgorithm<Hash>): Hasher<Hash> {
  if (type.kind === 'array') {
    const element = hasherOf(type.element, algorithm);
    return inTurn(() => element);
  }
  if (type.kind === 'struct') {
    const fields = type.fields.map((field) => hasherOf(field.type, algorithm));
    return inTurn((i) => fields[i]!);
  }
  if (type.kind === 'interval') {
    const parts = hasherOf(
      { kind: 'struct', fields: CALENDAR_PARTS.fields.toReversed() },
      algorithm,
    );
    return (value, seed) => parts(value && (value as Value[]).toReversed(), seed);
  }
  const write = writerOf(type);
  return (value, seed) => {
    if (value === null) return seed;
    const length = write(value as never);
    return algorithm.hash(view, length, seed);
  };
}

function inTurn<Hash>(hasherAt: (position: number) => Hasher<Hash>): Hasher<Hash> {
  return (value, seed) => {
    if (value === null) return seed;
    const items = value as Value[];
    let hash = seed;
    for (let i = 0; i < items.length; i++) hash = hasherAt(i)(items[i]!, hash);
    return hash;
  };
}
