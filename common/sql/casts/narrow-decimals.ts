import { duckLiteral, duckType } from '../duck.ts';
import { decimalOf, type TypeOf } from '../types.ts';
import { powerOfTen } from './decimal-math.ts';

/** DuckDB holds up to this many digits in 64 bits, and does not widen a result past it by itself. */
export const NARROW_PRECISION = 18;

/**
 * SQL that drops digits of a decimal. In 128 bits that takes DuckDB a microsecond, so the values
 * that fit in 64 are narrowed first. `convert` must give one type for both.
 */
export function narrowedFirst(
  sql: string,
  { precision, scale }: TypeOf<'decimal'>,
  convert: (sql: string) => string,
): string {
  if (precision <= NARROW_PRECISION || scale === 0 || scale >= NARROW_PRECISION)
    return convert(sql);
  const limit = duckLiteral(powerOfTen(NARROW_PRECISION - 1), decimalOf(precision, scale));
  const narrow = `CAST(${sql} AS ${duckType(decimalOf(NARROW_PRECISION, scale))})`;
  return `CASE WHEN abs(${sql}) < ${limit} THEN ${convert(narrow)} ELSE ${convert(sql)} END`;
}
