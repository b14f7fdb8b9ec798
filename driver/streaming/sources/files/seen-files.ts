import { nameOf } from '../../../../common/storage/url.ts';
import type { LogEntry, StreamFile } from './file-log.ts';
import type { FileStreamOptions } from './options.ts';
import { Warnings } from './warnings.ts';

/** The files that batches have taken, but for those that are too old to be taken anyway. */
export class SeenFiles {
  readonly #options: FileStreamOptions;
  readonly #files = new Map<string, StreamFile>();
  readonly #warnings = new Warnings();
  #newest = -Infinity;
  #horizon = -Infinity;
  /** An unknown file that is newer than this has certainly not been read. */
  #forgotten = -Infinity;

  constructor(options: FileStreamOptions) {
    this.#options = options;
  }

  /** No file that is older than this is new. */
  get horizon(): number | undefined {
    return Number.isFinite(this.#horizon) ? this.#horizon : undefined;
  }

  add({ files, horizon = -Infinity }: LogEntry): void {
    for (const { url, size, modified } of files) {
      this.#files.set(this.#keyOf(url), { url, size, modified });
      this.#newest = Math.max(this.#newest, modified);
    }
    this.#forgotten = Math.max(this.#forgotten, horizon);
    this.#horizon = Math.max(this.#horizon, horizon, this.#newest - this.#options.maxAge);
  }

  has(file: StreamFile): boolean {
    return this.#files.has(this.#keyOf(file.url));
  }

  /** The new ones among all that a listing has found. */
  newAmong(listed: StreamFile[]): StreamFile[] {
    const fresh = listed.filter((file) => this.#isNew(file));
    for (const [key, { modified }] of this.#files) {
      if (modified >= this.#horizon) continue;
      this.#files.delete(key);
      this.#forgotten = Math.max(this.#forgotten, modified);
    }
    return fresh;
  }

  #isNew(file: StreamFile): boolean {
    const { url, size, modified } = file;
    const seen = this.#files.get(this.#keyOf(url));
    if (seen?.url === url && seen.size !== size) {
      this.#warnings.once(
        'changed',
        `${url} has changed since a batch read it, and is not read again. Write each file elsewhere, and move it in once it is whole.`,
      );
    } else if (!seen && modified < this.#horizon && modified > this.#forgotten) {
      this.#warnings.once(
        'late',
        `${url} is not read, since it is more than maxFileAge older than the newest file. Raise that option, or touch the file.`,
      );
    }
    return !seen && modified >= this.#horizon;
  }

  #keyOf(url: string): string {
    return this.#options.fileNameOnly ? nameOf(url) : url;
  }
}
