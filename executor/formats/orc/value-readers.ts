/** Decodes the values of a column that has no children. Nulls take no room in its streams. */
import { isAscii } from 'node:buffer';
import { rescale } from '../../../common/sql/casts/decimal-math.ts';
import { fromHybridDays } from '../../../common/sql/datetime/julian.ts';
import { MAX_PRECISION, type SqlType } from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';
import { BitDecoder, ByteDecoder } from './byte-runs.ts';
import { type Input, MalformedOrc, unzigzag } from './bytes.ts';
import type { IntegerDecoder } from './integer-decoder.ts';
import type { Column } from './schema.ts';
import type { Stripe } from './stripe.ts';
import { timestampDecoder } from './timestamps.ts';

/** Gives the next `count` values. */
export type ValueReader = (count: number) => Value[];

/** An array longer than this would exhaust the heap. */
const MAX_VALUES = 2 ** 25;

export function collect<T>(count: number, next: (index: number) => T): T[] {
  if (!(count >= 0 && count <= MAX_VALUES)) throw new MalformedOrc(`a run of ${count} values`);
  const values = new Array<T>(count);
  for (let i = 0; i < count; i++) values[i] = next(i);
  return values;
}

const oneByOne =
  (next: () => Value): ValueReader =>
  (count) =>
    collect(count, next);

export function readLengths(
  decoder: IntegerDecoder,
  count: number,
): [each: number[], total: number] {
  let total = 0;
  const lengths = collect(count, () => {
    const length = decoder.number();
    if (length < 0) throw new MalformedOrc('a negative length');
    total += length;
    return length;
  });
  return [lengths, total];
}

/** `zone` is the reader's own. */
export function valueReader(
  stripe: Stripe,
  column: Column,
  type: SqlType,
  zone: string,
): ValueReader {
  const data = () => stripe.input(column, 'data');
  const integers = () => stripe.integers(column, 'data', 'signed');
  switch (type.kind) {
    case 'boolean': {
      const bits = new BitDecoder(data());
      return oneByOne(() => bits.next());
    }
    case 'tinyint': {
      const bytes = new ByteDecoder(data());
      return oneByOne(() => (bytes.next() << 24) >> 24);
    }
    case 'float':
    case 'double':
      return floatingReader(data(), type.kind);
    case 'string':
    case 'binary':
      return stringReader(stripe, column, type.kind);
    case 'decimal':
      return decimalReader(data(), stripe.integers(column, 'secondary', 'signed'), type.scale);
    case 'timestamp': {
      const [seconds, nanos] = [integers(), stripe.integers(column, 'secondary', 'unsigned')];
      const decode =
        column.kind === 'instant'
          ? timestampDecoder('UTC', 'UTC', stripe.file.isHybrid)
          : timestampDecoder(stripe.writerZone ?? zone, zone, stripe.file.isHybrid);
      return oneByOne(() => decode(seconds.number(), nanos.number()));
    }
    default: {
      const decoder = integers();
      if (column.kind === 'bigint') return oneByOne(() => decoder.bigint());
      const isJulian = type.kind === 'date' && stripe.file.isHybrid;
      return oneByOne(isJulian ? () => fromHybridDays(decoder.number()) : () => decoder.number());
    }
  }
}

function floatingReader(data: Input, kind: 'float' | 'double'): ValueReader {
  return (count) => {
    const bytes = data.take(count * (kind === 'float' ? 4 : 8));
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (kind === 'float') return collect(count, (i) => view.getFloat32(4 * i, true));
    return collect(count, (i) => view.getFloat64(8 * i, true));
  };
}

/** Each value has a scale of its own. */
function decimalReader(data: Input, scales: IntegerDecoder, scale: number): ValueReader {
  return oneByOne(() => {
    const unscaled = unzigzag(data.varint());
    const own = scales.number();
    if (own === scale) return unscaled;
    if (Math.abs(own) > 2 * MAX_PRECISION) throw new MalformedOrc(`a decimal of the scale ${own}`);
    return rescale(unscaled, own, scale);
  });
}

function stringReader(stripe: Stripe, column: Column, kind: 'string' | 'binary'): ValueReader {
  const lengths = stripe.integers(column, 'length', 'unsigned');
  const size = stripe.dictionarySize(column);
  const contents = stripe.input(column, size === undefined ? 'data' : 'dictionary');
  const readPieces: ValueReader = (count) => {
    const [each, total] = readLengths(lengths, count);
    const cut = cutterOf(contents.take(total), kind);
    let at = 0;
    return each.map((length) => cut(at, (at += length)));
  };
  if (size === undefined) return readPieces;

  const dictionary = readPieces(size);
  const references = stripe.integers(column, 'data', 'unsigned');
  return oneByOne(() => {
    const value = dictionary[references.number()];
    if (value === undefined) throw new MalformedOrc('a reference outside its dictionary');
    return value;
  });
}

function cutterOf(bytes: Buffer, kind: 'string' | 'binary'): (start: number, end: number) => Value {
  if (kind === 'binary') return (start, end) => bytes.subarray(start, end);
  if (!isAscii(bytes)) return (start, end) => bytes.toString('utf8', start, end);
  // One call to decode them all is much quicker than one for each.
  const text = bytes.toString('latin1');
  return (start, end) => text.slice(start, end);
}
