/** What the databases' mappings of types have in common. */
import type { Comparison } from '../../../common/sql/jdbc/tasks.ts';
import { decimalOf, MAX_PRECISION, type SqlType } from '../../../common/sql/types.ts';

export type Reading = [SqlType, Comparison?];

export interface Preferences {
  prefersNtz: boolean;
  /** In any other encoding, text sorts in another order than ours. */
  isUtf8: boolean;
}

/** A batch ends at this size, however few rows it has. */
export const BATCH_BYTES = 4 << 20;

/** For a number that declares no precision. */
export const USUAL_DECIMAL = decimalOf(MAX_PRECISION, 18);

/** Past 38 digits, those after the point give way. A negative scale stands for zeros before it. */
export function boundedDecimal(precision: number, scale: number) {
  const digits = scale < 0 ? precision - scale : Math.max(precision, scale);
  const excess = Math.max(0, digits - MAX_PRECISION);
  return decimalOf(digits - excess, Math.max(0, scale - excess));
}
