import type { EventOf, StageInfo, TaskInfo } from '../../events/events.ts';
import type { Limits } from './limits.ts';
import { Retained } from './retained.ts';
import { StageAttempt } from './stage-attempt.ts';
import { sumOf } from './task-totals.ts';

/** Tasks are dropped down to this share of a limit, so that the work of it comes seldom. */
const SHARE_KEPT = 0.8;

/** What is left of an old stage's tasks when newer stages need the room. */
const SAMPLE_OF_OLD_STAGE = 50;

/** The retained stages, which share one budget of tasks. */
export class Stages {
  readonly #limits: Limits;
  readonly #byId: Retained<number, StageAttempt[]>;
  #endedTasks = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#byId = new Retained(limits.stages, (attempts) => attempts.every((it) => it.isSettled));
  }

  get dropped(): number {
    return this.#byId.dropped;
  }

  /** The oldest first. */
  all(): StageAttempt[] {
    return [...this.#byId.values()].flat();
  }

  attemptsOf(stageId: number): StageAttempt[] {
    return this.#byId.get(stageId) ?? [];
  }

  find(stageId: number, attempt: number): StageAttempt | undefined {
    return this.#byId.get(stageId)?.find(({ info }) => info.attempt === attempt);
  }

  add(info: StageInfo): StageAttempt {
    const attempt = new StageAttempt(info);
    this.#byId.set(info.stageId, [...this.attemptsOf(info.stageId), attempt]);
    return attempt;
  }

  trim(): void {
    for (const attempt of this.#byId.trim().flat()) {
      this.#endedTasks -= attempt.tasks.ended;
      attempt.dropDetails();
    }
  }

  startTask(attempt: StageAttempt, task: TaskInfo): void {
    attempt.startTask(task, this.#limits.tasksPerStage);
  }

  endTask(attempt: StageAttempt, event: EventOf<'taskEnd'>): void {
    const { tasksPerStage, tasksInAll } = this.#limits;
    attempt.endTask(event);
    this.#endedTasks++;
    if (attempt.tasks.ended > tasksPerStage) {
      this.#shrink(attempt, Math.ceil(tasksPerStage * SHARE_KEPT));
    }
    if (this.#endedTasks > tasksInAll) this.#shrinkOldest(Math.ceil(tasksInAll * SHARE_KEPT));
  }

  #shrinkOldest(target: number): void {
    const attempts = this.all();
    const withTasks = sumOf(attempts, ({ tasks }) => Math.sign(tasks.ended));
    const sample = Math.min(SAMPLE_OF_OLD_STAGE, Math.floor(target / withTasks));
    for (const attempt of attempts) {
      const excess = this.#endedTasks - target;
      if (excess <= 0) return;
      this.#shrink(attempt, Math.max(attempt.tasks.ended - excess, sample));
    }
  }

  #shrink({ tasks }: StageAttempt, count: number): void {
    this.#endedTasks -= Math.max(tasks.ended - count, 0);
    tasks.shrinkTo(count);
  }
}
