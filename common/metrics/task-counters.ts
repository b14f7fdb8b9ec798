import type { Role } from '../kubernetes/names.ts';
import { addMetrics, noMetrics, type TaskMetrics } from '../protocol/task-metrics.ts';
import { by, counter, Histogram, type Family } from './family.ts';

const TASK_SECONDS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 60, 300, 1800];

/** What the tasks of an application, or of one executor, have cost so far. */
export class TaskCounters {
  readonly ended = { succeeded: 0, failed: 0, killed: 0 };
  readonly #sums = noMetrics();
  readonly #durations = new Histogram(TASK_SECONDS);

  /** Any other ending than these two is a failure. A task whose process died has no metrics. */
  add(ending: 'succeeded' | 'killed' | (string & {}), metrics: TaskMetrics | undefined): void {
    if (ending === 'succeeded') this.ended.succeeded++;
    else if (ending === 'killed') this.ended.killed++;
    else this.ended.failed++;
    if (!metrics) return;
    addMetrics(this.#sums, metrics);
    this.#durations.observe(metrics.runTime / 1000);
  }

  families(role: Role): Family[] {
    const sums = this.#sums;
    const total = (name: string, help: string, value: Parameters<typeof counter>[2]) =>
      counter(`kindling_${role}_${name}_total`, help, value);
    const sources = { local: sums.localShuffleReadBytes, remote: sums.remoteShuffleReadBytes };
    return [
      total('tasks_ended', 'Attempts at tasks that have ended.', by('outcome', this.ended)),
      this.#durations.family(`kindling_${role}_task_duration_seconds`, 'How long tasks ran.'),
      total('task_cpu_seconds', 'The CPU time of tasks.', sums.cpuTime / 1000),
      total('input_bytes', 'Read from files.', sums.inputBytes),
      total('output_bytes', 'Written to files.', sums.outputBytes),
      total('shuffle_read_bytes', 'Read from shuffles.', by('source', sources)),
      total('shuffle_write_bytes', 'Written to shuffles.', sums.shuffleWriteBytes),
      total('spilled_bytes', 'Written to disk for lack of memory.', sums.spilledBytes),
    ];
  }
}
