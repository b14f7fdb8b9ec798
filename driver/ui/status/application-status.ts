import type { EventOf, SparkEvent, TaskInfo } from '../../events/events.ts';
import type { Overview } from '../api/views.ts';
import { CachedRdds } from './cached-rdds.ts';
import { Executors } from './executors.ts';
import { type Job, Jobs } from './jobs.ts';
import type { Limits } from './limits.ts';
import { Retained } from './retained.ts';
import { Stages } from './stages.ts';
import { StreamRun } from './stream-run.ts';
import { TaskTotals } from './task-totals.ts';

export interface ApplicationSummary {
  id: string;
  name: string;
  user: string;
  version: string;
  startTime: number;
  /** Absent while it runs, and if its driver was killed. */
  endTime?: number;
  lastUpdated: number;
  /** Its log has no end, and has long been silent. */
  isLost: boolean;
}

export interface Execution {
  start: EventOf<'sqlStart'>;
  end?: EventOf<'sqlEnd'>;
  fragments: EventOf<'sqlFragment'>[];
  jobs: Job[];
  /** It is a batch of a streaming query. */
  isOfStream: boolean;
}

/**
 * What the events so far say about an application, in bounded memory. An event about something
 * unknown is ignored, since that may have been dropped, or be missing from a damaged log.
 */
export class ApplicationStatus {
  readonly stages: Stages;
  readonly jobs: Jobs;
  readonly executors: Executors;
  readonly executions: Retained<number, Execution>;
  /** By the id of the run. */
  readonly streams: Retained<string, StreamRun>;
  readonly cachedRdds = new CachedRdds();
  readonly totals = new TaskTotals();
  environment: EventOf<'environmentUpdate'> | undefined;
  /** Sentences about what is missing from the events, for whoever reads them from a log to set. */
  notices: string[] = [];
  readonly #clock: (() => number) | undefined;
  #start: EventOf<'applicationStart'> | undefined;
  #endTime: number | undefined;
  #lastUpdated = 0;
  #isLost = false;

  /** `clock` is for a live application. Without it, time stands still at the last event. */
  constructor(limits: Limits, clock?: () => number) {
    this.stages = new Stages(limits);
    this.jobs = new Jobs(limits.jobs, this.stages);
    this.executors = new Executors(limits.deadExecutors);
    this.executions = new Retained(
      limits.executions,
      ({ end }) => end !== undefined,
      ({ isOfStream }) => isOfStream,
    );
    this.streams = new Retained(limits.streams, ({ end }) => end !== undefined);
    this.#clock = clock;
  }

  /** Absent until the application has started. */
  get summary(): ApplicationSummary | undefined {
    if (!this.#start) return undefined;
    const { appId: id, name, user, version, time: startTime } = this.#start;
    const times = { startTime, endTime: this.#endTime, lastUpdated: this.#lastUpdated };
    return { id, name, user, version, ...times, isLost: this.#isLost };
  }

  get state(): Overview['state'] {
    if (this.#endTime !== undefined) return 'ended';
    if (this.#isLost) return 'lost';
    return this.#clock ? 'running' : 'incomplete';
  }

  /** The time up to which whatever has not ended is counted. */
  get now(): number {
    return this.#endTime ?? Math.max(this.#clock?.() ?? 0, this.#lastUpdated);
  }

  /** The driver is known to have been alive at `time`. */
  advanceTo(time: number): void {
    if (time > this.#lastUpdated) this.#lastUpdated = time;
  }

  /** No more events will come, though the application has not ended. */
  loseDriver(): void {
    if (this.state !== 'incomplete') return;
    this.#isLost = true;
    this.#abandonWork(this.#lastUpdated, 'The driver was lost.');
  }

  onEvent(event: SparkEvent): void {
    this.advanceTo(event.time);
    switch (event.type) {
      case 'taskStart':
        return this.#startTask(event.task);
      case 'taskEnd':
        return this.#endTask(event);
      case 'applicationStart':
        this.#start = event;
        return;
      case 'environmentUpdate':
        this.environment = event;
        return;
      case 'applicationEnd':
        this.#endTime = event.time;
        return this.#abandonWork(event.time, 'The application ended first.');
      case 'executorAdded':
        return this.executors.add(event);
      case 'executorRemoved':
        this.cachedRdds.removeExecutor(event.executorId);
        return this.executors.remove(event);
      case 'jobStart':
        return this.#startJob(event);
      case 'jobEnd':
        return this.jobs.end(event);
      case 'stageSubmitted':
        this.cachedRdds.learnFrom(event.stage);
        this.jobs.submitStage(event.stage, event.time, this.executors.usage.until(event.time));
        return;
      case 'stageCompleted':
        return this.#completeStage(event);
      case 'blockUpdated':
        return this.cachedRdds.update(event);
      case 'unpersistRdd':
        return this.cachedRdds.unpersist(event.rddId);
      case 'sqlStart':
        return this.#startExecution(event);
      case 'sqlFragment':
        this.executions.get(event.executionId)?.fragments.push(event);
        return;
      case 'sqlEnd':
        return this.#endExecution(event);
      case 'streamStart':
        this.streams.set(event.runId, new StreamRun(event)).trim();
        return;
      case 'streamProgress':
        return this.streams.get(event.progress.runId)?.endBatch(event);
      case 'streamIdle':
        return this.streams.get(event.runId)?.idle(event.time);
      case 'streamEnd':
        return this.#endStream(event);
    }
  }

  /** An uncaught error or a kill ends it in the midst of its work. Its jobs are then `UNKNOWN`. */
  #abandonWork(time: number, message: string): void {
    const failure = { name: 'SparkException', message };
    for (const attempt of this.stages.all()) {
      for (const task of attempt.runningTasks()) {
        this.#endTask({
          type: 'taskEnd',
          time,
          task,
          writesShuffle: false,
          ending: { kind: 'killed' },
        });
      }
      if (attempt.status !== 'ACTIVE') continue;
      attempt.complete(time, this.executors.usage.until(time), message);
    }
    for (const [executionId, execution] of this.executions) {
      execution.end ??= { type: 'sqlEnd', time, executionId, failure };
    }
    this.jobs.running.clear();
  }

  #completeStage({ stage, time, submissionTime, failureReason }: EventOf<'stageCompleted'>): void {
    const cores = this.executors.usage.until(time);
    const known = this.stages.find(stage.stageId, stage.attempt);
    const attempt = known?.submitted ? known : this.jobs.submitStage(stage, submissionTime, cores);
    attempt.complete(time, cores, failureReason);
  }

  #startJob(event: EventOf<'jobStart'>): void {
    const job = this.jobs.start(event, this.streams.has(event.group ?? ''));
    if (event.executionId !== undefined) this.executions.get(event.executionId)?.jobs.push(job);
  }

  #startExecution(start: EventOf<'sqlStart'>): void {
    const stream = this.streams.get(start.group ?? '');
    stream?.startExecution(start.executionId);
    const execution = { start, fragments: [], jobs: [], isOfStream: stream !== undefined };
    this.executions.set(start.executionId, execution).trim();
  }

  #endStream(event: EventOf<'streamEnd'>): void {
    const stream = this.streams.get(event.runId);
    if (stream) stream.end = event;
    this.streams.trim();
  }

  #endExecution(event: EventOf<'sqlEnd'>): void {
    const execution = this.executions.get(event.executionId);
    if (execution) execution.end = event;
    this.executions.trim();
  }

  #startTask(task: TaskInfo): void {
    const attempt = this.stages.find(task.stageId, task.stageAttempt);
    if (!attempt) return;
    this.stages.startTask(attempt, task);
    this.totals.start(task.launchTime);
    this.executors.find(task.executorId)?.totals.start(task.launchTime);
    this.executors.usage.change(task.launchTime, 0, 1);
  }

  #endTask(event: EventOf<'taskEnd'>): void {
    const { task } = event;
    const attempt = this.stages.find(task.stageId, task.stageAttempt);
    if (!attempt) return;
    if (!attempt.tasks.isRunning(task.taskId)) this.#startTask(task);
    this.stages.endTask(attempt, event);
    this.totals.end(event);
    this.executors.find(task.executorId)?.totals.end(event);
    this.executors.usage.change(event.time, 0, -1);
  }
}
