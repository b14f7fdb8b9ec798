import { messageOf } from '../../common/errors.ts';
import { ApiError, CONFLICT, NOT_FOUND } from '../../common/kubernetes/api-error.ts';
import { log } from '../../common/log.ts';

/** Works on one key, and returns the time at which it wants that key again, if any. */
export type Reconcile = (key: string) => Promise<number | undefined>;

const FIRST_RETRY_MS = 50;
const LONGEST_RETRY_MS = 30_000;

/** Timers overflow after 24 days. Waking early only sets the timer again. */
const LONGEST_SLEEP_MS = 3_600_000;

/**
 * Holds keys, not events, so a burst of changes to one object is one piece of work. A key is never
 * worked on twice at once. The load on the API server is bounded by the number of workers, and by
 * an exponential back-off for each key that fails.
 */
export class WorkQueue {
  /** How each piece of work so far has ended. */
  readonly results = { success: 0, conflict: 0, error: 0 };
  readonly #workers: number;
  readonly #waiting = new Set<string>();
  readonly #working = new Map<string, Promise<void>>();
  readonly #failures = new Map<string, number>();
  readonly #timers = new Map<string, NodeJS.Timeout>();
  #reconcile: Reconcile | undefined;

  constructor(workers: number) {
    this.#workers = workers;
  }

  get length(): number {
    return this.#waiting.size;
  }

  /** Keys may be added before the start, and then wait for it. */
  add(key: string): void {
    this.#waiting.add(key);
    this.#dispatch();
  }

  start(reconcile: Reconcile): void {
    this.#reconcile = reconcile;
    this.#dispatch();
  }

  /** Starts nothing more, and resolves when the work in hand is done. */
  async stop(): Promise<void> {
    this.#reconcile = undefined;
    await Promise.all(this.#working.values());
    for (const timer of this.#timers.values()) clearTimeout(timer);
  }

  #dispatch(): void {
    const reconcile = this.#reconcile;
    if (!reconcile) return;
    for (const key of this.#waiting) {
      if (this.#working.size >= this.#workers) return;
      if (this.#working.has(key)) continue;
      this.#waiting.delete(key);
      // Deferred, so that the key counts as in hand before its work can add it again.
      const work = Promise.resolve().then(() => this.#work(key, reconcile));
      this.#working.set(key, work);
    }
  }

  async #work(key: string, reconcile: Reconcile): Promise<void> {
    let delay: number | undefined;
    try {
      const wakeAt = await reconcile(key);
      delay = wakeAt === undefined ? undefined : wakeAt - Date.now();
      this.#failures.delete(key);
      this.results.success++;
    } catch (error) {
      const failures = this.#failures.get(key) ?? 0;
      this.#failures.set(key, failures + 1);
      delay = Math.min(FIRST_RETRY_MS * 2 ** failures, LONGEST_RETRY_MS);
      // Losing a race with an edit or a deletion is routine, unless it keeps happening.
      const raced = error instanceof ApiError && [CONFLICT, NOT_FOUND].includes(error.status);
      const isRoutine = raced && failures < 5;
      this.results[isRoutine ? 'conflict' : 'error']++;
      log[isRoutine ? 'debug' : 'warn'](`Reconciling ${key}: ${messageOf(error)}`);
    }

    clearTimeout(this.#timers.get(key));
    this.#timers.delete(key);
    if (delay !== undefined) {
      const bounded = Math.min(Math.max(delay, 1), LONGEST_SLEEP_MS);
      this.#timers.set(
        key,
        setTimeout(() => this.add(key), bounded),
      );
    }
    this.#working.delete(key);
    this.#dispatch();
  }
}
