import type { ApplicationProgress } from '../cluster/backend.ts';
import type { Cluster } from '../cluster/cluster.ts';
import type { Attempt, SchedulerAction, SchedulerEvent } from '../scheduler/events.ts';
import type { Scheduler } from '../scheduler/scheduler.ts';
import type { JobLabels } from './actions.ts';
import { hostOf } from './application-events.ts';
import { jobError, logRetry } from './failure.ts';
import type { JobReporter } from './job-reporter.ts';
import type { JobResults } from './job-results.ts';
import type { Shipper } from './shipper.ts';
import type { Stage } from './stage.ts';

/** A job's error is made by its caller, so that the stack leads to the user's code. */
type MakeError = () => unknown;

interface RunningJob {
  results: JobResults;
  end(makeError?: MakeError): void;
}

export interface JobRequest {
  stage: Stage;
  partitions: number[];
  results: JobResults;
  labels: JobLabels;
  signal: AbortSignal;
}

interface Parts {
  scheduler: Scheduler;
  cluster: Cluster;
  shipper: Shipper;
  reporter: JobReporter;
}

/** Feeds the scheduler with events, and carries out its actions. A job has its last stage's id. */
export class JobRunner {
  readonly #scheduler: Scheduler;
  readonly #cluster: Cluster;
  readonly #shipper: Shipper;
  readonly #reporter: JobReporter;
  readonly #jobs = new Map<number, RunningJob>();
  readonly #endedJobs = { succeeded: 0, failed: 0 };
  readonly #endedTasks = { succeeded: 0, failed: 0 };

  constructor({ scheduler, cluster, shipper, reporter }: Parts) {
    this.#scheduler = scheduler;
    this.#cluster = cluster;
    this.#shipper = shipper;
    this.#reporter = reporter;
  }

  /** For the application's status in Kubernetes. */
  get progress(): ApplicationProgress {
    const { pendingTasks, runningTasks: running } = this.#scheduler.backlog;
    const total = this.#endedTasks.succeeded + running + pendingTasks;
    return {
      jobs: { running: this.#jobs.size, ...this.#endedJobs },
      tasks: { total, running, ...this.#endedTasks },
    };
  }

  /** Resolves when the job has ended: with nothing, or with what makes its error. */
  run({ stage, partitions, results, labels, signal }: JobRequest): Promise<MakeError | undefined> {
    const abort = () => this.#failJob(stage.id, signal.reason);
    signal.addEventListener('abort', abort);
    return new Promise((resolve) => {
      const end = (makeError?: MakeError) => {
        signal.removeEventListener('abort', abort);
        resolve(makeError);
      };
      this.#jobs.set(stage.id, { results, end });
      this.#reporter.jobStarted(stage, partitions.length, labels);
      this.handle({ type: 'jobSubmitted', stage, partitions });
    });
  }

  handle(event: SchedulerEvent): void {
    const actions = this.#scheduler.handle(event, performance.now());
    this.#reporter.followStages();
    for (const action of actions) this.#perform(action);
  }

  #perform(action: SchedulerAction): void {
    switch (action.type) {
      case 'launch':
        return this.#launch(action.attempt);
      case 'kill': {
        const { executor, id: attemptId } = action.attempt;
        return this.#cluster.send(executor, { type: 'kill', attemptId });
      }
      case 'mapSucceeded':
        this.#endedTasks.succeeded++;
        if (action.repeated) return;
        return this.#guard(action.jobs, () => this.#shipper.merge(action.result.accumulators));
      case 'resultReady':
        this.#endedTasks.succeeded++;
        return this.#guard([action.job], () =>
          this.#jobs.get(action.job)?.results.add(action.partition, action.result),
        );
      case 'jobRestarted':
        return this.#jobs.get(action.job)?.results.clear();
      case 'jobSucceeded':
        return this.#endJob(action.job);
      case 'jobFailed':
        this.#endedTasks.failed++;
        return this.#endJob(action.job, () => jobError(action.failure));
      case 'taskRetried':
        this.#endedTasks.failed++;
        return logRetry(action.failure);
      case 'handOver': {
        const { executor, outputs } = action;
        const { peers } = this.#cluster;
        return this.#cluster.send(executor, { type: 'handOver', outputs, peers });
      }
    }
  }

  #launch(attempt: Attempt): void {
    const { id, number, stage, partition, executor } = attempt;
    const work = (stage as Stage).describe(partition, executor);
    const task = { attemptId: id, attemptNumber: number, stage: stage.id, partition, ...work };
    this.#reporter.taskStarted(attempt, hostOf(this.#cluster.addressOf(executor).address));
    this.#cluster.send(executor, { type: 'launch', task });
  }

  /** For work that may refuse, or that runs the user's code, in the midst of an event. */
  #guard(jobs: number[], work: () => void): void {
    try {
      work();
    } catch (error) {
      for (const job of jobs) this.#failJob(job, error);
    }
  }

  #failJob(job: number, error: unknown): void {
    this.#endJob(job, () => error);
    // Not at once: a kill must not overtake a launch that the current event has yet to send.
    queueMicrotask(() => this.handle({ type: 'jobCancelled', job }));
  }

  #endJob(id: number, makeError?: MakeError): void {
    const job = this.#jobs.get(id);
    if (!job) return;
    this.#jobs.delete(id);
    this.#endedJobs[makeError ? 'failed' : 'succeeded']++;
    this.#reporter.jobEnded(id, makeError);
    job.end(makeError);
  }
}
