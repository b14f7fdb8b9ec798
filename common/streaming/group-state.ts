import { check } from '../arguments.ts';
import { PermanentError } from '../errors.ts';
import { type Duration, millisOf } from './durations.ts';
import type { GroupStateTimeout } from './modes.ts';

/** What `mapGroupsWithState` remembers of one key from batch to batch. */
export interface GroupState<S> {
  /** Whether there is a state. */
  readonly exists: boolean;
  /** Whether this call is for a timeout. It then has no records. */
  readonly hasTimedOut: boolean;
  /** The state. It fails if there is none. */
  get(): S;
  getOption(): S | undefined;
  /** Stores any value that could be a record. Changing it in place is not enough. */
  update(state: S): void;
  remove(): void;
  /** Asks for a call if no record comes for this long. Each call of the function must ask again. */
  setTimeoutDuration(duration: Duration): void;
  /** Asks for a call once the watermark has passed this time. Each call must ask again. */
  setTimeoutTimestamp(time: number | Date, additionalDuration?: Duration): void;
  getCurrentWatermarkMs(): number;
  /** When the batch started. */
  getCurrentProcessingTimeMs(): number;
}

export interface GroupContext {
  timeout: GroupStateTimeout;
  now: number;
  watermark: number | undefined;
}

/** One call's state, and what the function has done to it. */
export class TrackedState<S> implements GroupState<S> {
  readonly hasTimedOut: boolean;
  readonly context: GroupContext;
  value: S | undefined;
  isChanged = false;
  timeoutAt: number | undefined;

  constructor(context: GroupContext, value?: S, hasTimedOut = false) {
    this.context = context;
    this.value = value;
    this.hasTimedOut = hasTimedOut;
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  get(): S {
    if (this.value !== undefined) return this.value;
    throw new PermanentError('This key has no state. Check `state.exists`, or use getOption().');
  }

  getOption(): S | undefined {
    return this.value;
  }

  update(state: S): void {
    const isValue = state !== undefined && state !== null;
    check(isValue, 'The argument of update()', state, 'a value. To drop the state, call remove()');
    this.value = state;
    this.isChanged = true;
  }

  remove(): void {
    this.value = undefined;
    this.isChanged = true;
  }

  setTimeoutDuration(duration: Duration): void {
    requireTimeout(this.context, 'ProcessingTimeTimeout', 'setTimeoutDuration');
    const millis = millisOf('The duration of a timeout', duration);
    check(millis > 0, 'The duration of a timeout', duration, 'positive');
    this.timeoutAt = this.context.now + millis;
  }

  setTimeoutTimestamp(time: number | Date, additionalDuration: Duration = 0): void {
    requireTimeout(this.context, 'EventTimeTimeout', 'setTimeoutTimestamp');
    const start = time instanceof Date ? time.getTime() : time;
    const isTime = Number.isSafeInteger(start) && start > 0;
    check(isTime, 'The time of a timeout', time, 'a Date or milliseconds, after 1970 began');
    const at = start + millisOf('The additional duration of a timeout', additionalDuration);
    const { watermark = -Infinity } = this.context;
    if (at < watermark) {
      const [wanted, current] = [at, watermark].map((ms) => new Date(ms).toISOString());
      throw new PermanentError(
        `A timeout at ${wanted} would be before the watermark, which is at ${current}.`,
      );
    }
    this.timeoutAt = at;
  }

  getCurrentWatermarkMs(): number {
    if (this.context.watermark !== undefined) return this.context.watermark;
    throw new PermanentError('There is no watermark. Call withWatermark() before groupByKey().');
  }

  getCurrentProcessingTimeMs(): number {
    return this.context.now;
  }
}

function requireTimeout({ timeout }: GroupContext, wanted: GroupStateTimeout, method: string) {
  if (timeout === wanted) return;
  throw new PermanentError(`${method}() needs the option timeout: GroupStateTimeout.${wanted}.`);
}
