import { randomUUID } from 'node:crypto';
import { messageOf } from '../../../../common/errors.ts';
import type { OutputFolder, PendingFile } from '../../../../common/files.ts';
import { log } from '../../../../common/log.ts';
import { mapConcurrently } from '../../../../common/storage/concurrently.ts';
import { STAGING_PREFIX } from '../../../../common/storage/file-system.ts';
import { childUrl, nameOf } from '../../../../common/storage/url.ts';
import { claimEntry, readEntry } from '../../checkpoint/entries.ts';
import type { Output } from './output.ts';

const RECORD_PREFIX = '.attempt-';

/** Its batch, and a UUID. */
const TOKEN = /^\d+-[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/;

/**
 * One driver's try at one batch. It records its files beside the manifest before it places them, so
 * whoever comes after a crash can tell them from a user's. They are removed only once the manifest
 * has the batch without them: until then their driver may be alive, and about to commit them.
 */
export class Attempt {
  readonly target: OutputFolder;
  readonly #output: Output;
  readonly #record: string;

  private constructor(output: Output, jobToken: string) {
    this.target = { url: output.url, jobToken, isStagedInside: true };
    this.#output = output;
    this.#record = childUrl(output.manifest.url, RECORD_PREFIX + jobToken);
  }

  static begin(output: Output, batch: number): Attempt {
    return new Attempt(output, `${batch}-${randomUUID()}`);
  }

  /** Those that are under way, or whose drivers died. */
  static async allIn(output: Output): Promise<Attempt[]> {
    const tokensIn = async (folder: string, prefix: string) => {
      const entries = await output.fileSystem.list(folder, prefix);
      return entries.flatMap(({ url }) => TOKEN.exec(nameOf(url).slice(prefix.length))?.[0] ?? []);
    };
    const staged = await tokensIn(output.url, STAGING_PREFIX);
    const recorded = await tokensIn(output.manifest.url, RECORD_PREFIX);
    return [...new Set([...staged, ...recorded])].map((token) => new Attempt(output, token));
  }

  get batch(): number {
    return parseInt(this.target.jobToken, 10);
  }

  async place(files: PendingFile[]): Promise<void> {
    if (files.length === 0) return;
    const { fileSystem } = this.#output;
    await claimEntry(fileSystem, this.#record, { files: files.map(({ name }) => name) });
    await fileSystem.output.place(this.target, files);
  }

  /** The paths, within the output, of the files that it may have placed. */
  async paths(): Promise<string[]> {
    const record = await readEntry<{ files: string[] }>(this.#output.fileSystem, this.#record);
    const isOwn = (path: string) =>
      nameOf(path).includes(this.target.jobToken) && !path.split('/').includes('..');
    return record?.files.filter(isOwn) ?? [];
  }

  /** Ends the attempt. A failure must hide neither a commit nor the error that ended the batch. */
  async clearUp(isKnownWinner = false): Promise<void> {
    const { fileSystem, url } = this.#output;
    try {
      // First, so that it can place no more files.
      await fileSystem.output.discard(this.target);
      const hasWon = isKnownWinner || (await this.#hasWon());
      if (hasWon === undefined) return;
      if (!hasWon) await this.#removeFiles();
      await fileSystem.removeFiles(this.#output.manifest.url, [nameOf(this.#record)]);
    } catch (error) {
      log.warn(
        `The query's next start will clear up temporary files in ${url}. ${messageOf(error)}`,
      );
    }
  }

  async #hasWon(): Promise<boolean | undefined> {
    const files = await this.#output.manifest.filesAt(this.batch);
    return files?.some(({ url }) => nameOf(url).includes(this.target.jobToken));
  }

  /** Their folders stay, since the other driver may be about to put files in them. */
  async #removeFiles(): Promise<void> {
    const { fileSystem, url } = this.#output;
    await mapConcurrently(await this.paths(), (path) => fileSystem.remove(childUrl(url, path)));
  }
}
