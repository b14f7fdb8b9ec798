import { type Duration, millisOf } from '../../../common/streaming/durations.ts';

/** When a streaming query runs its batches. By default, each as soon as the last has ended. */
export class Trigger {
  /** @internal */
  readonly kind: 'interval' | 'once' | 'availableNow';
  /** @internal */
  readonly interval: number;

  private constructor(kind: 'interval' | 'once' | 'availableNow', interval = 0) {
    this.kind = kind;
    this.interval = interval;
  }

  /** At each multiple of an interval, such as `'10 seconds'`, if there are new rows. */
  static ProcessingTime(interval: Duration): Trigger {
    return new Trigger('interval', millisOf('The interval of a trigger', interval));
  }

  /** One batch of all that has come, and then it stops. */
  static Once(): Trigger {
    return new Trigger('once');
  }

  /** As many batches as it takes for all that has come, and then it stops. */
  static AvailableNow(): Trigger {
    return new Trigger('availableNow');
  }
}
