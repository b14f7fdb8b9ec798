import { KindlingError } from '../../../common/errors.ts';
import type { OutputFolder } from '../../../common/files.ts';
import type { Sink } from '../../../common/protocol/plan.ts';
import type { ClassTable } from '../../../common/records/classes.ts';
import { engineSettings } from '../../../common/settings/engine.ts';
import { JobResults } from '../../jobs/job-results.ts';
import type { Call } from './call.ts';
import type { CapturedStage, Lineage } from './lineage.ts';
import { planAll } from './plan.ts';
import { RddStage } from './rdd-stage.ts';
import { captureStage } from './stage-code.ts';

/** V8 ends the process when an array grows much beyond this. */
const MAX_RECORDS = 100_000_000;

export interface RunOptions {
  /** All of them by default. */
  partitions?: number[];
  /** For a caller that wants to see what a cancelled job had finished. */
  results?: JobResults;
}

/** An RDD and a sink, captured once, to be run over any of the RDD's partitions. */
export class Job<Out> {
  readonly code: CapturedStage;
  readonly #lineage: Lineage;
  readonly #call: Call;

  constructor(lineage: Lineage, call: Call, sink: Sink) {
    this.#lineage = lineage;
    this.#call = call;
    this.code = captureStage(lineage, sink, call);
  }

  newResults(): JobResults {
    return new JobResults(engineSettings.maxResultSize.read(this.#lineage.engine.settings));
  }

  /** Gives the sink's records, in the order of the partitions. */
  run(signal: AbortSignal, options: RunOptions = {}): Promise<Out[]> {
    return this.#withStage(undefined, (stage) => this.#collect(stage, signal, options));
  }

  /** Gives one partition's batches. Each stays encoded, and so small, until it is asked for. */
  async runLazily(signal: AbortSignal, partition: number): Promise<Iterable<Out[]>> {
    const { engine } = this.#lineage;
    const results = this.newResults();
    await this.#withStage(undefined, (stage) => engine.run(stage, [partition], results, signal));
    const { records } = results.byPartition.get(partition)!;
    return (function* () {
      for (const bytes of records) yield engine.shipper.decode(bytes) as Out[];
    })();
  }

  /** Executors discard the output if the driver dies before `commit` has ended. */
  save<R>(
    signal: AbortSignal,
    target: OutputFolder,
    commit: (files: Out[]) => Promise<R>,
  ): Promise<R> {
    return this.#withStage(target, async (stage) => commit(await this.#collect(stage, signal, {})));
  }

  decode({ byPartition }: JobResults, partitions: Iterable<number> = byPartition.keys()): Out[] {
    const records: Out[] = [];
    for (const partition of partitions) {
      for (const bytes of byPartition.get(partition)!.records) {
        for (const record of this.#lineage.engine.shipper.decode(bytes))
          records.push(record as Out);
        if (records.length <= MAX_RECORDS) continue;
        throw new KindlingError(
          `${this.#call.method}() would return more than ${MAX_RECORDS} records, too many for one array. Use toLocalIterator(), or save the RDD to files.`,
        );
      }
    }
    return records;
  }

  async #withStage<R>(
    output: OutputFolder | undefined,
    body: (stage: RddStage) => Promise<R>,
  ): Promise<R> {
    const { engine } = this.#lineage;
    const stage = new RddStage(this.#lineage, this.#call, this.code, output);
    engine.resources.publish('stage', stage.id, { code: this.code.shipment });
    try {
      return await body(stage);
    } finally {
      engine.release({ kind: 'stage', id: stage.id });
    }
  }

  async #collect(stage: RddStage, signal: AbortSignal, options: RunOptions): Promise<Out[]> {
    const { partitions = indices(0, stage.partitions), results = this.newResults() } = options;
    await this.#lineage.engine.run(stage, partitions, results, signal);
    return this.decode(results, partitions);
  }
}

export function indices(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, offset) => start + offset);
}

/** Runs an action. It captures every function before it returns, and before any task starts. */
export function runAction<Out, R>(
  lineage: Lineage,
  call: Call,
  sink: Sink,
  body: (job: Job<Out>, signal: AbortSignal) => Promise<R>,
): Promise<R> {
  return lineage.engine.actions.run(async (signal) => {
    const prepare = planAll(lineage, { purpose: 'action', signal });
    const job = new Job<Out>(lineage, call, sink);
    await prepare(signal);
    return await body(job, signal);
  });
}

/** An action of one job over every partition. */
export function gather<Out>(lineage: Lineage, call: Call, sink: Sink): Promise<Out[]> {
  return runAction(lineage, call, sink, (job: Job<Out>, signal) => job.run(signal));
}

/** Finds the number of partitions, which may take a listing or a sampling job. */
export async function layOut(lineage: Lineage): Promise<number> {
  if (lineage.partitions !== undefined) return lineage.partitions;
  await lineage.engine.actions.run(async (signal) =>
    planAll(lineage, { purpose: 'layout', signal })(signal),
  );
  return lineage.partitions!;
}

/** A sink that folds each partition into a state, and returns the records of `finish`. */
export function folding<State, In, Out>(
  start: (partition: number) => State,
  step: (state: State, record: In) => State,
  finish: (state: State, classes: ClassTable) => Out[],
): Sink {
  return { kind: 'fold', start, step, finish };
}

/** A sink that gives one number for each partition. */
export const COUNT = folding(
  () => 0,
  (count) => count + 1,
  (count) => [count],
);
