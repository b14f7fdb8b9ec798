/** Spares an aggregate the groups that the other side of its join will never ask for. */
import type { Environment } from '../../../common/sql/environment.ts';
import { callOf, conjunction } from '../plan/bind.ts';
import { containsKind, type Expression, isVolatile } from '../plan/expression.ts';
import { node, type Plan } from '../plan/plan.ts';
import { expressionsOf, idsOf, nodesOf, readsOnly } from '../plan/traversal.ts';
import { estimate, keptShare } from './estimates.ts';

/** The source of the keys is read a second time, so it must be this much smaller than the rows. */
const SMALLER = 4;

/** A side that has lost this much to filters is worth filtering the other with. */
export const SELECTIVE = 0.5;

/** At least those of `rows` whose key equals that of a row of `outer`. */
export function withWantedKeys(
  rows: Plan,
  outer: Plan,
  keys: [outer: Expression, own: Expression][],
  env: Environment,
): Plan {
  const outerKeys = keys.map(([key]) => key);
  const source = sourceOf(outerKeys, outer, estimate(rows).unfiltered / SMALLER);
  if (!source || keptShare(estimate(source)) >= SELECTIVE || !isRepeatable(source)) return rows;
  const matches = keys.map(([wanted, own]) => callOf(env, '=', own, wanted));
  return node({ kind: 'join', type: 'semi', condition: conjunction(env, matches) }, rows, source);
}

/** The highest part of a plan that is small enough, and that all values of the keys come from. */
function sourceOf(keys: Expression[], plan: Plan, mostRows: number): Plan | undefined {
  if (estimate(plan).unfiltered <= mostRows) return plan;
  // Above an outer join, a key such as `coalesce(a, 0)` has values that it has nowhere below.
  if (!isPlain(plan) || keys.some(({ kind }) => kind !== 'attribute')) return undefined;
  const input = plan.inputs.find(({ output }) =>
    keys.every((key) => readsOnly(key, idsOf(output))),
  );
  return input && sourceOf(keys, input, mostRows);
}

const isPlain = ({ kind }: Plan) => ['scan', 'filter', 'project', 'join'].includes(kind);

/** Whether it gives the same rows a second time, and calls none of the user's functions for them. */
function isRepeatable(plan: Plan): boolean {
  const nodes = nodesOf(plan);
  const isFromRdd = nodes.some((part) => part.kind === 'scan' && part.origin.kind === 'rdd');
  const values = nodes.flatMap(expressionsOf);
  return (
    nodes.every(isPlain) &&
    !isFromRdd &&
    !values.some((value) => isVolatile(value) || containsKind(value, 'udf'))
  );
}
