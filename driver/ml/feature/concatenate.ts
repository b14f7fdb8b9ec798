import {
  DenseVector,
  isSmallerSparse,
  SparseVector,
  type Vector,
} from '../../../common/linalg/vectors.ts';
import type { Column } from '../../index.ts';
import { array, array_to_vector, isnan, when } from '../../sql/api/functions/index.ts';

/** For more columns, planning the SQL costs more than it saves. */
const MAX_SQL_COLUMNS = 500;

/** Numbers and vectors in a row, as one vector in its smaller form. */
export function concatenate(parts: readonly (number | Vector)[]): Vector {
  let [size, nonzeros] = [0, 0];
  for (const part of parts) {
    size += typeof part === 'number' ? 1 : part.size;
    nonzeros += typeof part === 'number' ? Number(part !== 0) : part.numNonzeros;
  }
  const indices = isSmallerSparse(size, nonzeros) ? new Int32Array(nonzeros) : undefined;
  const values = new Float64Array(indices ? nonzeros : size);
  let [offset, next] = [0, 0];
  const put = (index: number, value: number) => {
    if (value === 0) return;
    if (indices) indices[next] = offset + index;
    values[indices ? next++ : offset + index] = value;
  };
  for (const part of parts) {
    if (typeof part === 'number') put(0, part);
    else part.foreachActive(put);
    offset += typeof part === 'number' ? 1 : part.size;
  }
  return indices ? new SparseVector(size, indices, values) : new DenseVector(values);
}

/** The same for columns of doubles, many times quicker. Rows that are sparse or have a null or NaN get `otherwise`. */
export function concatenateColumns(columns: Column[], otherwise: Column): Column {
  const size = columns.length;
  if (size === 0 || size > MAX_SQL_COLUMNS) return otherwise;
  let leastNonzeros = 0;
  while (isSmallerSparse(size, leastNonzeros)) leastNonzeros++;
  const isDense = sumOf(columns.map((column) => column.neq(0).cast('int'))).geq(leastNonzeros);
  // Adding 0 turns -0 into 0.
  const dense = array_to_vector(array(columns.map((column) => column.plus(0))));
  return when(isDense.and(isnan(sumOf(columns)).not()), dense).otherwise(otherwise);
}

/** By halves, which keeps the expression shallow. */
function sumOf(columns: Column[]): Column {
  const half = columns.length >>> 1;
  return half === 0 ? columns[0]! : sumOf(columns.slice(0, half)).plus(sumOf(columns.slice(half)));
}
