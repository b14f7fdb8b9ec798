import { addMetrics, noMetrics } from '../../../common/protocol/task-metrics.ts';
import type { EventOf } from '../../events/events.ts';

/** Sums over tasks, such as those of a stage or an executor. Failed ones count too. */
export class TaskTotals {
  running = 0;
  succeeded = 0;
  failed = 0;
  killed = 0;
  /** From launch to end, of those that have ended. */
  taskTime = 0;
  outputRecords = 0;
  shuffleRecords = 0;
  readonly metrics = noMetrics();
  #sumOfRunningLaunchTimes = 0;

  get shuffleReadBytes(): number {
    return this.metrics.localShuffleReadBytes + this.metrics.remoteShuffleReadBytes;
  }

  /** `taskTime`, and what the running tasks have taken so far. */
  busyTime(now: number): number {
    return this.taskTime + Math.max(this.running * now - this.#sumOfRunningLaunchTimes, 0);
  }

  start(launchTime: number): void {
    this.running++;
    this.#sumOfRunningLaunchTimes += launchTime;
  }

  end({ task, time, ending, metrics, writesShuffle }: EventOf<'taskEnd'>): void {
    this.running--;
    this.#sumOfRunningLaunchTimes -= task.launchTime;
    this.taskTime += Math.max(time - task.launchTime, 0);
    if (ending.kind === 'succeeded') this.succeeded++;
    else if (ending.kind === 'killed') this.killed++;
    else this.failed++;
    if (!metrics) return;
    addMetrics(this.metrics, metrics);
    if (writesShuffle) this.shuffleRecords += metrics.recordsOut;
    if (metrics.outputBytes > 0) this.outputRecords += metrics.recordsOut;
  }
}

export function sumOf<Item>(items: Iterable<Item>, read: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += read(item);
  return sum;
}
