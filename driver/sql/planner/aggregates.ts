/** Aggregates each partition before its exchange, so that only states cross it. */
import type { Environment } from '../../../common/sql/environment.ts';
import type { Aggregate } from '../../../common/sql/functions/definition.ts';
import { implementationOf } from '../../../common/sql/functions/registry.ts';
import { BINARY } from '../../../common/sql/types.ts';
import { partition } from '../optimizer/conditions.ts';
import {
  type Attribute,
  type Expression,
  type ExpressionOf,
  fingerprint,
  newAttribute,
} from '../plan/expression.ts';
import { attributesOf, type Item, itemOf, node, type PlanOf, uniqueItems } from '../plan/plan.ts';
import { type Exchanges, isClustered } from './exchanges.ts';
import { extend, type Flow } from './flow.ts';

type AggregateCall = ExpressionOf<'aggregate'>;

/** An aggregate whose partial results are in `states`. */
interface Unfinished {
  attribute: Attribute;
  call: AggregateCall;
  states: Item[];
}

const callOf = ({ value }: Item) => value as AggregateCall;

export async function placeAggregate(
  plan: PlanOf<'aggregate'>,
  input: Flow,
  exchanges: Exchanges,
): Promise<Flow> {
  if (
    isClustered(
      input,
      plan.keys.map(({ value }) => value),
    )
  )
    return extend(input, plan);
  const { env } = exchanges.stages;
  const keys = attributesOf(plan.keys);
  const [distinctItems, plainItems] = partition(plan.items, (item) =>
    Boolean(callOf(item).callee.signature.distinct),
  );

  // The arguments of distinct aggregates cross the exchange as further keys.
  const carried = new Map<string, Item>();
  const carry = (value: Expression) => {
    if (value.constant !== undefined) return value;
    if (!carried.has(fingerprint(value))) carried.set(fingerprint(value), itemOf(value));
    return carried.get(fingerprint(value))!.attribute;
  };
  const distinct = distinctItems.map((item) => ({
    ...item,
    value: { ...item.value, args: item.value.args.map(carry) },
  }));
  let unfinished = plainItems.map((item) => start(item, env));
  let flow = aggregated(
    input,
    uniqueItems([...plan.keys, ...carried.values()]),
    statesOf(unfinished),
  );

  const spread = keys.length === 0 ? sharedArguments(distinct.map(callOf)) : [];
  if (spread.length > 0) {
    // With no keys, each task counts the distinct values that hash to it.
    unfinished = [
      ...unfinished.map(mergeOnce),
      ...distinct.splice(0).map((item) => start(item, env)),
    ];
    flow = aggregated(await exchanges.cluster(flow, spread), [], statesOf(unfinished));
  }
  unfinished = unfinished.map(mergeOnce);
  flow = aggregated(
    await exchanges.cluster(flow, keys),
    keys.map((key) => itemOf(key)),
    [...statesOf(unfinished), ...distinct],
  );
  return extend(flow, {
    kind: 'project',
    items: unfinished.map(finish),
    inputs: [],
    output: plan.output,
  });
}

function aggregated(flow: Flow, keys: Item[], items: Item[]): Flow {
  return { ...flow, plan: node({ kind: 'aggregate', keys, items }, flow.plan) };
}

/** The columns that all of the calls take as arguments. */
function sharedArguments(calls: AggregateCall[]): Expression[] {
  const [first = [], ...others] = calls.map(({ args, callee }) =>
    callee.isFiltered ? args.slice(0, -1) : args,
  );
  return first.filter(
    (arg) => arg.constant === undefined && others.every((args) => args.includes(arg)),
  );
}

const statesOf = (all: Unfinished[]) => all.flatMap(({ states }) => states);

function start(item: Item, env: Environment): Unfinished {
  const call = callOf(item);
  const { callee, args } = call;
  const types = callee.udf
    ? [BINARY]
    : implementationOf<Aggregate>({ ...callee.signature, env, partition: 0 }).states.map(
        ({ type }) => type,
      );
  const states = types.map((type, index) =>
    itemOf(
      { kind: 'state', step: 'partial', callee, index, args, type, nullable: true },
      callee.signature.name,
    ),
  );
  return { attribute: item.attribute, call, states };
}

function mergeOnce({ attribute, call, states }: Unfinished): Unfinished {
  const args = attributesOf(states);
  const merged = args.map((state, index): Item => ({
    attribute: newAttribute(state.name, state),
    value: {
      kind: 'state',
      step: 'merge',
      callee: call.callee,
      index,
      args,
      type: state.type,
      nullable: true,
    },
  }));
  return { attribute, call, states: merged };
}

function finish({ attribute, call: { callee, type, nullable }, states }: Unfinished): Item {
  return {
    attribute,
    value: { kind: 'finish', callee, args: attributesOf(states), type, nullable },
  };
}
