import { AsyncLocalStorage } from 'node:async_hooks';
import { once, setMaxListeners } from 'node:events';
import { SparkException } from '../../common/errors.ts';

/** What the events of a job say it belongs to. */
export interface JobLabels {
  group?: string;
  description?: string;
  executionId?: number;
}

/** What an action inherits from the code that called it. */
interface Scope extends JobLabels {
  signals?: AbortSignal[];
  /** Where it stands until it has ended. */
  pending?: Set<Promise<unknown>>;
}

/** The actions that are under way, each of which runs its jobs under one signal. */
export class Actions {
  readonly #scope = new AsyncLocalStorage<Scope>();
  readonly #running = new Map<AbortController, Scope>();
  readonly #settled = new Set<Promise<unknown>>();
  readonly #onBusyChange: (busy: boolean) => void;
  #closedBy: { error: unknown } | undefined;

  constructor(onBusyChange: (busy: boolean) => void) {
    this.#onBusyChange = onBusyChange;
  }

  get labels(): JobLabels {
    const { signals: _, pending: __, ...labels } = this.#scope.getStore() ?? {};
    return labels;
  }

  setLabels(labels: JobLabels): void {
    this.#scope.enterWith({ ...this.#scope.getStore(), ...labels });
  }

  withLabels<R>(labels: JobLabels, body: () => R): R {
    return this.#scope.run({ ...this.#scope.getStore(), ...labels }, body);
  }

  /** Runs `body` with none of its caller's labels and signals. */
  apart<R>(labels: JobLabels, body: () => R): R {
    return this.#scope.run(labels, body);
  }

  withSignal<R>(signal: AbortSignal, body: () => R): R {
    const outer = this.#scope.getStore();
    return this.#scope.run({ ...outer, signals: [...(outer?.signals ?? []), signal] }, body);
  }

  /** Calls `body` at once. Its signal aborts when the action is cancelled, or has ended. */
  async run<R>(body: (signal: AbortSignal) => Promise<R>): Promise<R> {
    if (this.#closedBy) throw this.#closedBy.error;
    const scope = this.#scope.getStore() ?? {};
    const { signals = [] } = scope;
    for (const signal of signals) signal.throwIfAborted();
    for (const signal of signals) signal.addEventListener('abort', this.#onAbort);
    const controller = new AbortController();
    // A query runs a job for each of its exchanges, and many of them at once.
    setMaxListeners(Infinity, controller.signal);
    this.#running.set(controller, scope);
    this.#onBusyChange(true);
    const result = body(controller.signal);
    this.#settled.add(result);
    scope.pending?.add(result);
    try {
      return await result;
    } finally {
      controller.abort('ended');
      this.#settled.delete(result);
      scope.pending?.delete(result);
      this.#running.delete(controller);
      for (const signal of signals) this.#unwatch(signal);
      this.#onBusyChange(this.#running.size > 0);
    }
  }

  /** Runs the user's code as an action. That includes the actions that it forgets to await, and can be cancelled. */
  supervise(body: () => unknown): Promise<void> {
    const pending = new Set<Promise<unknown>>();
    const complete = async () => {
      await this.#scope.run({ ...this.#scope.getStore(), pending }, body);
      while (pending.size > 0) await Promise.all(pending);
    };
    return this.run(async (signal) => {
      await Promise.race([complete(), once(signal, 'abort')]);
      signal.throwIfAborted();
    });
  }

  cancel(why: string, group?: string): void {
    for (const [controller, scope] of this.#running) {
      if (group !== undefined && scope.group !== group) continue;
      controller.abort(new SparkException(`The job was cancelled, ${why}.`));
    }
  }

  /** Fails every action, now and later, and resolves once the running ones have cleaned up. */
  async close(error: unknown): Promise<void> {
    this.#closedBy ??= { error };
    for (const controller of this.#running.keys()) controller.abort(error);
    await Promise.allSettled(this.#settled);
  }

  /** One listener serves every action under a signal, however many there are. */
  readonly #onAbort = () => {
    for (const [controller, { signals }] of this.#running) {
      const cause = signals?.find(({ aborted }) => aborted);
      if (cause) controller.abort(cause.reason);
    }
  };

  #unwatch(signal: AbortSignal): void {
    for (const { signals } of this.#running.values()) if (signals?.includes(signal)) return;
    signal.removeEventListener('abort', this.#onAbort);
  }
}
