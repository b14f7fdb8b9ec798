import { DenseVector, SparseVector } from '../../../common/linalg/index.ts';
import { SPARSE } from '../../../common/sql/external/vector.ts';
import type { ColumnVector } from '../../index.ts';

type Of<Kind> = Extract<ColumnVector, { kind: Kind }>;

/** Row `i` of a column of vectors or arrays, as a view of the batch. Null if it is or has a null. */
export function vectorAt(column: ColumnVector, i: number): DenseVector | SparseVector | null {
  if (column.nulls?.[i]) return null;
  if (column.kind !== 'struct') {
    const values = listAt(column, i);
    return values && new DenseVector(values);
  }
  const [types, sizes, indices, values] = column.fields as [
    Of<'tinyint'>,
    Of<'int'>,
    Of<'array'>,
    Of<'array'>,
  ];
  if (types.values[i] !== SPARSE) return vectorAt(values, i);
  return new SparseVector(sizes.values[i]!, listAt(indices, i)!, listAt(values, i)!);
}

function listAt(column: ColumnVector, i: number) {
  const { offsets, elements } = column as Of<'array'>;
  const { values, nulls } = elements as Of<'int' | 'float' | 'double'>;
  const [start, end] = [offsets[i], offsets[i + 1]];
  return nulls?.subarray(start, end).includes(1) ? null : values.subarray(start, end);
}
