import type { Column, ColumnOrName } from '../index.ts';
import { call_function, lit } from '../sql/api/functions/index.ts';

/** A column of vectors as arrays of all their elements. */
export function vector_to_array(
  column: ColumnOrName,
  dtype: 'float64' | 'float32' = 'float64',
): Column {
  return call_function('vector_to_array', column, lit(dtype));
}

/** A column of arrays of numbers as dense vectors. */
export function array_to_vector(column: ColumnOrName): Column {
  return call_function('array_to_vector', column);
}
