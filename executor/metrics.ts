import { capacityFamilies } from '../common/metrics/capacity.ts';
import { exposition, gauge } from '../common/metrics/family.ts';
import { TaskCounters } from '../common/metrics/task-counters.ts';
import type { BlockStore } from './blocks/store.ts';
import { memoryOfTree } from './process-tree.ts';
import type { SlotPool } from './slot-pool.ts';

/** An executor's metrics, made from what passes through its main process. */
export class ExecutorMetrics {
  readonly tasks = new TaskCounters();
  readonly #cores: number;
  readonly #slots: SlotPool;
  readonly #store: BlockStore;

  constructor(cores: number, slots: SlotPool, store: BlockStore) {
    this.#cores = cores;
    this.#slots = slots;
    this.#store = store;
  }

  page(): string {
    return exposition([
      gauge('kindling_executor_running_tasks', 'Tasks that are running.', this.#slots.busy),
      ...this.tasks.families('executor'),
      ...capacityFamilies('executor', {
        slots: this.#cores,
        cached: this.#store.usage,
        cacheCapacity: this.#store.capacity,
        memoryBytes: memoryOfTree(process.pid) || process.memoryUsage.rss(),
      }),
    ]);
  }
}
