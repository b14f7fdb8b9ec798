import type { Environment } from '../../../common/sql/environment.ts';
import type { PlanNode } from '../../events/events.ts';
import type { Lineage } from '../../rdd/lineage/lineage.ts';
import { describe } from '../execution/explain.ts';
import type { Plan } from '../plan/plan.ts';
import { expressionsOf, subqueriesIn } from '../plan/traversal.ts';

const MOST_NODES = 300;
const MOST_DEPTH = 100;
const MOST_LINE_LENGTH = 1000;

/** Posts the plan of the fragment that `lineage` runs. */
export function reportFragment(lineage: Lineage, plan: Plan, env: Environment): void {
  const { actions, events, redactor } = lineage.engine;
  const { executionId } = actions.labels;
  if (executionId === undefined) return;

  let nodes = 0;
  const outline = (node: Plan, depth: number): PlanNode => {
    const description = redactor.text(describe(node, env)).slice(0, MOST_LINE_LENGTH);
    const subqueries = expressionsOf(node).flatMap(subqueriesIn);
    const below = [...node.inputs, ...subqueries.map((query) => query.plan)];
    const isCut = below.length > 0 && (++nodes > MOST_NODES || depth > MOST_DEPTH);
    const children = isCut
      ? [{ name: 'More', description: 'More, which explain() shows', children: [] }]
      : below.map((child) => outline(child, depth + 1));
    return { name: description.split(' ', 1)[0]!, description, children };
  };
  const writers = lineage.inputs.map((input) => input.definition.exchange?.input ?? input);
  events.post({
    type: 'sqlFragment',
    time: Date.now(),
    executionId,
    rddId: lineage.id,
    inputRddIds: [...new Set(writers.map(({ id }) => id))],
    plan: outline(plan, 0),
  });
}
