import type { FileSystem } from '../../common/storage/file-system.ts';
import { decodeLine } from '../events/log/decoder.ts';
import { formatTooNew, LogReader } from '../events/log/reader.ts';
import { listLog, type LogListing, readLines } from '../events/log/segments.ts';
import { ApplicationStatus, type ApplicationSummary } from '../ui/status/application-status.ts';
import type { Limits } from '../ui/status/limits.ts';

/** The first and the last event of an application are within this much of its log's ends. */
const HEAD_BYTES = 1 << 20;
const TAIL_BYTES = 16 << 10;

/** A driver is taken for lost when it has missed so many heartbeats. Clocks differ, and stores lag. */
const MISSED_HEARTBEATS = 5;

interface Replay {
  reader: LogReader;
  status: ApplicationStatus;
  events: number;
  /** The size of the log when it was last read to its end. */
  bytes: number;
}

/** One log: its summary, which costs two small reads, and its replay once someone asks for that. */
export class LoggedApplication {
  readonly folder: string;
  /** Absent until the log has its first event. */
  summary: ApplicationSummary | undefined;
  /** When its files were last listed, by `performance.now()`. */
  checkedAt = -Infinity;
  readonly #files: FileSystem;
  #listing: LogListing = { segments: [], hasEnded: false, bytes: 0, modified: 0 };
  #heartbeatInterval: number | undefined;
  #replay: Replay | undefined;
  #refreshing: Promise<void> | undefined;
  #replaying: Promise<ApplicationStatus> | undefined;

  constructor(files: FileSystem, folder: string) {
    this.#files = files;
    this.folder = folder;
  }

  /** Nothing more is expected of it. */
  get isClosed(): boolean {
    return this.#listing.hasEnded || this.summary?.isLost === true;
  }

  /** How many events its replay has taken in. */
  get replayedEvents(): number {
    return this.#replay?.events ?? 0;
  }

  /** Brings the summary up to date. */
  refresh(): Promise<void> {
    return (this.#refreshing ??= this.#refresh().finally(() => (this.#refreshing = undefined)));
  }

  /** Replays as much as the last `refresh` has seen, and has not been replayed yet. */
  replay(limits: Limits): Promise<ApplicationStatus> {
    return (this.#replaying ??= this.#catchUp(limits).finally(() => (this.#replaying = undefined)));
  }

  dropReplay(): void {
    this.#replay = undefined;
  }

  async #refresh(): Promise<void> {
    const before = this.#listing;
    const now = await listLog(this.#files, this.folder);
    const isSame = now.bytes === before.bytes && now.modified === before.modified;
    if (!isSame || now.hasEnded !== before.hasEnded) {
      const summary = await this.#summarize(now);
      const isReplaced = summary?.startTime !== this.summary?.startTime || now.bytes < before.bytes;
      // A replay ends the work of a lost driver, which may turn out to have been asleep or cut off.
      const hasRevived = this.#replay?.status.state === 'lost';
      if (isReplaced || hasRevived) this.dropReplay();
      this.summary = summary;
      this.#listing = now;
    }
    if (this.summary) this.summary.isLost = this.#hasFallenSilent(this.summary);
    this.checkedAt = performance.now();
  }

  #hasFallenSilent({ lastUpdated }: ApplicationSummary): boolean {
    const patience = MISSED_HEARTBEATS * (this.#heartbeatInterval ?? Infinity);
    return !this.#listing.hasEnded && Date.now() - lastUpdated > patience;
  }

  async #summarize(listing: LogListing): Promise<ApplicationSummary | undefined> {
    const head = listing.segments
      .slice(0, 1)
      .map((segment) => ({ ...segment, readBytes: HEAD_BYTES }));
    const reader = new LogReader(this.#files);
    for await (const event of reader.read({ ...listing, segments: head })) {
      if (event.type !== 'applicationStart') continue;
      this.#heartbeatInterval = reader.heartbeatInterval;
      const { appId: id, name, user, version, time: startTime } = event;
      const endTime = listing.hasEnded ? await this.#endTime(listing) : undefined;
      const lastUpdated = endTime ?? Math.max(listing.modified, startTime);
      return { id, name, user, version, startTime, endTime, lastUpdated, isLost: false };
    }
    return undefined;
  }

  async #endTime({ segments }: LogListing): Promise<number | undefined> {
    const last = segments.at(-1)!;
    const offset = Math.max(last.size - TAIL_BYTES, 0);
    for await (const lines of readLines(this.#files, last, offset)) {
      for (const { text } of lines) {
        const event = text?.includes('"SparkListenerApplicationEnd"')
          ? decodeLine(text)
          : undefined;
        if (typeof event === 'object' && event.type === 'applicationEnd') return event.time;
      }
    }
    return undefined;
  }

  async #catchUp(limits: Limits): Promise<ApplicationStatus> {
    const listing = this.#listing;
    const isLost = this.summary?.isLost;
    const replay = (this.#replay ??= {
      reader: new LogReader(this.#files),
      status: new ApplicationStatus(limits),
      events: 0,
      bytes: 0,
    });
    const { reader, status } = replay;
    if (replay.bytes !== listing.bytes) {
      for await (const event of reader.read(listing)) {
        if (reader.isTooNew) break;
        status.onEvent(event);
        replay.events++;
      }
      replay.bytes = listing.bytes;
    }
    if (reader.isTooNew) throw formatTooNew(this.folder);
    status.notices = reader.notices;
    status.advanceTo(reader.lastHeardAt);
    if (isLost) status.loseDriver();
    return status;
  }
}
