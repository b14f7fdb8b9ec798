import type { Batch, Batches } from '../../common/records/batches.ts';

/** How many results, for each call in flight, may wait behind a slow one. */
const LOOKAHEAD = 16;

const PENDING = Symbol('pending');

/** Calls `f` for each record, with up to `concurrency` promises unsettled, and keeps the order. */
export async function* mapAsync(
  input: Batches,
  f: (record: unknown) => unknown,
  concurrency: number,
): AsyncGenerator<Batch> {
  const calls = new OrderedCalls();
  // It starts small, so that `take` makes few calls that it does not need.
  let window = concurrency;
  try {
    for await (const batch of input) {
      for (const record of batch) {
        while (calls.inFlight >= concurrency || calls.isStuckAt(window)) await calls.oneSettles();
        if (calls.failure || calls.results.length >= window) {
          yield calls.takeReady();
          window = Math.min(2 * window, concurrency * LOOKAHEAD);
        }
        calls.add(f(record));
      }
    }
  } finally {
    // No call outlives its task, where it would run into the next one.
    while (calls.inFlight > 0) await calls.oneSettles();
  }
  yield calls.takeReady();
}

class OrderedCalls {
  readonly results: unknown[] = [];
  inFlight = 0;
  failure: { error: unknown } | undefined;
  #taken = 0;
  #wake = () => {};

  add(result: unknown): void {
    if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') {
      void this.#settle(this.#taken + this.results.push(PENDING) - 1, result);
    } else {
      this.results.push(result);
    }
  }

  isStuckAt(window: number): boolean {
    return !this.failure && this.results.length >= window && this.results[0] === PENDING;
  }

  oneSettles(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve));
  }

  takeReady(): Batch {
    if (this.failure) throw this.failure.error;
    const firstPending = this.results.indexOf(PENDING);
    const ready = this.results.splice(0, firstPending < 0 ? this.results.length : firstPending);
    this.#taken += ready.length;
    return ready;
  }

  async #settle(position: number, promise: unknown): Promise<void> {
    this.inFlight++;
    try {
      const value = await promise;
      this.results[position - this.#taken] = value;
    } catch (error) {
      this.failure ??= { error };
    }
    this.inFlight--;
    this.#wake();
  }
}
