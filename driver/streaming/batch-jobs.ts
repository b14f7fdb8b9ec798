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
import type { Stages } from '../sql/planner/stages.ts';

/** Up to here, one task calls the user's functions sooner than many would. */
const FEW_ROWS = 1000;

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
    const { flow } = await placeQuery(query, 'tasks', this.stages);
    return this.stages.lineageOf(flow, query.columns, { kind: 'values' });
  }

  /** The same, of a plan that each task runs on its own share of the rows. */
  async rowsOfEach(query: Projected, planOn: (share: Plan) => Plan): Promise<Lineage> {
    const { flow } = await placeQuery(query, 'tasks', this.stages);
    const plan = planOn(flow.plan);
    return this.stages.lineageOf({ ...flow, plan }, plan.output, { kind: 'values' });
  }

  /** An RDD of the rows of the public API. */
  async objects(query: Projected): Promise<Lineage> {
    const destination = estimate(query.plan).rows > FEW_ROWS ? 'partitions' : 'tasks';
    const { flow } = await placeQuery(query, destination, this.stages);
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
    this.onEnd(() => unpersist(lineage));
  }

  onEnd(cleanup: () => void): void {
    this.#cleanups.push(cleanup);
  }

  release(): void {
    for (const cleanup of this.#cleanups.splice(0)) cleanup();
    this.stages.release();
  }
}
