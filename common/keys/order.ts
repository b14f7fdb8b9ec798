import type { Decimal } from '../sql/external/decimal.ts';
import { checkDepth, classNameOfKey, isUnordered, membersOf, Rank, rankOf } from './structure.ts';

export type Comparator<T> = (a: T, b: T) => number;

/**
 * The default order, which is total: numbers by value with NaN last, strings by UTF-16 unit as in
 * Java, arrays element by element, objects by their properties in name order, and null first.
 */
export function compareKeys(a: unknown, b: unknown): number {
  if (typeof a === 'number' && typeof b === 'number') return compareNumbers(a, b);
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  return compareNested(a, b, 0);
}

/** Equality by value. NaN equals itself and 0 equals -0, as in a `Map`; 1 and 1n differ. */
export function keysEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return Object.is(a, b);
  return compareNested(a, b, 0) === 0;
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : a === b ? 0 : 1;
}

function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  if (a > b) return 1;
  const byNaN = Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return byNaN || Number(typeof a === 'bigint') - Number(typeof b === 'bigint');
}

function compareNested(a: unknown, b: unknown, depth: number): number {
  if (a === b) return 0;
  const rank = rankOf(a);
  const byRank = rank - rankOf(b);
  if (byRank !== 0) return byRank;
  switch (rank) {
    case Rank.number:
      return compareNumbers(a as number, b as number);
    case Rank.boolean:
    case Rank.date:
      return compareNumbers(Number(a), Number(b));
    case Rank.string:
    case Rank.text:
      return compareText(String(a), String(b));
    case Rank.decimal:
      return (a as Decimal).compare(b as Decimal);
    case Rank.object:
      return compareText(classNameOfKey(a), classNameOfKey(b)) || compareMembers(a, b, rank, depth);
    default:
      return compareMembers(a, b, rank, depth);
  }
}

function compareMembers(a: unknown, b: unknown, rank: Rank, depth: number): number {
  checkDepth(depth);
  const left = orderedMembers(a, rank, depth);
  const right = orderedMembers(b, rank, depth);
  for (let i = 0; i < left.length && i < right.length; i++) {
    const order = compareNested(left[i], right[i], depth + 1);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

function orderedMembers(key: unknown, rank: Rank, depth: number): ArrayLike<unknown> {
  const members = membersOf(key, rank);
  if (!isUnordered(rank)) return members;
  return (members as unknown[]).sort((a, b) => compareNested(a, b, depth + 1));
}
