/** Expressions as the user wrote them, in SQL or with columns. Nothing in them is resolved yet. */
import type { Position } from '../../../common/sql/errors.ts';
import type { UserAggregate, UserScalar } from '../../../common/sql/fragment.ts';
import type { SqlType } from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';
import type { Relation } from './relation.ts';

export interface SortTerm {
  term: Term;
  ascending: boolean;
  nullsFirst: boolean;
}

/** An offset is negative before the current row. */
export type FrameBound<Offset> =
  'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' | Offset;

export interface WindowSpec {
  partitionBy: Term[];
  orderBy: SortTerm[];
  /** `n PRECEDING` is the call `negative(n)`. */
  frame?: { unit: 'rows' | 'range'; start: FrameBound<Term>; end: FrameBound<Term> };
}

/**
 * A function or an operator. Operators go by their symbols (`+ - * / % div & | ^ ~ << >> >>> = <=>
 * < <= > >=`) or by `and`, `or`, `not`, `negative`, `positive`, `isnull`, `isnotnull`, `between`,
 * `in` (the value, then the list), `like`, `ilike`, `rlike` and `when` (conditions and results in
 * turn, then perhaps the default). `and` and `or` take any number of operands.
 */
export interface CallTerm {
  kind: 'call';
  position?: Position;
  name: string;
  args: Term[];
  named?: [name: string, value: Term][];
  distinct?: boolean;
  ignoreNulls?: boolean;
  filter?: Term;
  withinGroup?: SortTerm[];
  over?: WindowSpec;
  /** A user's function that is called directly, and not by a registered name. */
  udf?: UserScalar | UserAggregate;
}

export type Term = { position?: Position } & (
  | { kind: 'literal'; value: Value; type: SqlType }
  /** Such as `TIMESTAMP '2020-01-01'`, whose value depends on the session's time zone. */
  | { kind: 'typedText'; text: string; type: SqlType }
  /** `from` is the DataFrame's plan, for a column that was taken from one. */
  | { kind: 'column'; name: string[]; from?: Relation }
  /** `*`, `t.*` or `struct.*`. With `pattern`, the columns whose whole names match. */
  | { kind: 'star'; qualifier: string[]; except?: string[][]; pattern?: string; from?: Relation }
  /** A column of the input by its place, from 0, which serves where names repeat. */
  | { kind: 'ordinal'; index: number }
  /** Only a generator takes several names. */
  | { kind: 'alias'; term: Term; names: string[]; metadata?: Record<string, unknown> }
  | CallTerm
  | { kind: 'cast'; term: Term; type: SqlType; mode?: 'try' | 'ansi' }
  /** `a.b` or `a[b]`, of a struct, an array or a map. */
  | { kind: 'extract'; term: Term; key: Term }
  /** Sets a field of a struct, or without `value` drops it. */
  | { kind: 'withField'; term: Term; path: string[]; value?: Term }
  | { kind: 'lambda'; variables: string[]; body: Term }
  | { kind: 'subquery'; form: 'scalar' | 'exists'; query: Relation }
  | { kind: 'subquery'; form: 'in'; query: Relation; values: Term[] }
);

export const literalTerm = (value: Value, type: SqlType): Term => ({
  kind: 'literal',
  value,
  type,
});

export const columnTerm = (...name: string[]): Term => ({ kind: 'column', name });

export const callTerm = (name: string, ...args: Term[]): CallTerm => ({ kind: 'call', name, args });

export const aliasTerm = (term: Term, name: string): Term => ({
  kind: 'alias',
  term,
  names: [name],
});

export const STAR: Term = { kind: 'star', qualifier: [] };

export function withoutAlias(term: Term): Term {
  return term.kind === 'alias' ? withoutAlias(term.term) : term;
}
