import type { StateHead } from '../../common/streaming/operators.ts';
import { aggregateOf, callOf } from '../sql/plan/bind.ts';
import { timestampOf } from '../sql/plan/event-time.ts';
import { containsKind, isVolatile, literal, newAttribute } from '../sql/plan/expression.ts';
import { type Plan, type PlanOf, project, type Projected, scan } from '../sql/plan/plan.ts';
import type { Relation } from '../sql/plan/relation.ts';
import { readsStream, unsupportedInStream } from '../sql/plan/streams.ts';
import { expressionsOf } from '../sql/plan/traversal.ts';
import { INT } from '../../common/sql/types.ts';
import type { BatchJobs } from './batch-jobs.ts';
import type { Planned } from './checkpoint/checkpoint.ts';
import { scanRows, type Stateful } from './plan/stateful.ts';
import type { StreamPlan } from './plan/stream-plan.ts';
import type { Sink } from './sinks/sink.ts';
import type { SourceBatch, Stream } from './sources/source.ts';
import type { StateStores } from './state-stores.ts';

/** The event times that have passed one watermark, in milliseconds. */
export interface EventTimes {
  min: number;
  max: number;
  avg: number;
}

export interface BatchInput {
  plan: StreamPlan;
  planned: Planned;
  /** For each of the plan's streams. */
  batches: SourceBatch[];
  /** For each of its stateful operators. */
  stores: StateStores[];
  heads: (StateHead | null)[][];
}

/** Runs one batch from the leaves up, and puts each stateful operator's rows in its place. */
export class MicroBatch {
  readonly inputRows = new Map<Stream, number>();
  readonly eventTimes = new Map<Plan, EventTimes>();
  /** Of those operators that drop late rows before their state sees them. */
  readonly lateRows = new Map<Stateful, number>();
  outputRows: number | undefined;
  readonly #input: BatchInput;
  readonly #jobs: BatchJobs;
  /** No row depends on these, so they run beside the sink. */
  readonly #observations: (() => Promise<void>)[] = [];
  readonly #dearScans = new WeakSet<Plan>();

  constructor(input: BatchInput, jobs: BatchJobs) {
    this.#input = input;
    this.#jobs = jobs;
  }

  async run(sink: Sink): Promise<void> {
    const { plan, columns } = this.#input.plan.query;
    const rows = await this.#relationOf({ plan: await this.#place(plan), columns }, sink);
    const write = async () => {
      this.outputRows = await sink.write(this.#input.planned.batchId, rows);
    };
    // Nothing may be freed while any of them still runs.
    const outcomes = await Promise.allSettled([write, ...this.#observations].map((run) => run()));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  async #relationOf(query: Projected, { rereads }: Sink): Promise<Relation> {
    const origin = rereads ? await this.#jobs.keep(query) : undefined;
    const { batchId } = this.#input.planned;
    let isOver = false;
    this.#jobs.onEnd(() => (isOver = true));
    return {
      kind: 'planned',
      query() {
        if (isOver) {
          throw unsupportedInStream(
            `Batch ${batchId} is over, and its rows are gone. Await every action on it within foreachBatch().`,
          );
        }
        if (!origin) return query;
        const columns = query.columns.map((column) => newAttribute(column.name, column));
        return { plan: scan(origin, columns), columns };
      },
    };
  }

  async #place(plan: Plan): Promise<Plan> {
    if (!readsStream(plan)) return plan;
    if (plan.kind === 'scan') return this.#read(plan);
    const inputs: Plan[] = [];
    for (const input of plan.inputs) inputs.push(await this.#place(input));
    const stateful = this.#input.plan.operators.get(plan);
    if (stateful) return this.#advance(plan, stateful, inputs);
    if (plan.kind !== 'streaming') return { ...plan, inputs };
    const { step, reads } = plan;
    if (step.kind !== 'records') return this.#watch(plan, inputs[0]!);
    const rows = await this.#jobs.objects({ plan: inputs[0]!, columns: reads });
    return scanRows(step.steps(rows), step.columns);
  }

  async #read(plan: PlanOf<'scan'>): Promise<Plan> {
    const { stream } = plan.origin as Extract<typeof plan.origin, { kind: 'stream' }>;
    const { origin, rows, isCheap } =
      this.#input.batches[this.#input.plan.streams.indexOf(stream)]!;
    let read: Plan =
      'plan' in origin
        ? project(
            origin.plan,
            plan.output.map((attribute) => ({
              attribute,
              value: origin.columns[plan.positions.get(attribute.id)!]!,
            })),
          )
        : { ...plan, origin };
    if (!isCheap) this.#dearScans.add(read);
    if (this.inputRows.has(stream)) return read;
    this.inputRows.set(stream, rows ?? 0);
    if (rows !== undefined) return read;
    read = await this.#rereadable(read);
    this.#count(read, (count) => this.inputRows.set(stream, count));
    return read;
  }

  async #watch(watermark: PlanOf<'streaming'>, input: Plan): Promise<Plan> {
    if (this.#input.batches.every(({ rows }) => rows === 0) && this.#isCheap(input)) return input;
    const rows = await this.#rereadable(input);
    const { env } = this.#input.plan.context;
    const millis = callOf(env, 'unix_millis', timestampOf(watermark.reads[0]!));
    this.#observations.push(async () => {
      const aggregates = ['min', 'max', 'avg'].map((name) => aggregateOf(env, name, millis));
      const [min, max, avg] = await this.#jobs.summary(rows, aggregates);
      if (max === null) return;
      this.eventTimes.set(watermark, { min: Number(min), max: Number(max), avg: Number(avg) });
    });
    return rows;
  }

  async #advance(node: Plan, stateful: Stateful, inputs: Plan[]): Promise<Plan> {
    const { plan, planned, stores, heads } = this.#input;
    const index = [...plan.operators.keys()].indexOf(node);
    const lag = plan.lagAt(node);
    const clock = {
      late: planned.late - lag,
      watermark: planned.watermark - lag,
      now: planned.time,
    };
    const onLate = (rows: Plan) => this.#count(rows, (count) => this.lateRows.set(stateful, count));
    const pairs = await stateful.pairs(inputs, this.#jobs, { late: clock.late, onLate });
    const change = { heads: heads[index]!, batchId: planned.batchId, clock };
    return stateful.output(await stores[index]!.advance(stateful, pairs, change, this.#jobs));
  }

  #count(rows: Plan, note: (count: number) => void): void {
    const count = aggregateOf(this.#input.plan.context.env, 'count', literal(1, INT));
    this.#observations.push(async () => {
      note(Number((await this.#jobs.summary(rows, [count]))[0]));
    });
  }

  /** The same rows, as a plan that gives them again for little. */
  async #rereadable(plan: Plan): Promise<Plan> {
    if (this.#isCheap(plan)) return plan;
    return scan(await this.#jobs.keep({ plan, columns: plan.output }), plan.output);
  }

  #isCheap(plan: Plan): boolean {
    if (this.#dearScans.has(plan)) return false;
    if (plan.kind === 'scan') return plan.origin.kind !== 'rdd';
    const mayDiffer = expressionsOf(plan).some(
      (value) => isVolatile(value) || containsKind(value, 'udf') || containsKind(value, 'subquery'),
    );
    const isSimple = ['project', 'filter', 'generate', 'setOperation'].includes(plan.kind);
    return isSimple && !mayDiffer && plan.inputs.every((input) => this.#isCheap(input));
  }
}
