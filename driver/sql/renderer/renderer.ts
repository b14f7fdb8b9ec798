import type { Environment } from '../../../common/sql/environment.ts';
import type { Callback, Fragment } from '../../../common/sql/fragment.ts';
import type { Expression } from '../plan/expression.ts';
import type { Plan } from '../plan/plan.ts';
import { nodesOf } from '../plan/traversal.ts';
import { type FeedUse, listOf, type Observed, PlanRenderer } from './plans.ts';

export interface Rendered extends Pick<Fragment, 'sql' | 'optimisticSql' | 'callbacks'> {
  feeds: FeedUse[];
  observed: Observed[];
}

/**
 * The SQL that computes `values` for each row of a plan whose leaves are all feeds. With
 * `isBuffered`, no row leaves the task before the last has been computed.
 */
export function renderFragment(
  plan: Plan,
  values: Expression[],
  env: Environment,
  isBuffered: boolean,
): Rendered {
  const callbacks: Callback[] = [];
  const write = (isOptimistic: boolean) => {
    const renderer = new PlanRenderer({ env, callbacks, isOptimistic });
    const { expressions, feeds, observed } = renderer;
    expressions.mayRerun = isBuffered;
    const rows = renderer.render(plan);
    const columns = values.map((value, i) => `${expressions.render(value)} AS c${i}`);
    return {
      sql: `SELECT ${listOf(columns)} FROM (${rows})`,
      feeds,
      observed,
      hasOptimism: expressions.hasOptimism,
    };
  };
  const { sql, feeds, observed, hasOptimism } = write(false);
  // A second run must repeat neither the calls of a user's function, nor the rows of a union's first side.
  const repeats =
    callbacks.some((callback) => 'udf' in callback) ||
    (!isBuffered && nodesOf(plan).some(({ kind }) => kind === 'setOperation'));
  return {
    sql,
    optimisticSql: hasOptimism && !repeats ? write(true).sql : undefined,
    callbacks,
    feeds,
    observed,
  };
}
