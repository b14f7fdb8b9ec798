import { check, checkInteger } from '../arguments.ts';
import { checkSameSize, DenseVector, type Numbers, SparseVector, type Vector } from './vectors.ts';

/**
 * Makes and measures vectors.
 *
 * @example
 * Vectors.dense(1, 0, 3).equals(Vectors.sparse(3, [0, 2], [1, 3])); // true
 */
export class Vectors {
  private constructor() {}

  static dense(values: Numbers): DenseVector;
  static dense(...values: number[]): DenseVector;
  static dense(...args: [Numbers] | number[]): DenseVector {
    const [first] = args;
    const isList = args.length === 1 && typeof first === 'object';
    return new DenseVector(isList ? first : (args as number[]));
  }

  /** From increasing indices and their values, or from pairs of the two in any order. */
  static sparse(size: number, indices: Numbers, values: Numbers): SparseVector;
  static sparse(size: number, entries: Iterable<readonly [number, number]>): SparseVector;
  static sparse(size: number, given: Iterable<unknown>, values?: Numbers): SparseVector {
    if (values !== undefined) return new SparseVector(size, given as Numbers, values);
    const entries = Array.from(given as Iterable<[number, number]>);
    check(entries.every(Array.isArray), "A vector's entries", given, 'pairs of index and value');
    entries.sort(([a], [b]) => a - b);
    return new SparseVector(
      size,
      entries.map(([index]) => index),
      entries.map(([, value]) => value),
    );
  }

  static zeros(size: number): DenseVector {
    return new DenseVector(new Float64Array(checkInteger("A vector's size", size, 0)));
  }

  /** The p-norm. `p` may be `Infinity`. */
  static norm({ values }: Vector, p: number): number {
    check(p >= 1, 'The p of a norm', p, '1 or more');
    if (p === Infinity) return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const total = values.reduce((sum, value) => sum + Math.abs(value) ** p, 0);
    return p === 2 ? Math.sqrt(total) : total ** (1 / p);
  }

  /** The square of the Euclidean distance. */
  static sqdist(a: Vector, b: Vector): number {
    checkSameSize(a, b);
    const differences = a instanceof DenseVector ? a.values.slice() : a.toArray();
    b.foreachActive((index, value) => (differences[index]! -= value));
    return differences.reduce((sum, difference) => sum + difference * difference, 0);
  }
}
