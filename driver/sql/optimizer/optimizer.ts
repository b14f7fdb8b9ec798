import type { Environment } from '../../../common/sql/environment.ts';
import type { Projected } from '../plan/plan.ts';
import { separateAsyncCalls } from './async-calls.ts';
import { decorrelate } from './decorrelate.ts';
import { orderJoins } from './join-order.ts';
import { prune } from './prune.ts';
import { pushDown } from './push-down.ts';

/** For one fragment, DuckDB is left to unnest subqueries and order joins, since it knows more. */
export function optimize(
  { plan, columns }: Projected,
  env: Environment,
  goal: 'oneFragment' | 'exchanges',
): Projected {
  let optimized = pushDown(plan, [], env);
  if (goal === 'exchanges') optimized = decorrelate(orderJoins(optimized, env), env);
  return { plan: prune(separateAsyncCalls(optimized), columns), columns };
}
