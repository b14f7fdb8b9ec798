import type { EventOf, Failure, StageInfo, TaskInfo } from '../../events/events.ts';
import type { StageStatus } from '../api/views.ts';
import type { CoreTimes } from './core-usage.ts';
import { errorOf, TaskTable } from './task-table.ts';
import { TaskTotals } from './task-totals.ts';

/** One run of a stage, or the stage as it stands before it has run. */
export class StageAttempt {
  info: StageInfo;
  status: StageStatus = 'PENDING';
  description: string | undefined;
  readonly jobIds: number[] = [];
  submitted: { time: number; cores: CoreTimes } | undefined;
  completed: { time: number; cores: CoreTimes } | undefined;
  firstLaunchTime: number | undefined;
  failureReason: string | undefined;
  /** Of the last task that threw. */
  failure: Failure | undefined;

  readonly totals = new TaskTotals();
  readonly byExecutor = new Map<string, TaskTotals>();
  tasks = new TaskTable();
  /** These two count a partition once, however often it has succeeded. */
  completedPartitions = 0;
  recordsOut = 0;
  readonly spills = { tasks: 0, time: 0, mostBytes: 0 };
  readonly setbacks = { retries: 0, lostTasks: 0, time: 0, lastMessage: '' };
  readonly #succeeded = new Set<number>();

  constructor(info: StageInfo) {
    this.info = info;
  }

  /** No more events are to come for it, unless it was skipped and is needed after all. */
  get isSettled(): boolean {
    return this.status !== 'ACTIVE' && this.status !== 'PENDING' && this.totals.running === 0;
  }

  duration(now: number): number | undefined {
    return this.submitted && Math.max((this.completed?.time ?? now) - this.submitted.time, 0);
  }

  submit(info: StageInfo, time: number, cores: CoreTimes): void {
    this.info = info;
    this.status = 'ACTIVE';
    this.submitted = { time, cores };
  }

  complete(time: number, cores: CoreTimes, failureReason: string | undefined): void {
    this.status = failureReason === undefined ? 'COMPLETE' : 'FAILED';
    this.failureReason = failureReason;
    this.completed = { time, cores };
    if (this.isSettled) this.#succeeded.clear();
  }

  startTask(task: TaskInfo, limit: number): void {
    this.firstLaunchTime ??= task.launchTime;
    this.tasks.start(task, Math.min(this.info.tasks, limit));
    this.totals.start(task.launchTime);
    this.#totalsOn(task.executorId).start(task.launchTime);
    if (task.attempt > 0 && !task.speculative) this.setbacks.retries++;
  }

  endTask(event: EventOf<'taskEnd'>): void {
    const { task, ending, metrics } = event;
    const duration = Math.max(event.time - task.launchTime, 0);
    this.tasks.end(event);
    this.totals.end(event);
    this.#totalsOn(task.executorId).end(event);

    if (ending.kind === 'succeeded' && !this.#succeeded.has(task.partition)) {
      this.#succeeded.add(task.partition);
      this.completedPartitions++;
      this.recordsOut += metrics?.recordsOut ?? 0;
    }
    if (metrics && metrics.spilledBytes > 0) {
      this.spills.tasks++;
      this.spills.time += duration;
      this.spills.mostBytes = Math.max(this.spills.mostBytes, metrics.spilledBytes);
    }
    const error = errorOf(ending);
    if (error) {
      this.failure = error.failure ?? this.failure;
      this.setbacks.time += duration;
      this.setbacks.lastMessage = error.message;
      if (!error.failure) this.setbacks.lostTasks++;
    }
    if (this.isSettled) this.#succeeded.clear();
  }

  runningTasks(): TaskInfo[] {
    const { stageId, attempt: stageAttempt } = this.info;
    return this.tasks.running().map((task) => ({ ...task, stageId, stageAttempt }));
  }

  /** Leaves only the totals, which a job or a query that is still retained needs. */
  dropDetails(): void {
    this.tasks = new TaskTable();
    this.byExecutor.clear();
  }

  #totalsOn(executorId: string): TaskTotals {
    let totals = this.byExecutor.get(executorId);
    if (!totals) this.byExecutor.set(executorId, (totals = new TaskTotals()));
    return totals;
  }
}
