import type { Attempt } from './events.ts';

export interface ExecutorSlots {
  readonly id: string;
  readonly slots: number;
  /** A killed attempt stays here, and holds its slot, until the executor confirms its end. */
  readonly attempts: Set<Attempt>;
  draining: boolean;
  /** When its last task ended, or it joined. */
  idleSince: number;
}

/** Which attempt runs where. */
export class Slots {
  readonly executors = new Map<string, ExecutorSlots>();
  /** The executors that would take a task now, the longest waiting first. */
  readonly free = new Set<ExecutorSlots>();
  readonly #attempts = new Map<number, Attempt>();

  get occupied(): number {
    return this.#attempts.size;
  }

  add(id: string, slots: number, now: number): void {
    if (this.executors.has(id)) return;
    const executor = { id, slots, attempts: new Set<Attempt>(), draining: false, idleSince: now };
    this.executors.set(id, executor);
    this.free.add(executor);
  }

  /** Returns the attempts that were running there. */
  remove(id: string): Attempt[] {
    const executor = this.executors.get(id);
    if (!executor) return [];
    this.executors.delete(id);
    this.free.delete(executor);
    for (const attempt of executor.attempts) this.#attempts.delete(attempt.id);
    return [...executor.attempts];
  }

  drain(executor: ExecutorSlots): void {
    executor.draining = true;
    this.free.delete(executor);
  }

  takesTasks(id: string): boolean {
    return this.executors.get(id)?.draining === false;
  }

  occupy(executor: ExecutorSlots, attempt: Attempt): void {
    this.#attempts.set(attempt.id, attempt);
    executor.attempts.add(attempt);
    // To the back of the line, so that tasks spread over executors before they fill one.
    this.free.delete(executor);
    if (executor.attempts.size < executor.slots) this.free.add(executor);
  }

  /** Gives nothing for an attempt that has ended before, which makes late messages harmless. */
  vacate(attemptId: number, now: number): Attempt | undefined {
    const attempt = this.#attempts.get(attemptId);
    if (!attempt) return undefined;
    this.#attempts.delete(attemptId);
    const executor = this.executors.get(attempt.executor)!;
    executor.attempts.delete(attempt);
    executor.idleSince = now;
    if (!executor.draining) this.free.add(executor);
    return attempt;
  }
}
