import { types } from 'node:util';
import { preview } from '../../arguments.ts';
import { AnalysisException } from '../errors.ts';
import {
  arrayOf,
  BIGINT,
  BINARY,
  BOOLEAN,
  decimalOf,
  DOUBLE,
  type Field,
  fieldOf,
  mapOf,
  MAX_PRECISION,
  quoteName,
  sameType,
  type SqlType,
  STRING,
  structOf,
  TIMESTAMP,
  typeSql,
  VOID,
} from '../types.ts';
import { Decimal } from './decimal.ts';

const MAX_DEPTH = 100;
const INFERRED_DECIMAL = decimalOf(MAX_PRECISION, 18);

/** A plain object, or an instance of the user's own class. */
export function isStructLike(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]' && !(value instanceof Decimal);
}

/** The type of a value of the public API. A whole number is a `bigint`, and null is `void`. */
export function inferType(value: unknown): SqlType {
  return infer(value, 0);
}

function infer(value: unknown, depth: number): SqlType {
  if (value === null || value === undefined) return VOID;
  switch (typeof value) {
    case 'boolean':
      return BOOLEAN;
    case 'string':
      return STRING;
    case 'number':
      return Number.isSafeInteger(value) ? BIGINT : DOUBLE;
    case 'bigint':
      return BigInt.asIntN(64, value) === value ? BIGINT : decimalOf(MAX_PRECISION, 0);
  }
  if (value instanceof Decimal) return INFERRED_DECIMAL;
  if (types.isDate(value)) return TIMESTAMP;
  if (types.isUint8Array(value)) return BINARY;
  if (depth > MAX_DEPTH) throw cannotInfer('A value is nested too deeply, or refers to itself.');
  if (types.isFloat32Array(value) || types.isFloat64Array(value)) return arrayOf(DOUBLE);
  if (Array.isArray(value) || types.isTypedArray(value) || types.isSet(value)) {
    return arrayOf(inferAll(value, depth + 1));
  }
  if (types.isMap(value)) {
    return mapOf(inferAll(value.keys(), depth + 1), inferAll(value.values(), depth + 1));
  }
  if (!isStructLike(value)) throw cannotInfer(`No SQL type holds ${preview(value)}.`);
  const entries = Object.entries(value);
  return structOf(entries.map(([name, field]) => fieldOf(name, infer(field, depth + 1))));
}

function inferAll(values: Iterable<unknown>, depth: number): SqlType {
  let type = VOID;
  for (const value of values) type = mergeInferred(type, infer(value, depth));
  return type;
}

function cannotInfer(reason: string): Error {
  return new AnalysisException('CANNOT_INFER_TYPE_FOR_FIELD', `${reason} Give plain data.`);
}

/** The type that holds the values of two inferred types. Structs get the fields of both. */
export function mergeInferred(a: SqlType, b: SqlType): SqlType {
  return merge(a, b, []);
}

/** Each holds the values of those before it. */
const NUMBER_KINDS: SqlType['kind'][] = ['bigint', 'decimal', 'double'];

function merge(a: SqlType, b: SqlType, path: string[]): SqlType {
  if (a === b || b.kind === 'void') return a;
  if (a.kind === 'void') return b;
  if (a.kind === 'array' && b.kind === 'array') return arrayOf(merge(a.element, b.element, path));
  if (a.kind === 'map' && b.kind === 'map') {
    return mapOf(merge(a.key, b.key, path), merge(a.value, b.value, path));
  }
  if (a.kind === 'struct' && b.kind === 'struct') {
    return structOf(mergeFields(a.fields, b.fields, path));
  }
  if (a.kind === 'decimal' && b.kind === 'decimal') return a.scale > b.scale ? a : b;
  if (sameType(a, b)) return a;
  const [left, right] = [NUMBER_KINDS.indexOf(a.kind), NUMBER_KINDS.indexOf(b.kind)];
  if (left >= 0 && right >= 0) return left > right ? a : b;
  const subject = path.length > 0 ? ` of ${path.map(quoteName).join('.')}` : '';
  throw new AnalysisException(
    'CANNOT_MERGE_TYPE',
    `Some values${subject} are ${typeSql(a)} and others ${typeSql(b)}. Give them one type.`,
  );
}

function mergeFields(left: Field[], right: Field[], path: string[]): Field[] {
  const merged = new Map(left.map((field) => [field.name, field.type]));
  for (const { name, type } of right) {
    merged.set(name, merge(merged.get(name) ?? VOID, type, [...path, name]));
  }
  return Array.from(merged, ([name, type]) => fieldOf(name, type));
}
