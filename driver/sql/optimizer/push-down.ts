/** Moves filters and limits towards the scans, so that less is read and exchanged. */
import type { Environment } from '../../../common/sql/environment.ts';
import { conjunction } from '../plan/bind.ts';
import {
  calledName,
  containsKind,
  type Expression,
  isVolatile,
  substitute,
  type WindowCall,
  windowParts,
} from '../plan/expression.ts';
import {
  attributesOf,
  filter,
  isComputed,
  type Item,
  node,
  type Plan,
  type PlanOf,
} from '../plan/plan.ts';
import {
  expressionsOf,
  idsOf,
  isCorrelated,
  mapSubqueries,
  readsAny,
  readsOnly,
  subqueriesIn,
} from '../plan/traversal.ts';
import { conjunctsOf, impliedBy, partition, unique } from './conditions.ts';
import { mayFail } from './guards.ts';
import { sourceFilterOf } from './source-filters.ts';

const hasSubquery = (condition: Expression) => containsKind(condition, 'subquery');

/** The plan's rows that meet the conditions. */
export function pushDown(original: Plan, conditions: Expression[], env: Environment): Plan {
  const plan = mapSubqueries(original, (query) => ({
    ...query,
    plan: pushDown(query.plan, [], env),
  }));
  const [input] = plan.inputs as [Plan];
  const above = (result: Plan, kept: Expression[]) => filterBy(result, unique(kept), env);
  const passing = (canPass: (condition: Expression) => boolean) => {
    const [passed, kept] = partition(conditions, canPass);
    return above(node(plan, ...plan.inputs.map((child) => pushDown(child, passed, env))), kept);
  };
  const passingUnless = (ids: ReadonlySet<number>) =>
    passing((condition) => !readsAny(condition, ids));
  // Which rows reach a volatile function decides what it gives each.
  if (expressionsOf(plan).some(isVolatile)) return passing(() => false);

  switch (plan.kind) {
    case 'scan':
      return above(withSourceFilters(plan, conditions), conditions);
    case 'feed':
      return above(plan, conditions);
    case 'filter':
      return pushDown(input, [...conjunctsOf(plan.condition, env), ...conditions], env);
    case 'project': {
      const [kept, passed] = splitAtProject(plan, conditions, env);
      return above(node(plan, pushDown(input, passed, env)), kept);
    }
    case 'join':
      return pushThroughJoin(plan, conditions, env);
    case 'aggregate':
      if (plan.keys.length === 0) return passing(() => false);
      return passingUnless(idsOf(attributesOf([...plan.keys.filter(isComputed), ...plan.items])));
    case 'window': {
      const { partitionBy } = windowParts(plan.items[0]!.value as WindowCall);
      const keyIds = idsOf(partitionBy.filter((key) => key.kind === 'attribute'));
      return passingUnless(idsOf(plan.output.filter(({ id }) => !keyIds.has(id))));
    }
    case 'generate':
      return passingUnless(idsOf([plan.element]));
    case 'setOperation': {
      const [kept, passed] = partition(conditions, hasSubquery);
      const inputs = plan.inputs.map((child, side) => {
        const own = new Map(plan.columns.map(({ id }, i) => [id, plan.sides[side]![i]!]));
        return pushDown(
          child,
          passed.map((condition) => substitute(condition, own)),
          env,
        );
      });
      return above(node(plan, ...inputs), kept);
    }
    case 'limit':
      return above(lowered(plan, pushDown(input, [], env)), conditions);
    case 'observe':
      return passing(() => false);
    case 'streaming':
      // As in Spark, rows that a later filter drops for another reason do not move the watermark.
      return plan.step.kind === 'watermark'
        ? passingUnless(idsOf(plan.reads))
        : passing(() => false);
    case 'sort':
    case 'repartition':
    case 'coalesce':
    case 'broadcastHint':
      return passing(() => true);
  }
}

/** A user's function is fenced off from the scan, so what cannot fail gets a filter of its own below it. */
function filterBy(plan: Plan, conditions: Expression[], env: Environment): Plan {
  const callsUser = conditions.some((condition) => containsKind(condition, 'udf'));
  const [late, early] = partition(conditions, (condition) => callsUser && mayFail(condition, env));
  return filter(filter(plan, conjunction(env, early)), conjunction(env, late));
}

/** One that may fail does not overtake one that stays, which may be its guard, unless it could be a join's key. */
function splitAtProject(
  { items }: PlanOf<'project'>,
  conditions: Expression[],
  env: Environment,
): [kept: Expression[], passed: Expression[]] {
  const simple = new Map(
    items.filter(isSimple).map(({ attribute, value }) => [attribute.id, value]),
  );
  const computedIds = idsOf(attributesOf(items));
  const [kept, passed]: [Expression[], Expression[]] = [[], []];
  for (const condition of conditions.map((given) => substitute(given, simple))) {
    const isGuarded = kept.length > 0 && mayFail(condition, env) && !equatesColumns(condition);
    (isGuarded || readsAny(condition, computedIds) ? kept : passed).push(condition);
  }
  return [kept, passed];
}

function equatesColumns(condition: Expression): boolean {
  return (
    calledName(condition) === '=' && condition.args.every(({ constant }) => constant === undefined)
  );
}

/** Cheap enough to compute twice. */
function isSimple({ value }: Item): boolean {
  const inner = value.kind === 'cast' || value.kind === 'field' ? value.args[0]! : value;
  return inner.kind === 'attribute' || inner.constant !== undefined;
}

/** A limit next to its sort is a top-N, and a projection above it sees only the rows that are left. */
function lowered(limit: PlanOf<'limit'>, input: Plan): Plan {
  if (input.kind === 'scan' && input.origin.kind === 'table' && limit.limit !== undefined) {
    return node(limit, {
      ...input,
      origin: { ...input.origin, limit: limit.limit + limit.offset },
    });
  }
  if (input.kind !== 'project' || expressionsOf(input).some(isVolatile)) return node(limit, input);
  return node(input, lowered(limit, input.inputs[0]!));
}

function withSourceFilters(scan: PlanOf<'scan'>, conditions: Expression[]): Plan {
  if (scan.origin.kind !== 'table') return scan;
  const filters = conditions.flatMap(
    (condition) => sourceFilterOf(condition, scan.positions) ?? [],
  );
  return { ...scan, origin: { ...scan.origin, filters } };
}

function pushThroughJoin(join: PlanOf<'join'>, conditions: Expression[], env: Environment): Plan {
  const { type } = join;
  const [left, right] = join.inputs as [Plan, Plan];
  const sides = [left, right].map((plan, side) => ({
    plan,
    otherIds: idsOf(join.inputs[1 - side]!.output),
    conditions: [] as Expression[],
  }));
  // A correlated subquery is dear for each row, so it waits for the join to have removed some.
  const isMovable = (condition: Expression) =>
    !subqueriesIn(condition).some(({ plan }) => isCorrelated(plan));
  /** Gives each condition to one of the sides that may take it, and returns the others. */
  const offer = (offered: Expression[], takers: number[]) =>
    offered.filter((condition) => {
      const open = takers
        .filter((side) => side === 0 || !join.isLateral)
        .map((side) => sides[side]!);
      const taker = open.find(
        ({ otherIds }) => isMovable(condition) && !readsAny(condition, otherIds),
      );
      if (taker) {
        taker.conditions.push(condition);
        return false;
      }
      for (const side of open) side.conditions.push(...impliedBy(condition, side.otherIds, env));
      return true;
    });

  const own = conjunctsOf(join.condition, env);
  // DuckDB cannot correlate the input of such a join, so what reads an enclosing query stays above it.
  const isExistence = type === 'semi' || type === 'anti';
  const outputIds = idsOf(join.output);
  const [held, free] = partition(
    conditions,
    (condition) => isExistence && !readsOnly(condition, outputIds),
  );
  let on = offer(own, TAKES_ON[type]);
  let after = [...offer(free, TAKES_WHERE[type]), ...held];
  if (type === 'inner' && !join.isLateral) [after, on] = partition([...on, ...after], hasSubquery);
  const inputs = sides.map((side) => pushDown(side.plan, side.conditions, env));
  return filter(
    node({ ...join, condition: conjunction(env, unique(on)) }, ...inputs),
    conjunction(env, after),
  );
}

/** The sides that may be filtered beforehand by a part of the join's condition, or of a later filter. */
const TAKES_ON = { inner: [0, 1], left: [1], right: [0], full: [], semi: [0, 1], anti: [1] };
const TAKES_WHERE = { inner: [0, 1], left: [0], right: [1], full: [], semi: [0], anti: [0] };
