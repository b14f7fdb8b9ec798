import { AsyncLocalStorage } from 'node:async_hooks';
import { SparkException } from '../../common/errors.ts';

/** What an action inherits from the code that called it. */
interface Scope {
  group?: string;
  signal?: AbortSignal;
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

  get count(): number {
    return this.#running.size;
  }

  setGroup(group: string | undefined): void {
    this.#scope.enterWith({ ...this.#scope.getStore(), group });
  }

  withSignal<R>(signal: AbortSignal, body: () => R): R {
    const outer = this.#scope.getStore();
    const combined = outer?.signal ? AbortSignal.any([outer.signal, signal]) : signal;
    return this.#scope.run({ ...outer, signal: combined }, body);
  }

  /** Calls `body` at once. */
  async run<R>(body: (signal: AbortSignal) => Promise<R>): Promise<R> {
    if (this.#closedBy) throw this.#closedBy.error;
    const scope = this.#scope.getStore() ?? {};
    scope.signal?.throwIfAborted();
    const controller = new AbortController();
    const abort = () => controller.abort(scope.signal?.reason);
    scope.signal?.addEventListener('abort', abort);
    this.#running.set(controller, scope);
    this.#onBusyChange(true);
    const result = body(controller.signal);
    this.#settled.add(result);
    try {
      return await result;
    } finally {
      scope.signal?.removeEventListener('abort', abort);
      this.#settled.delete(result);
      this.#running.delete(controller);
      this.#onBusyChange(this.#running.size > 0);
    }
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
}
