import { KindlingError } from '../../../../common/errors.ts';
import type { Offset, Source, SourceBatch } from '../source.ts';
import type { Cleaner } from './cleaning.ts';
import type { FileLog, LogEntry, StreamFile } from './file-log.ts';
import type { FileInput } from './input.ts';
import type { FileStreamOptions } from './options.ts';
import { SeenFiles } from './seen-files.ts';

interface Parts {
  input: FileInput;
  log: FileLog;
  options: FileStreamOptions;
  clean: Cleaner | undefined;
  /** How many of the latest batches must stay readable. */
  retained: number;
}

/** An offset counts the log's batches. */
const batchOf = (offset: Offset | undefined) =>
  offset === undefined ? -1 : (offset as { logOffset: number }).logOffset;

export class FileSource implements Source {
  readonly #parts: Parts;
  readonly #seen: SeenFiles;
  /** The files that have been found and not yet taken. The next to go is the last. */
  #backlog: StreamFile[] = [];
  /** The latest batch, if a listing has found its files a moment ago. */
  #justListed: { batch: number; files: StreamFile[] } | undefined;
  /** A crash may have cut the cleaning of the checkpoint's latest batch short. */
  #cleaned: number;
  #isFrozen = false;
  #isLimited = true;

  private constructor(parts: Parts, latest: number) {
    this.#parts = parts;
    this.#seen = new SeenFiles(parts.options);
    this.#cleaned = Math.max(-1, latest - 1);
  }

  static async open(parts: Parts, latest: Offset | undefined): Promise<FileSource> {
    const source = new FileSource(parts, batchOf(latest));
    for (const entry of await parts.log.load(batchOf(latest))) source.#seen.add(entry);
    return source;
  }

  async next(last: Offset | undefined): Promise<Offset | undefined> {
    const { log, options } = this.#parts;
    const done = batchOf(last);
    while (log.latest < done) this.#adopt(await log.follow());
    await this.#cleanUpTo(done);
    // The log is ahead after a crash between its entry and the checkpoint's.
    if (log.latest > done && this.#isLimited) return { logOffset: done + 1 };

    const lists = !this.#isFrozen && (this.#backlog.length === 0 || options.latestFirst);
    if (lists) await this.#list();
    const files = this.#take();
    if (files.length > 0) await this.#append(files, lists);
    return log.latest > done ? { logOffset: log.latest } : undefined;
  }

  async read(start: Offset | undefined, end: Offset): Promise<SourceBatch> {
    const { input, log } = this.#parts;
    const [first, last] = [batchOf(start) + 1, batchOf(end)];
    const fresh = first === last && this.#justListed?.batch === last && this.#justListed.files;
    const files = fresh || (await input.unchanged(await log.filesOf(first, last)));
    return { origin: { kind: 'table', table: input.tableOf(files), filters: [] } };
  }

  async freeze(): Promise<void> {
    await this.#list();
    this.#isFrozen = true;
  }

  unlimit(): void {
    this.#isLimited = false;
  }

  async commit(end: Offset): Promise<void> {
    const { log, retained } = this.#parts;
    await this.#cleanUpTo(batchOf(end));
    await log.compact(batchOf(end) - retained, this.#seen.horizon);
  }

  async #list(): Promise<void> {
    const { input, options, clean } = this.#parts;
    const files = this.#seen.newAmong(await input.list());
    if (clean && input.outputs.length > 0) {
      throw new KindlingError(
        `The option cleanSource cannot be used on ${input.outputs[0]}, whose manifest would go on ` +
          "listing the files. Remove the option, or set the writing query's option retention.",
      );
    }
    // Files of the same age keep the order of their names.
    const direction = options.latestFirst ? -1 : 1;
    this.#backlog = files.sort((a, b) => direction * (a.modified - b.modified)).reverse();
  }

  /** At least one file, however large. */
  #take(): StreamFile[] {
    const { maxFiles, maxBytes } = this.#parts.options;
    const files: StreamFile[] = [];
    for (let bytes = 0; this.#backlog.length > 0;) {
      bytes += this.#backlog.at(-1)!.size;
      const isFull = files.length >= maxFiles || (files.length > 0 && bytes > maxBytes);
      if (isFull && this.#isLimited) break;
      files.push(this.#backlog.pop()!);
    }
    return files;
  }

  async #append(files: StreamFile[], areJustListed: boolean): Promise<void> {
    const { log } = this.#parts;
    const entry = await log.append({ files });
    if (entry.files !== files) return this.#adopt(entry, files);
    this.#seen.add(entry);
    this.#justListed = areJustListed ? { batch: log.latest, files } : undefined;
  }

  /** Goes by another driver's batch. What this one had `taken` for it returns to the backlog. */
  #adopt(entry: LogEntry, taken: StreamFile[] = []): void {
    this.#seen.add(entry);
    this.#backlog = this.#backlog.concat(taken.reverse()).filter((file) => !this.#seen.has(file));
  }

  async #cleanUpTo(batch: number): Promise<void> {
    const { log, clean } = this.#parts;
    if (!clean || batch <= this.#cleaned) return;
    await clean(await log.filesOf(this.#cleaned + 1, batch));
    this.#cleaned = batch;
  }
}
