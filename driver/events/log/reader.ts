import { KindlingError } from '../../../common/errors.ts';
import type { FileSystem } from '../../../common/storage/file-system.ts';
import type { SparkEvent } from '../events.ts';
import { decodeLine, type LogStart } from './decoder.ts';
import { FORMAT_VERSION } from './format.ts';
import { type Line, type LogListing, readLines, withReadAhead } from './segments.ts';

const count = (n: number, noun: string) => `${n} ${noun}${n === 1 ? '' : 's'}`;

/** Reads one log. Each `read` goes on where the one before it stopped. */
export class LogReader {
  readonly #files: FileSystem;
  readonly #gaps = { segments: 0, lines: 0, events: 0 };
  #segment = 0;
  #offset = 0;
  #latestTime = 0;
  /** The latest of all that the log has said about itself. */
  #notes: LogStart | undefined;

  constructor(files: FileSystem) {
    this.#files = files;
  }

  /** What the log has been found to lack, in words for its user. */
  get notices(): string[] {
    const { segments, lines, events } = this.#gaps;
    const notices = [
      segments > 0 && `The event log lacks ${count(segments, 'file')}.`,
      lines > 0 && `The event log has ${count(lines, 'damaged line')}.`,
      events > 0 &&
        `The driver left ${count(events, 'event')} out of the log, as its store was behind.`,
    ];
    return notices
      .filter((notice) => notice !== false)
      .map((notice) => `${notice} Counts may be too low.`);
  }

  /** How often its driver promised to write. Spark promises nothing. */
  get heartbeatInterval(): number | undefined {
    return this.#notes?.heartbeatInterval;
  }

  /** The time of the last event or heartbeat that has been read. */
  get lastHeardAt(): number {
    return Math.max(this.#latestTime, this.#notes?.aliveAt ?? 0);
  }

  /** Whether it was written in a format that this release would misread. */
  get isTooNew(): boolean {
    return (this.#notes?.formatVersion ?? 0) > FORMAT_VERSION;
  }

  async *read({ segments, hasEnded }: LogListing): AsyncGenerator<SparkEvent> {
    const unread = segments.filter(({ index }) => index >= this.#segment);
    for (const segment of withReadAhead(this.#files, unread)) {
      if (segment.index > this.#segment) {
        this.#gaps.segments += segment.index - this.#segment - 1;
        this.#segment = segment.index;
        this.#offset = 0;
      }
      const mayGrow = !hasEnded && segment.index === segments.at(-1)!.index;
      for await (const lines of readLines(this.#files, segment, this.#offset)) {
        for (const line of lines) {
          if (line.isCut && mayGrow) return;
          this.#offset = line.end;
          const event = this.#decode(line);
          if (event) yield event;
        }
      }
    }
  }

  #decode({ text }: Line): SparkEvent | undefined {
    const decoded = text === undefined ? 'damaged' : decodeLine(text);
    if (decoded === undefined) return undefined;
    if (decoded === 'damaged') {
      this.#gaps.lines++;
      return undefined;
    }
    if (decoded.type === 'logStart') {
      this.#notes = { ...this.#notes, ...decoded };
      this.#gaps.events += decoded.droppedEvents ?? 0;
      return undefined;
    }
    // These are what Spark's own lines lack.
    if (decoded.type === 'applicationStart') decoded.version ||= this.#notes?.sparkVersion ?? '';
    decoded.time ||= this.#latestTime;
    this.#latestTime = decoded.time;
    return decoded;
  }
}

export function formatTooNew(folder: string): KindlingError {
  return new KindlingError(
    `The event log ${folder} was written by a newer Kindling, in a format above version ` +
      `${FORMAT_VERSION}. Upgrade Kindling to open it.`,
  );
}
