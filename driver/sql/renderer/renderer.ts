import type { Environment } from '../../../common/sql/environment.ts';
import type { Fragment } from '../../../common/sql/fragment.ts';
import type { Expression } from '../plan/expression.ts';
import type { Plan } from '../plan/plan.ts';
import { nodesOf } from '../plan/traversal.ts';
import { columnOf } from './expressions.ts';
import { type FeedUse, listOf, PlanRenderer } from './plans.ts';

export interface Rendered extends Pick<Fragment, 'sql' | 'optimisticSql' | 'callbacks'> {
  feeds: FeedUse[];
}

/** The SQL that computes `values` for each row of a plan whose leaves are all feeds. */
export function renderFragment(plan: Plan, values: Expression[], env: Environment): Rendered {
  const write = (renderer: PlanRenderer) => {
    const rows = renderer.render(plan);
    const columns = values.map(
      (value, i) =>
        `${value.kind === 'attribute' ? columnOf(value) : renderer.expressions.render(value)} AS c${i}`,
    );
    return `SELECT ${listOf(columns)} FROM (${rows})`;
  };
  const exact = new PlanRenderer(env, false);
  const sql = write(exact);
  const { callbacks } = exact.expressions;
  const rendered = { sql, callbacks, feeds: exact.feeds };
  // A second run must repeat nothing: neither rows of a union's first side, nor calls of the user's.
  const mayRerun =
    callbacks.length === 0 && !nodesOf(plan).some(({ kind }) => kind === 'setOperation');
  return exact.hasNarrowDecimals && mayRerun
    ? { ...rendered, optimisticSql: write(new PlanRenderer(env, true)) }
    : rendered;
}
