/** `mapGroupsWithState` and `flatMapGroupsWithState`. */
import { TIMESTAMP } from '../../../common/sql/types.ts';
import { step } from '../../rdd/operations/narrow.ts';
import { callOf } from '../../sql/plan/bind.ts';
import { timestampOf } from '../../sql/plan/event-time.ts';
import { literal } from '../../sql/plan/expression.ts';
import { filter, type PlanOf } from '../../sql/plan/plan.ts';
import {
  type GroupStateSpec,
  type StreamStep,
  unsupportedInStream,
} from '../../sql/plan/streams.ts';
import { soleEventTime } from './checks.ts';
import { type PlanContext, scanRows, type Stateful } from './stateful.ts';

export function statefulGroups(
  plan: PlanOf<'streaming'>,
  { columns, steps }: Extract<StreamStep, { kind: 'records' }>,
  { call, pairsOf, f, timeout }: GroupStateSpec,
  { env }: PlanContext,
): Stateful {
  const time = soleEventTime(plan.inputs[0]!, plan.reads);
  const isByEventTime = timeout === 'EventTimeTimeout';
  if (isByEventTime && !time) {
    throw unsupportedInStream(
      `${call.method}() with an event-time timeout needs withWatermark() on a column of its input.`,
    );
  }
  return {
    schema: { operator: 'flatMapGroupsWithState', keys: [], values: [], expiry: [timeout] },
    operator: { kind: 'groupState', f, timeout, hasWatermark: Boolean(time) },
    call,
    clock: timeout === 'NoTimeout' ? undefined : isByEventTime ? 'watermark' : 'now',
    // The function may give any times at all.
    lag: Infinity,
    async pairs([input], jobs, { late, counted }) {
      let rows = input!;
      if (isByEventTime && Number.isFinite(late)) {
        const bound = literal(BigInt(late) * 1000n, TIMESTAMP);
        const isLate = callOf(env, '<=', timestampOf(time!.column), bound);
        rows = counted(rows, isLate);
        rows = filter(
          rows,
          callOf(env, 'or', callOf(env, 'not', isLate), callOf(env, 'isnull', isLate)),
        );
      }
      const pairs = pairsOf(await jobs.objects({ plan: rows, columns: plan.reads }));
      return jobs.keyed(pairs, 0, 1);
    },
    output(rows) {
      const records = rows && step(rows.lineage, call, 'map', ([record]: unknown[]) => record);
      return scanRows(records && { lineage: steps(records) }, columns);
    },
  };
}
