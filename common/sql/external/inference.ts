/** What kind of value the public API has been given. */
import { types } from 'node:util';
import { preview } from '../../arguments.ts';
import { Vector } from '../../linalg/vectors.ts';
import { AnalysisException } from '../errors.ts';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  decimalOf,
  DOUBLE,
  MAX_PRECISION,
  type SqlType,
  STRING,
  TIMESTAMP,
  VECTOR,
  VOID,
} from '../types.ts';
import { Decimal } from './decimal.ts';

const WIDE_INTEGER = decimalOf(MAX_PRECISION, 0);
const INFERRED_DECIMAL = decimalOf(MAX_PRECISION, 18);

/** A plain object, or an instance of the user's own class. */
export function isStructLike(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  if (Object.getPrototypeOf(value) === Object.prototype) return true;
  if (value instanceof Decimal || value instanceof Vector) return false;
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || types.isTypedArray(value) || types.isSet(value);
}

/** A whole number is a `bigint`, and null is `void`. An object, a list or a `Map` has no such type. */
export function scalarType(value: unknown): SqlType | undefined {
  if (typeof value === 'string') return STRING;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BIGINT : DOUBLE;
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? BIGINT : WIDE_INTEGER;
  if (value === null || value === undefined) return VOID;
  if (Array.isArray(value) || isStructLike(value)) return undefined;
  if (value instanceof Decimal) return INFERRED_DECIMAL;
  if (value instanceof Vector) return VECTOR;
  if (types.isDate(value)) return TIMESTAMP;
  if (types.isUint8Array(value)) return BINARY;
  if (isList(value) || types.isMap(value)) return undefined;
  const fix = types.isPromise(value) ? 'Await it first.' : 'Give plain data.';
  throw cannotInfer(`No SQL type holds ${preview(value)}. ${fix}`);
}

export function cannotInfer(detail: string): Error {
  return new AnalysisException('CANNOT_INFER_TYPE_FOR_FIELD', detail);
}
