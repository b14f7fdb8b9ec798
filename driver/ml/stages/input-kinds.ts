/** What a stage can ask of a column, and the same for a value of a plain object. */
import { DenseVector, SparseVector, Vector } from '../../../common/linalg/index.ts';
import type { Column } from '../../index.ts';
import {
  ArrayType,
  BooleanType,
  type DataType,
  Decimal,
  StringType,
  VectorUDT,
} from '../../sql/api/types/index.ts';

export interface InputKind<T> {
  /** It completes "needs …" in an error. */
  expected: string;
  accepts(type: DataType): boolean;
  /** Makes the column's values ones that `read` takes. */
  cast?(column: Column): Column;
  /** Gives `undefined` for a value of another kind. It runs on executors too. */
  read(value: unknown): T | undefined;
}

export const isNumeric = (type: DataType) =>
  /^(tinyint|smallint|int|bigint|float|double|decimal\(.*)$/.test(type.simpleString());

export const isFloating = (type: DataType | undefined) =>
  /^(float|double)$/.test(type?.simpleString() ?? '');

const isArrayOf = (type: DataType, test: (element: DataType) => boolean) =>
  type instanceof ArrayType && test(type.elementType);

function readNumber(value: unknown): number | undefined {
  if (typeof value === 'number') return value;
  return typeof value === 'bigint' || value instanceof Decimal ? Number(value) : undefined;
}

/** A vector may also come as what `JSON.stringify` makes of one. */
function readVector(value: unknown): Vector | undefined {
  if (value instanceof Vector) return value;
  if (value instanceof Float64Array || value instanceof Float32Array) return new DenseVector(value);
  if (Array.isArray(value)) {
    return value.every((it) => typeof it === 'number') ? new DenseVector(value) : undefined;
  }
  const { size, indices, values } = value as Partial<SparseVector>;
  return size !== undefined && indices && values
    ? new SparseVector(size, indices, values)
    : undefined;
}

export const NUMBER: InputKind<number> = {
  expected: 'a number',
  accepts: isNumeric,
  cast: (column) => column.cast('double'),
  read: readNumber,
};

/** A number of any type, as it is. */
export const EXACT_NUMBER: InputKind<unknown> = {
  expected: 'a number',
  accepts: isNumeric,
  read: (value) => (readNumber(value) === undefined ? undefined : value),
};

export const VECTOR: InputKind<Vector> = {
  expected: 'a vector or an array of doubles',
  accepts: (type) => type instanceof VectorUDT || isArrayOf(type, isFloating),
  read: readVector,
};

export const BOOLEAN: InputKind<boolean> = {
  expected: 'a boolean',
  accepts: (type) => type === BooleanType,
  read: (value) => (typeof value === 'boolean' ? value : undefined),
};

export const STRING: InputKind<string> = {
  expected: 'a string',
  accepts: (type) => type === StringType,
  read: (value) => (typeof value === 'string' ? value : undefined),
};

export const STRINGS: InputKind<(string | null)[]> = {
  expected: 'an array of strings',
  accepts: (type) => isArrayOf(type, STRING.accepts),
  read: (value) =>
    Array.isArray(value) && value.every((it) => typeof it === 'string' || it === null)
      ? value
      : undefined,
};

export const TERMS: InputKind<unknown[]> = {
  expected: 'an array of strings, integers, floats or booleans',
  accepts: (type) =>
    isArrayOf(type, (it) => /^(string|boolean|\w*int|float|double)$/.test(it.simpleString())),
  read: (value) => (Array.isArray(value) ? value : undefined),
};

/** A category. A DataFrame's numbers come as their text, and a plain object's as they are. */
export const LABEL: InputKind<string | number> = {
  expected: 'a string or a number',
  accepts: (type) => type === StringType || isNumeric(type),
  cast: (column) => column.cast('string'),
  read(value) {
    if (typeof value === 'string' || typeof value === 'number') return value;
    return typeof value === 'bigint' || value instanceof Decimal ? String(value) : undefined;
  },
};

/** A boolean is 0 or 1. */
export const FEATURES: InputKind<number | Vector> = {
  expected: 'a number, a boolean or a vector',
  accepts: (type) => isNumeric(type) || type === BooleanType || type instanceof VectorUDT,
  read: (value) =>
    typeof value === 'boolean' ? Number(value) : (readNumber(value) ?? readVector(value)),
};
