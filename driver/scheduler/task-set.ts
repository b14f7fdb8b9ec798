import type { Attempt, SchedulerOptions, StageSpec } from './events.ts';
import type { Slots } from './slots.ts';
import { TaskQueue } from './task-queue.ts';
import { Task } from './task.ts';

/** The tasks of one stage, for as long as a job needs them. */
export class TaskSet {
  readonly stage: StageSpec;
  /** The jobs that wait for it. */
  readonly jobs = new Set<number>();
  readonly tasks = new Map<number, Task>();
  /** Tasks that are neither done nor running. */
  pending = 0;
  done = 0;

  readonly #slots: Slots;
  readonly #options: SchedulerOptions;
  readonly #running = new Set<Task>();
  readonly #stragglers = new Set<Task>();
  readonly #durations: number[] = [];
  #parents: readonly StageSpec[] | undefined;
  /** Built at the first offer, when the stages before it have filled the cache. */
  #queue: TaskQueue | undefined;

  constructor(stage: StageSpec, slots: Slots, options: SchedulerOptions) {
    this.stage = stage;
    this.#slots = slots;
    this.#options = options;
  }

  get parents(): readonly StageSpec[] {
    return (this.#parents ??= this.stage.parents());
  }

  get running(): number {
    return this.#running.size;
  }

  get isFinished(): boolean {
    return this.done === this.tasks.size;
  }

  get wantsSlots(): boolean {
    return this.pending > 0 || this.#stragglers.size > 0;
  }

  /** Forgets what it knew of where its input is. */
  reconsider(): void {
    this.#parents = undefined;
    this.#queue = undefined;
  }

  /** Asks for a partition, which may have been computed before. */
  require(partition: number, now: number): void {
    const task = this.tasks.get(partition) ?? new Task(partition);
    if (task.done) this.done--;
    else if (this.tasks.has(partition)) return;
    task.done = false;
    this.tasks.set(partition, task);
    this.#enqueue(task, now);
  }

  /** Offers a slot, and gives the attempt that takes it. */
  offer(executor: string, attemptId: number, now: number): Attempt | undefined {
    const task = this.#takePending(executor, now) ?? this.#takeStraggler(executor);
    if (!task) return undefined;
    const attempt = {
      id: attemptId,
      number: task.attempts++,
      stage: this.stage,
      partition: task.partition,
      executor,
      startedAt: now,
    };
    task.running.push(attempt);
    this.#running.add(task);
    return attempt;
  }

  /** The attempt's task, unless the attempt has been given up. */
  taskOf(attempt: Attempt): Task | undefined {
    const task = this.tasks.get(attempt.partition);
    return task?.running.includes(attempt) ? task : undefined;
  }

  /** Returns the rival attempts, which are now given up. */
  succeed(task: Task, winner: Attempt, now: number): Attempt[] {
    if (this.#options.speculation) this.#durations.push(now - winner.startedAt);
    task.done = true;
    this.done++;
    return this.#halt(task).filter((attempt) => attempt !== winner);
  }

  fail(task: Task, attempt: Attempt, now: number): void {
    task.running = task.running.filter((other) => other !== attempt);
    if (task.running.length > 0) return;
    this.#halt(task);
    this.#enqueue(task, now);
  }

  /** Gives up every running attempt, and returns them. */
  interrupt(now: number): Attempt[] {
    return [...this.#running].flatMap((task) => {
      const attempts = this.#halt(task);
      this.#enqueue(task, now);
      return attempts;
    });
  }

  findStragglers(now: number): void {
    const { speculation } = this.#options;
    if (!speculation || this.#durations.length === 0) return;
    if (this.done < Math.floor(speculation.quantile * this.tasks.size)) return;
    const median = this.#durations.sort((a, b) => a - b)[this.#durations.length >> 1]!;
    const limit = Math.max(speculation.multiplier * median, speculation.minRuntime);
    for (const task of this.#running) {
      if (!task.speculated && now - task.running[0]!.startedAt > limit) this.#stragglers.add(task);
    }
  }

  #enqueue(task: Task, now: number): void {
    this.pending++;
    this.#queue?.push(task, now);
  }

  #halt(task: Task): Attempt[] {
    const attempts = task.running;
    task.running = [];
    task.speculated = false;
    this.#running.delete(task);
    this.#stragglers.delete(task);
    return attempts;
  }

  #takePending(executor: string, now: number): Task | undefined {
    if (this.pending === 0) return undefined;
    if (!this.#queue) {
      this.#queue = new TaskQueue(this.stage, this.#slots, this.#options.localityWait, now);
      for (const task of this.tasks.values()) if (task.isPending) this.#queue.push(task, now);
    }
    const task = this.#queue.take(executor, now);
    if (task) this.pending--;
    return task;
  }

  #takeStraggler(executor: string): Task | undefined {
    for (const task of this.#stragglers) {
      if (task.running[0]!.executor === executor) continue;
      this.#stragglers.delete(task);
      task.speculated = true;
      return task;
    }
    return undefined;
  }
}
