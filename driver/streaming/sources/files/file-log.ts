import { mapConcurrently } from '../../../../common/storage/concurrently.ts';
import type { FileSystem } from '../../../../common/storage/file-system.ts';
import { childUrl, nameOf } from '../../../../common/storage/url.ts';
import { damagedCheckpoint } from '../../../../common/streaming/state-files.ts';
import { claimEntry, requireEntry } from '../../checkpoint/entries.ts';

/** How many entries of one tier make one of the next. */
const FAN_IN = 16;

const MOST_LOADS = 3;

export interface StreamFile {
  url: string;
  size: number;
  modified: number;
  /** The text of each partition column's value, by its name. */
  partition?: Record<string, string | null>;
}

export interface LogEntry {
  files: StreamFile[];
  /** Files that are older than this may have been read and forgotten. */
  horizon?: number;
}

/** The batches that one entry covers. */
interface Span {
  first: number;
  last: number;
}

const nameOfSpan = ({ first, last }: Span) => (first === last ? `${first}` : `${first}-${last}`);
const widthOf = ({ first, last }: Span) => last - first + 1;

/**
 * Which files each batch has. The entry `37` is a batch's. Batches that will not be read again are
 * merged, 16 into `0-15`, 16 of those into `0-255` and so on, so a file is rewritten once a tier.
 */
export class FileLog {
  readonly #fileSystem: FileSystem;
  readonly #folder: string;
  /** They cover every batch once, in order. */
  #spans: Span[] = [];
  /** Entries that a wider one covers. */
  #replaced: Span[] = [];

  constructor(fileSystem: FileSystem, folder: string) {
    this.#fileSystem = fileSystem;
    this.#folder = folder;
  }

  /** The latest batch, or -1. */
  get latest(): number {
    return this.#spans.at(-1)?.last ?? -1;
  }

  /** Gives all entries, which must reach at least to the batch `needed`. */
  async load(needed: number): Promise<LogEntry[]> {
    for (let tries = 1; ; tries++) {
      try {
        await this.#findSpans(needed);
        return await mapConcurrently(this.#spans, (span) => this.#read(span));
      } catch (error) {
        // The run before may still be adding entries, or merging them.
        if (tries === MOST_LOADS) throw error;
      }
    }
  }

  /** Stores the next batch, and gives what counts as it: another driver may have been first. */
  async append(entry: LogEntry): Promise<LogEntry> {
    const span = { first: this.latest + 1, last: this.latest + 1 };
    if (!(await claimEntry(this.#fileSystem, this.#urlOf(span), entry))) return this.follow();
    this.#spans.push(span);
    return entry;
  }

  /** Gives the next batch, which another driver has stored. */
  async follow(): Promise<LogEntry> {
    const span = { first: this.latest + 1, last: this.latest + 1 };
    const entry = await this.#read(span);
    this.#spans.push(span);
    return entry;
  }

  async filesOf(first: number, last: number): Promise<StreamFile[]> {
    const batches = Array.from({ length: last - first + 1 }, (_, i) => first + i);
    const entries = await mapConcurrently(batches, (n) => this.#read({ first: n, last: n }));
    return entries.flatMap(({ files }) => files);
  }

  /** Merges entries of the batches up to `last`, leaving out the files older than `horizon`. */
  async compact(last: number, horizon: number | undefined): Promise<void> {
    for (let parts = this.#fullTier(last); parts; parts = this.#fullTier(last)) {
      const entries = await mapConcurrently(parts, (part) => this.#read(part));
      const files = entries
        .flatMap((entry) => entry.files)
        .filter(({ modified }) => horizon === undefined || modified >= horizon)
        .map(({ url, size, modified }) => ({ url, size, modified }));
      const merged = { first: parts[0]!.first, last: parts.at(-1)!.last };
      await claimEntry(this.#fileSystem, this.#urlOf(merged), { files, horizon });
      this.#replaced.push(...this.#spans.splice(this.#spans.indexOf(parts[0]!), FAN_IN, merged));
    }
    await this.#fileSystem.removeFiles(this.#folder, this.#replaced.splice(0).map(nameOfSpan));
  }

  async #findSpans(needed: number): Promise<void> {
    const spans = (await this.#fileSystem.list(this.#folder)).flatMap(({ url }) => {
      const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(nameOf(url)) ?? [];
      return first ? [{ first: Number(first), last: Number(last) }] : [];
    });
    [this.#spans, this.#replaced] = [[], []];
    for (const span of spans.sort((a, b) => a.first - b.first || b.last - a.last)) {
      if (span.first > this.latest + 1) throw this.#missing(this.latest + 1);
      (span.first > this.latest ? this.#spans : this.#replaced).push(span);
    }
    if (this.latest < needed) throw this.#missing(this.latest + 1);
  }

  /** Widths only fall from the first entry to the last, so rival drivers choose the same parts. */
  #fullTier(last: number): Span[] | undefined {
    const spans = this.#spans;
    const start = spans.findIndex((span, i) => {
      const end = spans[i + FAN_IN - 1];
      return end && end.last <= last && widthOf(end) === widthOf(span);
    });
    return start < 0 ? undefined : spans.slice(start, start + FAN_IN);
  }

  #read(span: Span): Promise<LogEntry> {
    return requireEntry(this.#fileSystem, this.#urlOf(span));
  }

  #urlOf(span: Span): string {
    return childUrl(this.#folder, nameOfSpan(span));
  }

  #missing(batch: number): Error {
    return damagedCheckpoint(this.#urlOf({ first: batch, last: batch }), 'is missing');
  }
}
