import { KindlingError } from '../../../common/errors.ts';
import { type Duration, millisOf } from '../../../common/streaming/durations.ts';
import type { Execution } from '../execution.ts';
import { markSeen, type StreamingQueryException } from './exception.ts';
import type { StreamingQueryProgress, StreamingQueryStatus } from './progress.ts';

/** Tells whether `ending` has settled within the time, if there is one. */
export async function endsWithin(
  ending: Promise<void>,
  timeout: Duration | undefined,
): Promise<boolean> {
  if (timeout === undefined) return ending.then(() => true);
  const millis = Math.min(millisOf('The timeout', timeout), 2 ** 31 - 1);
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, millis, false)));
  return Promise.race([ending.then(() => true), late]).finally(() => clearTimeout(timer));
}

/**
 * A running streaming query, from `writeStream.start()`. It keeps the process alive until it ends.
 *
 * @example
 * const query = await counts.writeStream.outputMode('update').format('console').start();
 * await query.awaitTermination();
 */
export class StreamingQuery {
  /** It stays the same from run to run of one checkpoint. */
  readonly id: string;
  /** This run's own, which is also the group of its jobs. */
  readonly runId: string;
  readonly name: string | null;
  readonly #execution: Execution;

  /** @internal */
  constructor(execution: Execution) {
    ({ id: this.id, runId: this.runId, name: this.name } = execution.parts);
    this.#execution = execution;
  }

  get isActive(): boolean {
    return this.#execution.isActive;
  }

  /** What it is doing now. */
  get status(): StreamingQueryStatus {
    return this.#execution.status;
  }

  /** The reports of its latest batches, oldest first. */
  get recentProgress(): StreamingQueryProgress[] {
    return [...this.#execution.progress];
  }

  get lastProgress(): StreamingQueryProgress | undefined {
    return this.#execution.progress.at(-1);
  }

  /** Why it has ended, if it has failed. */
  get exception(): StreamingQueryException | undefined {
    const { failure } = this.#execution;
    if (failure) markSeen(failure);
    return failure;
  }

  /** Waits for its end, and fails if it has. It gives false if the timeout comes first. */
  async awaitTermination(timeout?: Duration): Promise<boolean> {
    this.#checkCaller('awaitTermination');
    const hasEnded = await endsWithin(this.#execution.ended, timeout);
    this.#throwIfFailed();
    return hasEnded;
  }

  /** Waits until the sink has all rows that have come so far. Under a steady flow, that is never. */
  async processAllAvailable(): Promise<void> {
    this.#checkCaller('processAllAvailable');
    await this.#execution.idle();
    this.#throwIfFailed();
  }

  /** Cancels the running batch, which the next run repeats, and resolves once the query has ended. */
  stop(): Promise<void> {
    return this.#execution.stop();
  }

  /** Prints its plan. */
  explain(): void {
    console.log(this.#execution.parts.explain());
  }

  #throwIfFailed(): void {
    const { exception } = this;
    if (exception) throw exception;
  }

  #checkCaller(method: string): void {
    if (!this.#execution.isCaller) return;
    throw new KindlingError(`${method}() in the query's own foreachBatch would wait for itself.`);
  }
}
