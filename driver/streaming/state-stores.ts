import { HashPartitioner } from '../../common/shared/partitioner.ts';
import type {
  Clock,
  StatefulOperator,
  StateHead,
  StateReport,
  StateTask,
} from '../../common/streaming/operators.ts';
import type { Engine } from '../jobs/engine.ts';
import type { Call } from '../rdd/lineage/call.ts';
import { folding, gather, indices } from '../rdd/lineage/job.ts';
import { Lineage } from '../rdd/lineage/lineage.ts';
import { shuffled } from '../rdd/lineage/shuffle.ts';
import { step } from '../rdd/operations/narrow.ts';
import type { BatchJobs } from './batch-jobs.ts';
import type { Checkpoint } from './checkpoint/checkpoint.ts';
import type { Stateful } from './plan/stateful.ts';

/** Partitions with fewer rows of output than this go on in one task, which also makes fewer files. */
const TASK_ROWS = 100_000;

const REPORTS = folding<unknown, unknown, unknown>(
  () => undefined,
  (_, record) => record,
  (last) => [last],
);

const NO_CLOCK: Clock = { late: -Infinity, watermark: -Infinity, now: 0 };

/** One stateful operator's partitions: where they are in the checkpoint, and which executors have copies. */
export class StateStores {
  /** From the latest batch, or from before the first. */
  reports: StateReport[] = [];
  readonly #engine: Engine;
  readonly #id: number;
  readonly #checkpoint: Checkpoint;
  readonly #operator: number;
  readonly #leastDeltas: number;

  constructor(engine: Engine, checkpoint: Checkpoint, operator: number, leastDeltas: number) {
    this.#engine = engine;
    this.#id = engine.newId('state');
    this.#checkpoint = checkpoint;
    this.#operator = operator;
    this.#leastDeltas = leastDeltas;
  }

  /** Has executors read and check the stored state, which writes nothing to the checkpoint. */
  async load(heads: (StateHead | null)[], call: Call): Promise<void> {
    const stores = this.#lineage(call, undefined, undefined, {
      heads,
      batchId: 0,
      clock: NO_CLOCK,
    });
    this.reports = await gather<StateReport>(stores, call, REPORTS);
  }

  /**
   * Makes the next version, whoever reads the operator's rows or does not. Rows that are lost are
   * computed again from the version before.
   */
  async advance(stateful: Stateful, pairs: Lineage, change: Change, jobs: BatchJobs) {
    const call = stateful.call ?? jobs.call;
    const input = shuffled(pairs, jobs.call, new HashPartitioner(change.heads.length));
    jobs.stages.own(input);
    const results = this.#lineage(call, stateful.operator, input, change);
    jobs.persist(results);
    this.reports = await jobs.stages.run<StateReport>(results, REPORTS);

    const groups = packed(this.reports.map(({ outputRows }) => outputRows));
    if (groups.length === 0) return undefined;
    const together = new Lineage(this.#engine, jobs.call, {
      inputs: [results],
      operator: { kind: 'concat' },
      count: () => groups.length,
      recipe: (group) => ({ inputs: groups[group]!.map((partition) => [results, partition]) }),
    });
    const rows = this.reports.reduce((sum, { outputRows }) => sum + outputRows, 0);
    return { lineage: step(together, jobs.call, 'filter', Array.isArray), rows };
  }

  release(): void {
    this.#engine.release({ kind: 'state', id: this.#id });
  }

  #lineage(
    call: Call,
    operator: StatefulOperator | undefined,
    input: Lineage | undefined,
    change: Change,
  ) {
    const { heads, batchId, clock } = change;
    const { reports } = this;
    const taskOf = (partition: number): StateTask => ({
      store: this.#id,
      folder: this.#checkpoint.stateFolder(this.#operator, partition),
      landmark: this.#checkpoint.metadataUrl,
      head: heads[partition]!,
      batchId,
      clock,
      leastDeltas: this.#leastDeltas,
    });
    return new Lineage(this.#engine, call, {
      inputs: input ? [input] : [],
      operator: { kind: 'state', operator },
      count: () => heads.length,
      home: (partition) => reports[partition]?.executor,
      recipe: (partition) => ({
        inputs: input ? [[input, partition]] : [],
        data: this.#engine.shipper.encode([taskOf(partition)]),
      }),
    });
  }
}

interface Change {
  /** The version that it starts from, for each partition. */
  heads: (StateHead | null)[];
  batchId: number;
  clock: Clock;
}

/** The partitions that have rows, in groups of neighbours. */
function packed(rows: number[]): number[][] {
  const groups: number[][] = [];
  let size = Infinity;
  for (const partition of indices(0, rows.length).filter((each) => rows[each]! > 0)) {
    if (size >= TASK_ROWS) {
      groups.push([]);
      size = 0;
    }
    groups.at(-1)!.push(partition);
    size += rows[partition]!;
  }
  return groups;
}
