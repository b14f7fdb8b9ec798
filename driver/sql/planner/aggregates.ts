/** Aggregates each partition before its exchange, so that only states cross it. */
import type { Environment } from '../../../common/sql/environment.ts';
import { arrayOf, INT } from '../../../common/sql/types.ts';
import { partition } from '../optimizer/conditions.ts';
import { withGuardedArguments } from '../optimizer/guards.ts';
import { type Expression, fingerprint, literal, native, newAttribute } from '../plan/expression.ts';
import {
  attributesOf,
  type Item,
  itemOf,
  node,
  type PlanOf,
  project,
  uniqueItems,
} from '../plan/plan.ts';
import { type Exchanges, isClustered } from './exchanges.ts';
import { extend, type Flow } from './flow.ts';
import { callOf, finish, mergeOnce, start, statesOf, type Unfinished } from './states.ts';

/** Partial results, on their way. The arguments of the `distinct` calls are further keys of theirs. */
interface Partials {
  flow: Flow;
  unfinished: Unfinished[];
  distinct: Item[];
}

/** A row of nulls means nothing to these. */
const SKIP_NULLS = new Set(['count', 'sum', 'avg', 'mean', 'min', 'max']);

export async function placeAggregate(
  given: PlanOf<'aggregate'>,
  input: Flow,
  exchanges: Exchanges,
): Promise<Flow> {
  const { env } = exchanges.stages;
  const guarded = given.items.map((item) => ({
    ...item,
    value: withGuardedArguments(item.value, env),
  }));
  const plan = { ...given, items: guarded };
  const keyValues = plan.keys.map(({ value }) => value);
  if (isClustered(input, keyValues)) return extend(input, plan);
  const keys = attributesOf(plan.keys);
  const keyItems = keys.map((key) => itemOf(key));

  let partials = aggregatePartly(plan, input, env);
  if (partials.distinct.length > 0) partials = await spreadDistinct(partials, keyItems, exchanges);
  const unfinished = partials.unfinished.map(mergeOnce);
  const clustered = await exchanges.cluster(partials.flow, keys);
  const flow = aggregated(clustered, keyItems, [...statesOf(unfinished), ...partials.distinct]);
  const items = unfinished.map(finish);
  return extend(flow, { kind: 'project', items, inputs: [], output: plan.output });
}

function aggregated(flow: Flow, keys: Item[], items: Item[]): Flow {
  return { ...flow, plan: node({ kind: 'aggregate', keys: uniqueItems(keys), items }, flow.plan) };
}

function aggregatePartly(plan: PlanOf<'aggregate'>, input: Flow, env: Environment): Partials {
  const [distinct, plain] = partition(plan.items, (item) =>
    Boolean(callOf(item).callee.signature.distinct),
  );
  const carried = new Map<string, Item>();
  const carry = (value: Expression) => {
    if (value.constant !== undefined) return value;
    if (!carried.has(fingerprint(value))) carried.set(fingerprint(value), itemOf(value));
    return carried.get(fingerprint(value))!.attribute;
  };
  const ofCarried = distinct.map((item) => withArguments(item, item.value.args.map(carry)));
  const unfinished = plain.map((item) => start(item, env));
  const flow = aggregated(input, [...plan.keys, ...carried.values()], statesOf(unfinished));
  return { flow, unfinished, distinct: ofCarried };
}

/**
 * Has each task aggregate the distinct values that hash to it, so that no group, however large, is
 * left to one task.
 */
async function spreadDistinct(
  given: Partials,
  keys: Item[],
  exchanges: Exchanges,
): Promise<Partials> {
  const sets = given.distinct.map(distinctArguments);
  const shared = sets[0]!.filter((value) => sets.every((set) => set.includes(value)));
  const canSeparate = sets.every((set) => set.length > 0) && given.distinct.every(skipsNulls);
  if (shared.length === 0 && !canSeparate) return given;

  const { flow, unfinished, distinct } = shared.length > 0 ? given : separated(given, keys);
  const values = shared.length > 0 ? shared : distinct.flatMap(distinctArguments);
  const spread = await exchanges.cluster(flow, [...attributesOf(keys), ...values]);
  const started = distinct.map((item) => start(item, exchanges.stages.env));
  const all = [...unfinished.map(mergeOnce), ...started];
  return { flow: aggregated(spread, keys, statesOf(all)), unfinished: all, distinct: [] };
}

/** Repeats each row for every distinct call, with nulls in place of the other calls' arguments. */
function separated({ flow, unfinished, distinct }: Partials, keys: Item[]): Partials {
  const turn = newAttribute('turn', { type: INT, nullable: false });
  const turns = literal([...distinct.keys()], arrayOf(INT, false));
  const masks: Item[] = [];
  const onlyIn = (own: number, value: Expression) => {
    const sql = ([at, kept]: string[]) => `CASE WHEN ${at} = ${own} THEN ${kept} END`;
    const masked = { ...native(`turn${own}`, value.type, [turn, value], sql), nullable: true };
    masks.push(itemOf(masked, value.name));
    return masks.at(-1)!;
  };
  const calls = distinct.map((item, own) =>
    withArguments(
      item,
      item.value.args.map((arg) => (arg.constant === undefined ? onlyIn(own, arg).attribute : arg)),
    ),
  );
  const carried = attributesOf(masks).map((mask) => itemOf(mask));
  const merged = unfinished
    .map((it) => ({ ...it, states: it.states.map(({ attribute }) => onlyIn(0, attribute)) }))
    .map(mergeOnce);

  const repeated = node({ kind: 'generate', array: turns, element: turn, outer: false }, flow.plan);
  const rows = { ...flow, plan: project(repeated, masks), clusters: [] };
  return {
    flow: aggregated(rows, [...keys, ...carried], statesOf(merged)),
    unfinished: merged,
    distinct: calls,
  };
}

/** The columns whose distinct values a call takes, which its filter is not among. */
function distinctArguments(item: Item): Expression[] {
  const { args, callee } = callOf(item);
  const values = callee.isFiltered ? args.slice(0, -1) : args;
  return values.filter(({ constant }) => constant === undefined);
}

function skipsNulls(item: Item): boolean {
  const { udf, signature } = callOf(item).callee;
  return !udf && SKIP_NULLS.has(signature.name);
}

function withArguments(item: Item, args: Expression[]): Item {
  return { ...item, value: { ...item.value, args } };
}
