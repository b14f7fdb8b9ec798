/**
 * DuckDB spills joins, sorts and most aggregates, but not a state that is a list or a string. Such
 * an aggregate stays within memory because no task is given more rows than it can hold.
 */
import type { Environment } from '../../../common/sql/environment.ts';
import { SqlError } from '../../../common/sql/errors.ts';
import { containsType } from '../../../common/sql/types.ts';
import { queryError } from '../execution/failure.ts';
import { estimate, estimatedBytes } from '../optimizer/estimates.ts';
import type { Plan } from '../plan/plan.ts';
import type { Stages } from './stages.ts';
import { callOf, stateTypesOf } from './states.ts';

/** A state takes several times the bytes of its values, and is copied once more as it is finished. */
const MEMORY_SHARE = 1 / 8;

/** Each row may start a group, which costs this much however small its values are. */
const LEAST_ROW_BYTES = 32;

/** What rows count for against `mostTaskBytes`. */
export const weightOf = (bytes: number, rows: number) => Math.max(bytes, rows * LEAST_ROW_BYTES);

export const estimatedWeight = (plan: Plan) => weightOf(estimatedBytes(plan), estimate(plan).rows);

/** Whether a task has found that the estimates were too low. */
export function ranOutOfMemory(error: unknown): boolean {
  const failure = queryError(error);
  return failure instanceof SqlError && failure.errorClass === 'UNABLE_TO_ACQUIRE_MEMORY';
}

/** The most input that a task of this node can take. */
export function mostTaskBytes(plan: Plan, { env, taskMemory }: Stages): number {
  return holdsItsInput(plan, env) ? taskMemory * MEMORY_SHARE : Infinity;
}

function holdsItsInput(plan: Plan, env: Environment): boolean {
  if (plan.kind !== 'aggregate') return false;
  const growing = plan.keys.length > 0 ? ['array', 'map', 'string', 'binary'] : ['array'];
  return plan.items
    .flatMap((item) => stateTypesOf(callOf(item), env))
    .some((state) => containsType(state, ({ kind }) => growing.includes(kind)));
}
