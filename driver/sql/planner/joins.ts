/** Chooses between broadcasting one side of a join and exchanging both, from real sizes where it can. */
import { sqlSettings } from '../../../common/settings/sql.ts';
import { conjunctsOf, equatedSides } from '../optimizer/conditions.ts';
import { estimate, estimatedBytes, keptShare, mostBytes } from '../optimizer/estimates.ts';
import { SELECTIVE } from '../optimizer/key-filter.ts';
import { conjunction } from '../plan/bind.ts';
import type { Expression } from '../plan/expression.ts';
import { node, type Plan, type PlanOf } from '../plan/plan.ts';
import { idsOf } from '../plan/traversal.ts';
import type { Exchanges } from './exchanges.ts';
import { extend, type Flow } from './flow.ts';

type Side = 0 | 1;

/** A side may go whole to every task only if the join keeps none of its rows for lack of a match. */
const MAY_BROADCAST: Record<PlanOf<'join'>['type'], Side[]> = {
  inner: [1, 0],
  left: [1],
  semi: [1],
  anti: [1],
  right: [0],
  full: [],
};

const otherThan = (side: Side) => (1 - side) as Side;

export async function placeJoin(
  join: PlanOf<'join'>,
  flows: [Flow, Flow],
  exchanges: Exchanges,
): Promise<Flow> {
  if (flows.every(({ partitions }) => partitions === 1)) {
    return extend(flows[0], join, flows[1].plan);
  }
  const { env } = exchanges.stages;
  const threshold = sqlSettings.broadcastThreshold.read(env.settings);
  const [leftIds, rightIds] = flows.map(({ plan }) => idsOf(plan.output));
  const equalities = conjunctsOf(join.condition, env).filter((condition) =>
    equatedSides(condition, leftIds!, rightIds!),
  );
  const keysOf = (side: Side) =>
    equalities.map((condition) => equatedSides(condition, leftIds!, rightIds!)![side]);
  const bySize = (sides: Side[]) =>
    sides.toSorted((a, b) => estimatedBytes(flows[a].plan) - estimatedBytes(flows[b].plan));
  const withBroadcast = (side: Side, plan: Plan): Flow => {
    const streamed = flows[otherThan(side)];
    return {
      ...streamed,
      plan: { ...join, inputs: side === 0 ? [plan, streamed.plan] : [streamed.plan, plan] },
    };
  };

  const candidates = bySize(MAY_BROADCAST[join.type]);
  const isWorthBroadcasting = (side: Side) =>
    equalities.length === 0 || mostBytes(flows[side].plan) < threshold;
  const chosen =
    candidates.find((side) => isHinted(join.inputs[side]!)) ??
    candidates.slice(0, 1).find(isWorthBroadcasting);
  if (chosen !== undefined) return withBroadcast(chosen, await exchanges.broadcast(flows[chosen]));
  if (equalities.length === 0) {
    const [left, right] = await Promise.all([
      exchanges.gather(flows[0]),
      exchanges.gather(flows[1]),
    ]);
    return extend(left, join, right.plan);
  }

  // The smaller side goes first, since its real size may spare the other its exchange.
  const [first, second] = bySize([1, 0]) as [Side, Side];
  const partitions = exchanges.partitionsFor(
    estimatedBytes(flows[0].plan) + estimatedBytes(flows[1].plan),
  );
  const smaller = await exchanges.byHash(flows[first], keysOf(first), partitions);
  let rest = flows[second];
  if (smaller.bytes < threshold && join.type !== 'full') {
    const everywhere = exchanges.readEverywhere(smaller);
    if (candidates.includes(first)) return withBroadcast(first, everywhere);
    if (keptShare(estimate(everywhere)) < SELECTIVE) {
      rest = withMatchesOnly(rest, everywhere, conjunction(env, equalities));
    }
  }
  const larger = await exchanges.byHash(rest, keysOf(second), partitions);
  const groups = exchanges.merge(smaller, larger);
  const [left, right] = (first === 0 ? [smaller, larger] : [larger, smaller]).map(
    (exchanged, side) => exchanges.readHashed(exchanged, keysOf(side as Side), groups),
  ) as [Flow, Flow];
  // A side that is padded with nulls has those in every partition.
  const clusters = MAY_BROADCAST[join.type].flatMap((side) => (side === 1 ? left : right).clusters);
  return { ...extend(left, join, right.plan), clusters };
}

function withMatchesOnly(flow: Flow, other: Plan, condition: Expression | undefined): Flow {
  return { ...flow, plan: node({ kind: 'join', type: 'semi', condition }, flow.plan, other) };
}

function isHinted(plan: Plan): boolean {
  return (
    plan.kind === 'broadcastHint' ||
    (['project', 'filter'].includes(plan.kind) && isHinted(plan.inputs[0]!))
  );
}
