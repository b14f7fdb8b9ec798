import { noMetrics, type TaskMetrics } from '../../common/protocol/task-metrics.ts';

/** Asking the system for it costs as much as a short task, and it changes slowly. */
const RESIDENT_STALE_MS = 100;

let resident = { bytes: 0, at: -Infinity };

/** Measures a task from the moment that it is made. The task itself adds up its bytes and records. */
export class TaskMeter {
  readonly metrics = noMetrics();
  readonly #startedAt = performance.now();
  readonly #cpuBefore = process.cpuUsage();

  finish(): TaskMetrics {
    const now = performance.now();
    const { user, system } = process.cpuUsage(this.#cpuBefore);
    if (now - resident.at > RESIDENT_STALE_MS) {
      resident = { bytes: process.memoryUsage.rss(), at: now };
    }
    this.metrics.runTime = Math.round(now - this.#startedAt);
    this.metrics.cpuTime = Math.round((user + system) / 1000);
    this.metrics.residentBytes = resident.bytes;
    return this.metrics;
  }
}
