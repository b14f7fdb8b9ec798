import { inspect, types } from 'node:util';
import { check, checkInteger } from '../arguments.ts';
import { PermanentError } from '../errors.ts';
import { doubleText } from '../sql/casts/number-text.ts';

/** Numbers in an array or a typed array. */
export type Numbers = ArrayLike<number> & Iterable<number>;

/** A vector's positions are 32-bit integers. */
export const MAX_VECTOR_SIZE = 2 ** 31 - 1;

/** A vector of doubles, as a `vector` column gives and takes it. Do not change one that is in use. */
export abstract class Vector {
  abstract readonly size: number;
  /** The elements that are stored: all of a dense vector's, and those at a sparse one's `indices`. */
  abstract readonly values: Float64Array;

  /** The element at a position. */
  abstract get(index: number): number;

  /** Every element. Of a dense vector, this is `values` itself. */
  abstract toArray(): Float64Array;

  /** Calls `f` for each stored element, in order. */
  abstract foreachActive(f: (index: number, value: number) => void): void;

  abstract copy(): Vector;

  get numActives(): number {
    return this.values.length;
  }

  get numNonzeros(): number {
    let count = 0;
    for (const value of this.values) if (value !== 0) count++;
    return count;
  }

  toDense(): DenseVector {
    return new DenseVector(this.toArray());
  }

  /** Without its zeros. */
  toSparse(): SparseVector {
    const indices = new Int32Array(this.numNonzeros);
    const values = new Float64Array(indices.length);
    let next = 0;
    this.foreachActive((index, value) => {
      if (value === 0) return;
      indices[next] = index;
      values[next++] = value;
    });
    return new SparseVector(this.size, indices, values);
  }

  /** Dense or sparse, whichever takes less room. */
  compressed(): Vector {
    return isSmallerSparse(this.size, this.numNonzeros) ? this.toSparse() : this.toDense();
  }

  /** The position of the first greatest element, or -1 if there are none. */
  argmax(): number {
    return argmax(this.toArray());
  }

  dot(other: Vector): number {
    checkSameSize(this, other);
    if (this instanceof DenseVector && other instanceof SparseVector) return other.dot(this);
    let sum = 0;
    this.foreachActive((index, value) => (sum += value * other.get(index)));
    return sum;
  }

  /** Whether the elements are equal, however they are stored. NaN equals NaN. */
  equals(other: unknown): boolean {
    if (!(other instanceof Vector) || other.size !== this.size) return false;
    const [a, b] = [this.toSparse(), other.toSparse()];
    return (
      a.numActives === b.numActives &&
      a.indices.every((index, i) => index === b.indices[i] && Object.is(a.values[i], b.values[i]))
    );
  }

  [inspect.custom](): string {
    return `${this.constructor.name}${this}`;
  }
}

export class DenseVector extends Vector {
  readonly values: Float64Array;

  /** A `Float64Array` is kept, and anything else is copied. */
  constructor(values: Numbers) {
    super();
    this.values = asDoubles("A vector's values", values);
  }

  get size(): number {
    return this.values.length;
  }

  get(index: number): number {
    return this.values[checkIndex(index, this.size)]!;
  }

  toArray(): Float64Array {
    return this.values;
  }

  foreachActive(f: (index: number, value: number) => void): void {
    for (let i = 0; i < this.values.length; i++) f(i, this.values[i]!);
  }

  copy(): DenseVector {
    return new DenseVector(this.values.slice());
  }

  /** Such as `[1.0,0.0,3.0]`. */
  override toString(): string {
    return `[${Array.from(this.values, doubleText)}]`;
  }

  toJSON(): number[] {
    return Array.from(this.values);
  }
}

export class SparseVector extends Vector {
  readonly size: number;
  /** The positions of `values`, in increasing order. Every other element is zero. */
  readonly indices: Int32Array;
  readonly values: Float64Array;

  /** An `Int32Array` and a `Float64Array` are kept, and anything else is copied. */
  constructor(size: number, indices: Numbers, values: Numbers) {
    super();
    this.size = checkInteger("A vector's size", size, 0);
    check(size <= MAX_VECTOR_SIZE, "A vector's size", size, `at most ${MAX_VECTOR_SIZE}`);
    this.values = asDoubles("A vector's values", values);
    if (indices?.length !== values.length || !areIncreasing(indices, size)) {
      const expected = `${values.length} increasing integers from 0 to below ${size}, one for each value`;
      check(false, "A sparse vector's indices", indices, expected);
    }
    this.indices = types.isInt32Array(indices) ? indices : new Int32Array(indices);
  }

  get(index: number): number {
    checkIndex(index, this.size);
    let [low, high] = [0, this.indices.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.indices[middle]! < index) low = middle + 1;
      else high = middle;
    }
    return this.indices[low] === index ? this.values[low]! : 0;
  }

  toArray(): Float64Array {
    const all = new Float64Array(this.size);
    for (let i = 0; i < this.indices.length; i++) all[this.indices[i]!] = this.values[i]!;
    return all;
  }

  foreachActive(f: (index: number, value: number) => void): void {
    for (let i = 0; i < this.indices.length; i++) f(this.indices[i]!, this.values[i]!);
  }

  copy(): SparseVector {
    return new SparseVector(this.size, this.indices.slice(), this.values.slice());
  }

  /** Such as `(3,[0,2],[1.0,3.0])`. */
  override toString(): string {
    return `(${this.size},[${this.indices.join()}],[${Array.from(this.values, doubleText)}])`;
  }

  toJSON(): { size: number; indices: number[]; values: number[] } {
    return { size: this.size, indices: Array.from(this.indices), values: Array.from(this.values) };
  }
}

/** By the bytes that each takes in Spark, so that a result prints and is stored as it is there. */
export function isSmallerSparse(size: number, nonzeros: number): boolean {
  return 12 * nonzeros + 28 < 8 * size + 12;
}

/** The position of the first greatest number, or -1 if there are none. */
export function argmax(values: ArrayLike<number>): number {
  let best = values.length > 0 ? 0 : -1;
  for (let i = 1; i < values.length; i++) if (values[i]! > values[best]!) best = i;
  return best;
}

export function asDoubles(name: string, values: Numbers): Float64Array {
  if (values instanceof Float64Array) return values;
  const isValid = Array.isArray(values)
    ? values.findIndex((value) => typeof value !== 'number') < 0
    : types.isTypedArray(values) && typeof values[0] !== 'bigint';
  check(isValid, name, values, 'an array of numbers');
  return new Float64Array(values);
}

export function checkSameSize(a: Vector, b: Vector): void {
  if (a.size === b.size) return;
  throw new PermanentError(
    `The vectors have the sizes ${a.size} and ${b.size}, but need one size.`,
  );
}

export function checkIndex(index: number, size: number): number {
  if (!(Number.isInteger(index) && index >= 0 && index < size)) {
    check(false, 'An index', index, `an integer from 0 to below ${size}`);
  }
  return index;
}

function areIncreasing(indices: Numbers, size: number): boolean {
  let previous = -1;
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i]!;
    if (!Number.isInteger(index) || index <= previous) return false;
    previous = index;
  }
  return previous < size;
}
