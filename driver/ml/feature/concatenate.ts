import {
  DenseVector,
  isSmallerSparse,
  SparseVector,
  type Vector,
} from '../../../common/linalg/vectors.ts';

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
