/** Deduplication and `LIMIT`, which let a row pass or not by those that came before. */
import { type PlanOf, node, uniqueById } from '../../sql/plan/plan.ts';
import { soleEventTime } from './checks.ts';
import { originOf, typedOrigins } from './state-schema.ts';
import { scanRows, type Stateful } from './stateful.ts';

export function statefulDeduplicate(plan: PlanOf<'streaming'>, withinWatermark: boolean): Stateful {
  const [input] = plan.inputs;
  const keys = withinWatermark ? plan.reads.slice(0, -1) : plan.reads;
  const columns = uniqueById([...keys, ...input!.output]);
  const time = soleEventTime(input!, columns);
  const position = time && columns.indexOf(time.column);
  const isKey = position !== undefined && position < keys.length;
  const lifetime = withinWatermark ? BigInt(time!.delay) * 1000n : isKey ? 0n : undefined;
  return {
    schema: {
      operator: withinWatermark ? 'dedupeWithinWatermark' : 'dedupe',
      keys: typedOrigins(keys, input!),
      values: [],
      expiry: lifetime === undefined ? [] : [originOf(time!.column, input!)],
    },
    operator: { kind: 'deduplicate', time: position, lifetime, isTimeInKey: isKey },
    clock: 'watermark',
    lag: 0,
    pairs: async ([rows], jobs) =>
      jobs.keyed(await jobs.rows({ plan: rows!, columns }), 0, keys.length),
    output: (rows) => scanRows(rows, columns),
  };
}

export function statefulLimit(plan: PlanOf<'limit'>, limit: number): Stateful {
  const columns = plan.output;
  return {
    schema: { operator: 'globalLimit', keys: [], values: [], expiry: [] },
    operator: { kind: 'limit', limit },
    clock: undefined,
    lag: 0,
    pairs: async ([input], jobs) =>
      jobs.keyed(await jobs.rows({ plan: node(plan, input!), columns }), 0, 0),
    output: (rows) => scanRows(rows, columns),
  };
}
