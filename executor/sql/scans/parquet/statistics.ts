import type { ValueRange } from '../../../../common/sql/sources/ranges.ts';
import { sameType, type SqlType } from '../../../../common/sql/types.ts';
import type { Value } from '../../../../common/sql/values.ts';
import type { ColumnChunk } from './footer.ts';
import { STATISTICS } from './format.ts';
import type { StoredType } from './stored-types.ts';

/** Floating-point bounds are of no use: they leave out NaN, which Spark puts above all else. */
const DECODERS: Partial<Record<SqlType['kind'], (bytes: Buffer) => Value>> = {
  tinyint: (bytes) => bytes.readInt32LE(),
  smallint: (bytes) => bytes.readInt32LE(),
  int: (bytes) => bytes.readInt32LE(),
  date: (bytes) => bytes.readInt32LE(),
  bigint: (bytes) => bytes.readBigInt64LE(),
  timestamp: (bytes) => bytes.readBigInt64LE(),
  timestamp_ntz: (bytes) => bytes.readBigInt64LE(),
  string: (bytes) => bytes,
};

/** What a row group's statistics say of a column that is read as `wanted`. */
export function rangeOfChunk(
  { statistics }: ColumnChunk,
  rows: number,
  stored: StoredType,
  wanted: SqlType,
): ValueRange | undefined {
  if (!statistics || stored.kind !== 'leaf') return undefined;
  const nulls = statistics.number(STATISTICS.nulls);
  if (nulls === rows) return { mayBeNull: true };
  const decode = !stored.form && sameType(stored.type, wanted) && DECODERS[wanted.kind];
  const least = statistics.bytes(STATISTICS.least);
  const greatest = statistics.bytes(STATISTICS.greatest);
  if (!decode || !least || !greatest) return undefined;
  return { mayBeNull: nulls !== 0, bounds: [decode(least), decode(greatest)] };
}
