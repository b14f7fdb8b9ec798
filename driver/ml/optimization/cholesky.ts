/** Linear systems whose matrix is symmetric and positive definite. */
import { dot, rowOf } from './arrays.ts';

/** Row `i` of a lower triangular matrix has `i + 1` values. */
export type Triangle = Float64Array[];

/** A pivot that keeps less than this share of its diagonal value is rounding error. */
const SINGULAR = 1e-12;

/** Gives `L` with `L Lᵀ = matrix`, or nothing if a column depends on the others. */
export function factorize(matrix: Float64Array, size: number): Triangle | undefined {
  const lower: Triangle = [];
  for (let i = 0; i < size; i++) {
    const row = rowOf(matrix, i, size).slice(0, i + 1);
    const solved = substituteForwards(lower, row.subarray(0, i));
    const pivot = row[i]! - dot(solved, solved);
    if (!(pivot > SINGULAR * row[i]!)) return undefined;
    row[i] = Math.sqrt(pivot);
    lower.push(row);
  }
  return lower;
}

/** The `x` with `L Lᵀ x = b`. */
export function solve(lower: Triangle, b: Float64Array): Float64Array {
  const x = substituteForwards(lower, b.slice());
  for (let i = x.length - 1; i >= 0; i--) {
    const row = lower[i]!;
    x[i]! /= row[i]!;
    for (let j = 0; j < i; j++) x[j]! -= row[j]! * x[i]!;
  }
  return x;
}

/** `bᵀ (L Lᵀ)⁻¹ b` */
export function inverseForm(lower: Triangle, b: Float64Array): number {
  const half = substituteForwards(lower, b.slice());
  return dot(half, half);
}

/** Replaces `b` with the `x` of `L x = b`. Leading zeros stay, and cost nothing. */
function substituteForwards(lower: Triangle, b: Float64Array): Float64Array {
  const first = b.findIndex((value) => value !== 0);
  for (let i = first; i >= 0 && i < b.length; i++) {
    const row = lower[i]!;
    let rest = b[i]!;
    for (let j = first; j < i; j++) rest -= row[j]! * b[j]!;
    b[i] = rest / row[i]!;
  }
  return b;
}
