/** What SQL statements have defined in a session. */
import type { Field, SqlType } from '../../../common/sql/types.ts';
import type { Expression } from './expression.ts';
import type { Relation } from './relation.ts';
import type { Term } from './syntax.ts';

/** Each assignment makes a new one, so a query keeps the value that it was written with. */
export interface Variable {
  name: string;
  /** What `DEFAULT` gives it. */
  initial: Term;
  /** A literal. It is absent until the statement that computes it has run. */
  value?: Expression;
}

export interface RoutineParameter {
  name: string;
  type: SqlType;
  default?: Term;
}

/** A function that is written in SQL. Without `returns`, it gives what its body gives. */
export type Routine = { name: string; parameters: RoutineParameter[]; calls: string[] } & (
  | { kind: 'scalar'; body: Term; returns?: SqlType }
  | { kind: 'table'; body: Relation; returns?: Field[] }
);

/** By their names in lower case. It is replaced, and never changed. */
export interface Definitions {
  variables: ReadonlyMap<string, Variable>;
  routines: ReadonlyMap<string, Routine>;
}

export const NO_DEFINITIONS: Definitions = { variables: new Map(), routines: new Map() };

/** The key of `x`, `session.x` or `system.session.x`, if the name has such a form. */
export function variableKey(name: string[]): string | undefined {
  const qualifier = name.slice(0, -1).join('.').toLowerCase();
  return ['', 'session', 'system.session'].includes(qualifier)
    ? name.at(-1)!.toLowerCase()
    : undefined;
}

/** For a stored view, which means the same in every session. */
export function withoutDefinitions(input: Relation): Relation {
  return { kind: 'withDefinitions', definitions: NO_DEFINITIONS, input };
}
