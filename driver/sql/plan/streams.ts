/** The parts of a plan that only a streaming query can run. */
import { AnalysisException } from '../../../common/sql/errors.ts';
import type { GroupStateTimeout, OutputMode } from '../../../common/streaming/modes.ts';
import type { StateFunction } from '../../../common/streaming/operators.ts';
import type { Call } from '../../rdd/lineage/call.ts';
import type { Lineage } from '../../rdd/lineage/lineage.ts';
import { oldestFirst } from '../../rdd/lineage/plan.ts';
import type { Attribute } from './expression.ts';
import type { Plan } from './plan.ts';
import type { Relation } from './relation.ts';

/** Builds on one batch's RDD. */
export type Steps = (records: Lineage) => Lineage;

export interface GroupStateSpec {
  call: Call;
  /** It gives pairs of a key and a record. */
  pairsOf: Steps;
  f: StateFunction;
  timeout: GroupStateTimeout;
  /** That of `flatMapGroupsWithState`. */
  outputMode: OutputMode | undefined;
}

/** Typed operations: from the rows of the public API, perhaps through state, to `ValueRow`s. */
export interface RecordSteps {
  state: GroupStateSpec | undefined;
  steps: Steps;
}

/** Each is a node over the columns that it `reads`. */
export type StreamStep =
  /** It reads the event time. */
  | { kind: 'watermark'; delay: number }
  /** It reads its keys, and with `withinWatermark`, then the event time. */
  | { kind: 'deduplicate'; withinWatermark: boolean }
  /** It reads its input's columns in order, and gives `columns` in their place. */
  | ({ kind: 'records'; columns: Attribute[] } & RecordSteps);

export function unsupportedInStream(reason: string): AnalysisException {
  return new AnalysisException('UNSUPPORTED_STREAMING_OPERATION', reason);
}

export function needsWriteStream(): AnalysisException {
  return unsupportedInStream(
    'A query that reads a stream must be run with writeStream.start(). To use an action on each batch, call it in foreachBatch().',
  );
}

const streamingPlans = new WeakMap<Plan, boolean>();

export function readsStream(plan: Plan): boolean {
  if (plan.kind === 'scan') return plan.origin.kind === 'stream';
  if (!streamingPlans.has(plan)) streamingPlans.set(plan, plan.inputs.some(readsStream));
  return streamingPlans.get(plan)!;
}

const streamingRelations = new WeakMap<Relation, boolean>();

/** Known without analysis, since no table of the catalog is a stream. */
export function isStreaming(root: Relation): boolean {
  const unknown = (relation: Relation) =>
    streamingRelations.has(relation) ? [] : inputsOf(relation);
  for (const relation of oldestFirst(root, unknown)) {
    if (streamingRelations.has(relation)) continue;
    const inherits = inputsOf(relation).some((input) => streamingRelations.get(input));
    streamingRelations.set(relation, inherits || relation.kind === 'stream');
  }
  return streamingRelations.get(root)!;
}

function inputsOf(relation: Relation): Relation[] {
  switch (relation.kind) {
    case 'join':
    case 'setOperation':
      return [relation.left, relation.right];
    case 'withViews':
      return [...relation.views.values(), relation.input];
    case 'with':
      return [...relation.tables.map(({ query }) => query), relation.input];
    case 'deferred':
      return relation.from ?? [];
    default:
      return 'input' in relation ? [relation.input] : [];
  }
}
