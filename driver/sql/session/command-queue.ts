import { messageOf } from '../../../common/errors.ts';
import { log } from '../../../common/log.ts';
import type { Relation } from '../plan/relation.ts';

export interface Command<Result> {
  /** For messages. It holds no secret. */
  name: string;
  run(): Promise<Result>;
  /** Takes back what was done to the session when the command was given. */
  undo?(): void;
}

export type Outcome = Relation | void;

/** What is left of a statement that has changed the session: to finish in its turn, or to be taken back. */
export type Work = Partial<Omit<Command<Outcome>, 'name'>>;

interface Waiting {
  command: Command<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Failures that no caller has been told of. */
const unreported = new Set<{ error: unknown }>();

function reportAtExit(): void {
  for (const { error } of unreported) log.error(`A SQL command failed. ${messageOf(error)}`);
  process.exitCode ||= 1;
}

/**
 * Runs a session's commands one after another. Nobody has to wait for a command, so its failure is
 * kept for whoever waits next. Until then no other command runs, as none would after an exception.
 */
export class CommandQueue {
  readonly #waiting: Waiting[] = [];
  #last: Promise<unknown> = Promise.resolve();
  #failure: { error: unknown } | undefined;

  /** Gives what waits for the result. Calling that counts as being told of a failure. */
  add<Result>(command: Command<Result>): () => Promise<Result> {
    const result = new Promise<Result>((resolve, reject) => {
      this.#waiting.push({ command, resolve, reject });
    });
    this.#last = result.catch(() => {});
    if (this.#failure) this.#abandon(this.#failure.error, 0);
    else if (this.#waiting.length === 1) void this.#drain();
    return () =>
      result.catch((error: unknown) => {
        if (this.#failure?.error === error) this.#forgetFailure();
        throw error;
      });
  }

  /** Waits for the commands so far, and throws a failure that nobody has been told of. */
  ready(): Promise<void> {
    return this.readySoFar()();
  }

  /** As `ready`, for use at a later time: it does not wait for the commands that come in between. */
  readySoFar(): () => Promise<void> {
    const last = this.#last;
    return async () => {
      await last;
      const failure = this.#failure;
      if (!failure) return;
      this.#forgetFailure();
      throw failure.error;
    };
  }

  async #drain(): Promise<void> {
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      try {
        next.resolve(await next.command.run());
        this.#waiting.shift();
      } catch (error) {
        this.#failure = { error };
        if (unreported.size === 0) process.on('exit', reportAtExit);
        unreported.add(this.#failure);
        this.#abandon(error, 1);
      }
    }
  }

  #abandon(error: unknown, started: number): void {
    const abandoned = this.#waiting.splice(0);
    for (const { command } of abandoned.slice(started)) {
      log.warn(`${command.name} was not run, because a command before it failed.`);
    }
    for (const { command, reject } of abandoned.reverse()) {
      command.undo?.();
      reject(error);
    }
  }

  #forgetFailure(): void {
    unreported.delete(this.#failure!);
    if (unreported.size === 0) process.off('exit', reportAtExit);
    this.#failure = undefined;
  }
}
