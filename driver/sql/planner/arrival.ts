/** Finds what depends on the order in which rows arrive, which DuckDB keeps only on one thread. */
import type { Expression } from '../plan/expression.ts';
import type { Plan } from '../plan/plan.ts';

const ORDER_SENSITIVE = new Set([
  'first',
  'first_value',
  'last',
  'last_value',
  'any_value',
  'collect_list',
  'array_agg',
  'listagg',
  'string_agg',
]);

export function seesArrivalOrder(plan: Plan): boolean {
  return plan.kind === 'aggregate' && plan.items.some(({ value }) => isOrderSensitive(value));
}

function isOrderSensitive(call: Expression): boolean {
  return 'callee' in call && ORDER_SENSITIVE.has(call.callee.signature.name);
}

/** Whether a task that is run again is sure to give its rows in the same order. */
export function hasFixedOrder(plan: Plan): boolean {
  if (plan.kind === 'feed') return plan.feed.lineage === undefined;
  return (
    ['project', 'filter', 'generate', 'observe'].includes(plan.kind) &&
    hasFixedOrder(plan.inputs[0]!)
  );
}
