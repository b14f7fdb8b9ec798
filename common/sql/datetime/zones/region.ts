import { DAYS_PER_CYCLE, daysOf, SECONDS_PER_DAY } from '../calendar.ts';

/** No zone changed its offset before this. */
const HISTORY_START = daysOf(1800, 1, 1) * SECONDS_PER_DAY;
/** From here on every zone follows a yearly rule, so it repeats with the calendar. */
const HISTORY_END = daysOf(2100, 1, 1) * SECONDS_PER_DAY;
const CYCLE = DAYS_PER_CYCLE * SECONDS_PER_DAY;

/** About three days. No offset has been left and taken again in less. */
const PROBE = 2 ** 18;
const SPAN = 128 * PROBE;

/** `offsets[i]` holds until `ends[i]`. */
interface Span {
  ends: number[];
  offsets: number[];
}

/**
 * The offsets of a place. `Intl` tells only one instant's, and slowly, so the transitions of each
 * span of about a year are searched for once.
 */
export class Region {
  readonly #format: Intl.DateTimeFormat;
  readonly #spans = new Array<Span | undefined>(
    Math.ceil((HISTORY_END + CYCLE - HISTORY_START) / SPAN),
  );

  /** Throws a RangeError if there is no such place. */
  constructor(id: string) {
    this.#format = new Intl.DateTimeFormat('en-US', {
      timeZone: id,
      timeZoneName: 'longOffset',
      second: 'numeric',
    });
  }

  get canonicalId(): string {
    return this.#format.resolvedOptions().timeZone;
  }

  /** Seconds east of UTC, at an instant in seconds. */
  offsetAt(instant: number): number {
    const seconds = equivalentInstant(instant);
    const index = Math.floor((seconds - HISTORY_START) / SPAN);
    const { ends, offsets } = (this.#spans[index] ??= this.#search(HISTORY_START + index * SPAN));
    let i = 0;
    while (seconds >= ends[i]!) i++;
    return offsets[i]!;
  }

  #search(start: number): Span {
    const span: Span = { ends: [], offsets: [this.#ask(start)] };
    let known = start;
    while (known < start + SPAN) {
      const offset = span.offsets.at(-1)!;
      if (this.#ask(known + PROBE) === offset) {
        known += PROBE;
        continue;
      }
      known = this.#firstChange(known, known + PROBE, offset);
      span.ends.push(known);
      span.offsets.push(this.#ask(known));
    }
    span.ends.push(Infinity);
    return span;
  }

  #firstChange(before: number, after: number, offset: number): number {
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (this.#ask(middle) === offset) before = middle;
      else after = middle;
    }
    return after;
  }

  #ask(seconds: number): number {
    const match = /GMT(.)(\d+):(\d+)(?::(\d+))?/.exec(this.#format.format(seconds * 1000));
    if (!match) return 0;
    const size = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4] ?? 0);
    return match[1] === '+' ? size : -size;
  }
}

/** An instant within the reach of `Date` at which every zone is as it is at the given one. */
export function equivalentInstant(seconds: number): number {
  if (seconds < HISTORY_START) return HISTORY_START;
  return seconds < HISTORY_END ? seconds : HISTORY_END + ((seconds - HISTORY_END) % CYCLE);
}
