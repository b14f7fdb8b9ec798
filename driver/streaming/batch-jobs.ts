import { StorageLevel } from '../../common/shared/storage-level.ts';
import type { Call } from '../rdd/lineage/call.ts';
import { COUNT } from '../rdd/lineage/job.ts';
import type { Lineage } from '../rdd/lineage/lineage.ts';
import { narrow } from '../rdd/operations/narrow.ts';
import { persist, unpersist } from '../rdd/operations/persistence.ts';
import { CachedQuery } from '../sql/execution/cache.ts';
import { prepareLeaves, placeQuery } from '../sql/execution/placement.ts';
import { fieldsOf } from '../sql/execution/query.ts';
import { estimate } from '../sql/optimizer/estimates.ts';
import { node, type Origin, type Plan, type Projected, scan } from '../sql/plan/plan.ts';
import type { Flow } from '../sql/planner/flow.ts';
import type { Stages } from '../sql/planner/stages.ts';

/** Up to so many rows, one task is done sooner than several would be. */
const FEW_ROWS = { forDuckDb: 50_000, forUser: 1000 };

/** Runs the parts of one batch's plan, and frees what they have left on the executors. */
export class BatchJobs {
  readonly stages: Stages;
  readonly #cleanups: (() => void)[] = [];

  constructor(stages: Stages) {
    this.stages = stages;
  }

  get call(): Call {
    return this.stages.call;
  }

  /** An RDD of `ValueRow`s. */
  async rows(query: Projected): Promise<Lineage> {
    const flow = await this.#place(query, FEW_ROWS.forDuckDb);
    return this.stages.lineageOf(flow, query.columns, { kind: 'values' });
  }

  /** The same, of a plan that each task runs on its own share of the rows. */
  async rowsOfEach(query: Projected, planOn: (share: Plan) => Plan): Promise<Lineage> {
    const flow = await this.#place(query, FEW_ROWS.forDuckDb);
    const plan = planOn(flow.plan);
    return this.stages.lineageOf({ ...flow, plan }, plan.output, { kind: 'values' });
  }

  /** An RDD of the rows of the public API. */
  async objects(query: Projected): Promise<Lineage> {
    const flow = await this.#place(query, FEW_ROWS.forUser);
    return this.stages.lineageOf(flow, query.columns, { kind: 'objects', fields: fieldsOf(query) });
  }

  keyed(rows: Lineage, start: number, end: number): Lineage {
    return narrow(rows, this.call, { kind: 'keyForState', start, end }, 'changed');
  }

  /** Computes every row of a plan, for the sake of those who observe it. */
  async exhaust(plan: Plan): Promise<void> {
    const none = (rows: Plan) => node({ kind: 'limit', limit: 0, offset: 0 }, rows);
    await this.stages.run(await this.rowsOfEach({ plan, columns: [] }, none), COUNT);
  }

  /** Computes the rows now, and keeps them on the executors until the batch ends. */
  async keep(query: Projected): Promise<Origin> {
    const cached = new CachedQuery(StorageLevel.MEMORY_AND_DISK);
    const origin: Origin = { kind: 'cache', cached, query };
    this.onEnd(() => cached.drop());
    await prepareLeaves(scan(origin, query.columns), this.stages, this.stages.signal!);
    return origin;
  }

  persist(lineage: Lineage): void {
    persist(lineage, StorageLevel.MEMORY_AND_DISK_SER);
    this.onEnd(() => {
      const code = lineage.cacheCode?.current;
      unpersist(lineage);
      if (code) lineage.engine.release({ kind: 'stage', id: code.id });
    });
  }

  onEnd(cleanup: () => void): void {
    this.#cleanups.push(cleanup);
  }

  release(): void {
    for (const cleanup of this.#cleanups.splice(0)) cleanup();
    this.stages.release();
  }

  async #place(query: Projected, few: number): Promise<Flow> {
    const destination = estimate(query.plan).most > few ? 'partitions' : 'tasks';
    return (await placeQuery(query, destination, this.stages)).flow;
  }
}
