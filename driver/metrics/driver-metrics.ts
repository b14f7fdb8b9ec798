import { getHeapStatistics } from 'node:v8';
import { capacityFamilies, type Capacity } from '../../common/metrics/capacity.ts';
import { by, gauge, type Family } from '../../common/metrics/family.ts';
import { TaskCounters } from '../../common/metrics/task-counters.ts';
import type { Subscriber } from '../events/bus.ts';
import type { EventOf, SparkEvent } from '../events/events.ts';

interface ExecutorUse {
  added: EventOf<'executorAdded'>;
  /** By RDD, and then by partition. */
  blocks: Map<number, Map<number, EventOf<'blockUpdated'>>>;
}

class Progress {
  readonly counts = { running: 0, succeeded: 0, failed: 0 };

  start(): void {
    this.counts.running++;
  }

  end(failure: unknown): void {
    this.counts.running--;
    this.counts[failure === undefined ? 'succeeded' : 'failed']++;
  }
}

/** An application's metrics. No label names a job, a stage or an executor, so their number is fixed. */
export class DriverMetrics implements Subscriber {
  readonly #jobs = new Progress();
  readonly #stages = new Progress();
  readonly #tasks = new TaskCounters();
  /** By running stage: its tasks that have not succeeded yet. */
  readonly #tasksLeft = new Map<number, number>();
  readonly #executors = new Map<string, ExecutorUse>();
  #runningTasks = 0;

  onEvent(event: SparkEvent): void {
    switch (event.type) {
      case 'jobStart':
        return this.#jobs.start();
      case 'jobEnd':
        return this.#jobs.end(event.failure);
      case 'stageSubmitted':
        this.#tasksLeft.set(event.stage.stageId, event.stage.tasks);
        return this.#stages.start();
      case 'stageCompleted':
        this.#tasksLeft.delete(event.stage.stageId);
        return this.#stages.end(event.failureReason);
      case 'taskStart':
        return void this.#runningTasks++;
      case 'taskEnd':
        return this.#endTask(event);
      case 'executorAdded':
        return void this.#executors.set(event.executorId, { added: event, blocks: new Map() });
      case 'executorRemoved':
        return void this.#executors.delete(event.executorId);
      case 'blockUpdated':
        return this.#updateBlock(event);
      case 'unpersistRdd':
        return this.#executors.forEach(({ blocks }) => blocks.delete(event.rddId));
    }
  }

  /** `pods` counts the executors by their pods' states, of which events say nothing. */
  families(pods?: Record<string, number>): Family[] {
    const running = this.#runningTasks;
    const left = [...this.#tasksLeft.values()].reduce((sum, count) => sum + count, 0);
    const { succeeded, failed } = this.#tasks.ended;
    const states = {
      jobs: this.#jobs.counts,
      stages: this.#stages.counts,
      tasks: { pending: Math.max(0, left - running), running, succeeded, failed },
      executors: pods ?? { running: this.#executors.size },
    };
    const heap = getHeapStatistics();
    return [
      ...Object.entries(states).map(([noun, counts]) =>
        gauge(
          `kindling_driver_${noun}`,
          `The driver's ${noun} in each state.`,
          by('state', counts),
        ),
      ),
      ...this.#tasks.families('driver'),
      ...capacityFamilies('driver', this.#capacity()),
      gauge('kindling_driver_heap_bytes', 'The JavaScript heap in use.', heap.used_heap_size),
      gauge('kindling_driver_heap_limit_bytes', 'Its limit.', heap.heap_size_limit),
    ];
  }

  #endTask({ task, ending, metrics }: EventOf<'taskEnd'>): void {
    this.#runningTasks--;
    this.#tasks.add(ending.kind, metrics);
    const left = this.#tasksLeft.get(task.stageId);
    if (left && ending.kind === 'succeeded') this.#tasksLeft.set(task.stageId, left - 1);
  }

  #updateBlock(block: EventOf<'blockUpdated'>): void {
    const blocks = this.#executors.get(block.executorId)?.blocks;
    if (!blocks) return;
    if (!blocks.has(block.rddId)) blocks.set(block.rddId, new Map());
    blocks.get(block.rddId)!.set(block.partition, block);
  }

  #capacity(): Capacity {
    const cached = { memory: 0, disk: 0 };
    const capacity = { slots: 0, cached, cacheCapacity: 0, memoryBytes: process.memoryUsage.rss() };
    for (const { added, blocks } of this.#executors.values()) {
      capacity.slots += added.cores;
      capacity.cacheCapacity += added.cacheBytes;
      for (const partitions of blocks.values()) {
        for (const { memoryBytes, diskBytes } of partitions.values()) {
          cached.memory += memoryBytes;
          cached.disk += diskBytes;
        }
      }
    }
    return capacity;
  }
}
