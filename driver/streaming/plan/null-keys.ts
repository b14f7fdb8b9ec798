import type { Environment } from '../../../common/sql/environment.ts';
import { conjunctsOf } from '../../sql/optimizer/conditions.ts';
import { callOf, conjunction } from '../../sql/plan/bind.ts';
import { type Attribute, calledName, type Expression } from '../../sql/plan/expression.ts';
import { filter, node, type Plan, uniqueById } from '../../sql/plan/plan.ts';
import { readsStream } from '../../sql/plan/streams.ts';
import { idsOf } from '../../sql/plan/traversal.ts';

const NULL_FOR_NULL = new Set(['=', '<', '<=', '>', '>=', '+', '-', 'between']);

/** The sides of each kind of join whose rows count only if they match. */
const MUST_MATCH = { inner: [0, 1], semi: [0, 1], left: [1], anti: [1], right: [0], full: [] };

/**
 * Filters out a stream's rows that a null keeps from ever matching in a join. They would fill its
 * state, and as in Spark they must not move the watermark.
 */
export function withoutNullKeys(plan: Plan, env: Environment): Plan {
  if (!readsStream(plan) || plan.kind === 'scan') return plan;
  const inputs = plan.inputs.map((input) => withoutNullKeys(input, env));
  if (plan.kind !== 'join') return node(plan, ...inputs);
  const needed = uniqueById(conjunctsOf(plan.condition, env).flatMap(neededBy));
  for (const side of MUST_MATCH[plan.type].filter((each) => readsStream(inputs[each]!))) {
    const ids = idsOf(inputs[side]!.output);
    const tests = needed.filter(({ id }) => ids.has(id)).map((it) => callOf(env, 'isnotnull', it));
    inputs[side] = filter(inputs[side]!, conjunction(env, tests));
  }
  return node(plan, ...inputs);
}

/** The columns without which a condition cannot be true. */
function neededBy(value: Expression): Attribute[] {
  if (value.kind === 'attribute') return [value];
  const passesNulls = value.kind === 'cast' || NULL_FOR_NULL.has(calledName(value) ?? '');
  return passesNulls ? value.args.flatMap(neededBy) : [];
}
