import type { EventOf, StageInfo } from '../../events/events.ts';
import type { CoreTimes } from './core-usage.ts';
import { Retained } from './retained.ts';
import type { StageAttempt } from './stage-attempt.ts';
import type { Stages } from './stages.ts';

export interface Job {
  start: EventOf<'jobStart'>;
  end?: EventOf<'jobEnd'>;
  /** It belongs to a batch of a streaming query. */
  isOfStream: boolean;
  /** The attempts that have run for it, in order. A stage without any is pending or skipped. */
  runs: StageAttempt[];
}

/** The retained jobs, and which stages run for which. Jobs that run at once may share a stage. */
export class Jobs {
  readonly byId: Retained<number, Job>;
  readonly running = new Set<Job>();
  readonly counts = { succeeded: 0, failed: 0 };
  readonly #stages: Stages;
  /** The running jobs that have each stage, by its id. */
  readonly #needing = new Map<number, Set<Job>>();

  constructor(limit: number, stages: Stages) {
    this.byId = new Retained(
      limit,
      (job) => job.end !== undefined,
      (job) => job.isOfStream,
    );
    this.#stages = stages;
  }

  start(start: EventOf<'jobStart'>, isOfStream: boolean): Job {
    const job: Job = { start, isOfStream, runs: [] };
    this.byId.set(start.jobId, job).trim();
    this.running.add(job);
    for (const info of start.stages) {
      this.#needing.set(info.stageId, (this.#needing.get(info.stageId) ?? new Set<Job>()).add(job));
      const latest = this.#stages.attemptsOf(info.stageId).at(-1);
      if (latest?.status === 'ACTIVE') job.runs.push(latest);
      if (!latest || latest.status === 'ACTIVE') credit(latest ?? this.#stages.add(info), job);
    }
    this.#stages.trim();
    return job;
  }

  submitStage(info: StageInfo, time: number, cores: CoreTimes): StageAttempt {
    const attempt = this.#stages.find(info.stageId, info.attempt) ?? this.#stages.add(info);
    attempt.submit(info, time, cores);
    for (const job of this.#needing.get(info.stageId) ?? []) {
      if (!job.runs.includes(attempt)) job.runs.push(attempt);
      credit(attempt, job);
    }
    return attempt;
  }

  end(end: EventOf<'jobEnd'>): void {
    const job = this.byId.get(end.jobId);
    if (!job || !this.running.delete(job)) return;
    job.end = end;
    this.counts[end.failure ? 'failed' : 'succeeded']++;
    for (const { stageId } of job.start.stages) {
      const jobs = this.#needing.get(stageId);
      jobs?.delete(job);
      if (jobs?.size) continue;
      this.#needing.delete(stageId);
      for (const attempt of this.#stages.attemptsOf(stageId)) {
        if (attempt.status === 'PENDING') attempt.status = 'SKIPPED';
      }
    }
    this.byId.trim();
    this.#stages.trim();
  }
}

function credit(attempt: StageAttempt, { start }: Job): void {
  attempt.description ??= start.description;
  if (!attempt.jobIds.includes(start.jobId)) attempt.jobIds.push(start.jobId);
}
