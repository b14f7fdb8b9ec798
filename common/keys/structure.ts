/** How equality, hashing and order all see a key that is not a primitive. */
import { types } from 'node:util';
import { PermanentError } from '../errors.ts';
import { MAX_NESTING } from '../records/columns.ts';
import { Decimal } from '../sql/external/decimal.ts';

/** In the order in which keys of different kinds sort. */
export const Rank = {
  undefined: 0,
  null: 1,
  boolean: 2,
  number: 3,
  string: 4,
  date: 5,
  sequence: 6,
  typedArray: 7,
  set: 8,
  map: 9,
  text: 10,
  object: 11,
  decimal: 12,
} as const;

export type Rank = (typeof Rank)[keyof typeof Rank];

export function rankOf(key: unknown): Rank {
  if (typeof key === 'number' || typeof key === 'bigint') return Rank.number;
  if (typeof key === 'string') return Rank.string;
  if (Array.isArray(key)) return Rank.sequence;
  if (key === null) return Rank.null;
  if (key === undefined) return Rank.undefined;
  if (typeof key === 'boolean') return Rank.boolean;
  if (typeof key !== 'object') throw notAKey(`a ${typeof key}`);
  if (Object.getPrototypeOf(key) === Object.prototype) return Rank.object;
  if (types.isDate(key)) return Rank.date;
  if (types.isTypedArray(key) || types.isArrayBuffer(key)) return Rank.typedArray;
  if (types.isSet(key)) return Rank.set;
  if (types.isMap(key)) return Rank.map;
  if (types.isRegExp(key) || types.isNativeError(key) || key instanceof URL) return Rank.text;
  if (key instanceof Decimal) return Rank.decimal;
  if (types.isPromise(key)) throw notAKey('a Promise');
  return Rank.object;
}

/** The members of a key that holds others. Sets, maps and objects give theirs in no set order. */
export function membersOf(key: unknown, rank: Rank): ArrayLike<unknown> {
  if (rank === Rank.set || rank === Rank.map) return [...(key as Iterable<unknown>)];
  if (rank === Rank.object) return Object.entries(key as object);
  return types.isArrayBuffer(key) ? new Uint8Array(key) : (key as ArrayLike<unknown>);
}

export function isUnordered(rank: Rank): boolean {
  return rank === Rank.set || rank === Rank.map || rank === Rank.object;
}

/** Keys of different classes differ, whatever their fields. */
export function classNameOfKey(key: unknown): string {
  return Object.getPrototypeOf(key)?.constructor?.name ?? 'Object';
}

export function checkDepth(depth: number): void {
  if (depth > 2 * MAX_NESTING) throw notAKey('nested too deeply, or refers to itself');
}

function notAKey(what: string): Error {
  return new PermanentError(`A key is ${what}. Keys compare by value, so they must be plain data.`);
}
