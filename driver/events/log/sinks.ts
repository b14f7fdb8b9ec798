import { constants } from 'node:fs';
import { mkdir, open, rename, writeFile } from 'node:fs/promises';
import { KindlingError } from '../../../common/errors.ts';
import type { FileSystem } from '../../../common/storage/file-system.ts';
import { explainLocalError } from '../../../common/storage/local-errors.ts';
import { childUrl } from '../../../common/storage/url.ts';
import type { LogNames } from './layout.ts';

/** Where a log's lines go. A call that has failed may be repeated, with the same lines. */
export interface Sink {
  append(lines: Buffer): Promise<void>;
  markEnded(): Promise<void>;
  /** How long to gather lines for the next `append`, given the setting. */
  pause(flushInterval: number): number;
}

/** As in Spark, a log is for its owner and their group. */
const FOLDER_MODE = 0o770;
const FILE_MODE = 0o660;

/** Appends to a local file, and starts another when that is full. */
export class FolderSink implements Sink {
  readonly #folder: string;
  readonly #names: LogNames;
  readonly #maxFileSize: number;
  #index = 1;
  #size = 0;

  constructor(folder: string, names: LogNames, maxFileSize: number) {
    this.#folder = folder;
    this.#names = names;
    this.#maxFileSize = maxFileSize;
  }

  async append(lines: Buffer): Promise<void> {
    await this.#write(lines).catch((error: unknown) => this.#explain(error));
    this.#size += lines.length;
    if (this.#size < this.#maxFileSize) return;
    this.#index++;
    this.#size = 0;
  }

  async markEnded(): Promise<void> {
    const { running, ended } = this.#names;
    await rename(this.#path(running), this.#path(ended)).catch((error) => this.#explain(error));
  }

  pause(flushInterval: number): number {
    return flushInterval;
  }

  async #write(bytes: Buffer): Promise<void> {
    if (this.#index === 1 && this.#size === 0) {
      await mkdir(this.#folder, { recursive: true, mode: FOLDER_MODE });
      await writeFile(this.#path(this.#names.running), '', { mode: FILE_MODE });
    }
    const path = this.#path(this.#names.segment(this.#index));
    const file = await open(path, constants.O_WRONLY | constants.O_CREAT, FILE_MODE);
    try {
      // At a position, so that a second try covers what a full disk left of the first.
      for (let done = 0; done < bytes.length;) {
        const written = await file.write(bytes, done, bytes.length - done, this.#size + done);
        done += written.bytesWritten;
      }
    } finally {
      await file.close();
    }
  }

  #path(name: string): string {
    return childUrl(this.#folder, name);
  }

  #explain(error: unknown): never {
    throw explainLocalError(error, `write ${this.#folder}`);
  }
}

const SEGMENTS_PER_STEP = 10;

/** An object cannot grow, so each batch of lines is a segment of its own. */
export class ObjectSink implements Sink {
  readonly #files: FileSystem;
  readonly #folder: string;
  readonly #names: LogNames;
  #written = 0;

  constructor(files: FileSystem, folder: string, names: LogNames) {
    this.#files = files;
    this.#folder = folder;
    this.#names = names;
  }

  async append(lines: Buffer): Promise<void> {
    if (this.#written === 0) await this.#put(this.#names.running, '');
    await this.#put(this.#names.segment(this.#written + 1), lines.toString());
    this.#written++;
  }

  async markEnded(): Promise<void> {
    await this.#put(this.#names.ended, '');
    await this.#files.removeFiles(this.#folder, [this.#names.running]);
  }

  /** Replaying costs a request for each segment, so a long application writes them less often. */
  pause(flushInterval: number): number {
    return flushInterval * (1 + this.#written / SEGMENTS_PER_STEP);
  }

  async #put(name: string, text: string): Promise<void> {
    const url = childUrl(this.#folder, name);
    if (await this.#files.claim(url, text)) return;
    throw new KindlingError(
      `Another application has written ${url}. Give each its own spark.app.id.`,
    );
  }
}
