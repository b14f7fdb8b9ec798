/** Arithmetic on arrays of one length. */

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i]! * b[i]!;
  return sum;
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

export function sumOf(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

/** Adds `other`, times `factor`, to `total`, which it gives back. */
export function addScaled(total: Float64Array, factor: number, other: Float64Array): Float64Array {
  for (let i = 0; i < other.length; i++) total[i]! += factor * other[i]!;
  return total;
}

/** A view of row `i` of a matrix that is stored row by row. */
export function rowOf(matrix: Float64Array, i: number, numCols: number): Float64Array {
  return matrix.subarray(i * numCols, (i + 1) * numCols);
}
