/** Vectors between the struct that stores them and the objects of the public API. */
import { DenseVector, SparseVector, Vector } from '../../linalg/vectors.ts';
import type { Value } from '../values.ts';

export const SPARSE = 0;
export const DENSE = 1;

export type StoredVector = [
  type: number,
  size: number | null,
  indices: number[] | null,
  values: number[],
];

export const denseStored = (values: number[]): StoredVector => [DENSE, null, null, values];

export function vectorOf([type, size, indices, values]: StoredVector): Vector {
  const doubles = new Float64Array(values);
  return type === DENSE ? new DenseVector(doubles) : new SparseVector(size!, indices!, doubles);
}

export function storedVector(value: unknown): Value | undefined {
  if (value instanceof SparseVector) {
    return [SPARSE, value.size, listOf(value.indices), listOf(value.values)];
  }
  return value instanceof Vector ? denseStored(listOf(value.values)) : undefined;
}

/** Many times quicker than `Array.from`, which iterates. */
function listOf(numbers: Int32Array | Float64Array): number[] {
  const list = new Array<number>(numbers.length);
  for (let i = 0; i < numbers.length; i++) list[i] = numbers[i]!;
  return list;
}
