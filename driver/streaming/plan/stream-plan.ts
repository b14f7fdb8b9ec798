import type { OutputMode } from '../../../common/streaming/modes.ts';
import { environmentOf } from '../../../common/sql/environment.ts';
import type { Call } from '../../rdd/lineage/call.ts';
import { oldestFirst } from '../../rdd/lineage/plan.ts';
import { Query } from '../../sql/execution/query.ts';
import type { QuerySession } from '../../sql/execution/session.ts';
import { optimize } from '../../sql/optimizer/optimizer.ts';
import { pushDown } from '../../sql/optimizer/push-down.ts';
import type { Plan, Projected } from '../../sql/plan/plan.ts';
import type { Relation } from '../../sql/plan/relation.ts';
import { readsStream } from '../../sql/plan/streams.ts';
import type { Stream } from '../sources/source.ts';
import { statefulAggregate } from './aggregate.ts';
import { checkStreamingPlan } from './checks.ts';
import { statefulDeduplicate, statefulLimit } from './first-rows.ts';
import { statefulGroups } from './group-state.ts';
import { statefulJoin } from './join.ts';
import { withoutNullKeys } from './null-keys.ts';
import type { PlanContext, Stateful } from './stateful.ts';

/** A streaming query as the user described it. */
export interface StreamQuery {
  session: QuerySession;
  relation: Relation;
  mode: OutputMode;
  call: Call;
}

/** A streaming query's plan. Each batch has its own, since `now()` and random numbers differ. */
export class StreamPlan {
  readonly context: PlanContext;
  readonly query: Projected;
  /** These three are in an order that the checkpoint relies on: inputs first, from left to right. */
  readonly streams: Stream[];
  readonly watermarks: Plan[];
  readonly operators = new Map<Plan, Stateful>();

  private constructor(analyzed: Projected, context: PlanContext) {
    checkStreamingPlan(analyzed.plan, context.mode);
    this.context = context;
    const { env } = context;
    const plan = withoutNullKeys(pushDown(analyzed.plan, [], env), env);
    this.query = optimize({ ...analyzed, plan }, env, 'oneFragment');
    const nodes = oldestFirst(this.query.plan, ({ inputs }) => inputs.filter(readsStream));
    const streams = nodes.flatMap((plan) =>
      plan.kind === 'scan' && plan.origin.kind === 'stream' ? plan.origin.stream : [],
    );
    this.streams = [...new Set(streams)];
    this.watermarks = nodes.filter(isWatermark);
    for (const plan of nodes) {
      const stateful = statefulOf(plan, context);
      if (stateful) this.operators.set(plan, stateful);
    }
  }

  static async of({ session, relation, mode }: StreamQuery, batchId: number, time: number) {
    const now = BigInt(time) * 1000n;
    const env = { ...environmentOf(session.settings(), session.database), now };
    const analyzed = await new Query(session, relation, 'start').analyzeBatch(env, batchId);
    return new StreamPlan(analyzed, { env, mode });
  }

  /** How far the watermark of a node's input is behind the query's. Without any, infinitely. */
  lagAt({ inputs }: Plan): number {
    const lags = inputs.map((input) => this.#lagAfter(input)).filter(Number.isFinite);
    return lags.length > 0 ? Math.max(...lags) : Infinity;
  }

  #lagAfter(plan: Plan): number {
    return isWatermark(plan) ? 0 : this.lagAt(plan) + (this.operators.get(plan)?.lag ?? 0);
  }
}

const isWatermark = (plan: Plan) => plan.kind === 'streaming' && plan.step.kind === 'watermark';

function statefulOf(plan: Plan, context: PlanContext): Stateful | undefined {
  switch (plan.kind) {
    case 'aggregate':
      return statefulAggregate(plan, context);
    case 'join':
      return plan.inputs.every(readsStream) ? statefulJoin(plan, context) : undefined;
    case 'limit': {
      const seesAllRows = context.mode === 'complete' && hasAggregate(plan);
      return plan.limit === undefined || seesAllRows ? undefined : statefulLimit(plan, plan.limit);
    }
    case 'streaming': {
      const { step } = plan;
      if (step.kind === 'deduplicate') return statefulDeduplicate(plan, step.withinWatermark);
      return step.kind === 'records' && step.state
        ? statefulGroups(plan, step, step.state, context)
        : undefined;
    }
    default:
      return undefined;
  }
}

const hasAggregate = (plan: Plan): boolean =>
  readsStream(plan) && (plan.kind === 'aggregate' || plan.inputs.some(hasAggregate));
