import { KindlingError, messageOf } from '../../../../common/errors.ts';
import type { PendingFile } from '../../../../common/files.ts';
import { log } from '../../../../common/log.ts';
import { fileStreamSettings } from '../../../../common/settings/file-streams.ts';
import type { RawSettings } from '../../../../common/settings/setting.ts';
import { streamingSettings } from '../../../../common/settings/streaming.ts';
import type { Options } from '../../../../common/sql/sources/options.ts';
import type { FileSystem } from '../../../../common/storage/file-system.ts';
import { childUrl, nameOf } from '../../../../common/storage/url.ts';
import { age } from '../../../../common/streaming/durations.ts';
import {
  decodeLog,
  encodeLog,
  type ListedFile,
  type LogFile,
  logName,
} from '../../../files/manifest-format.ts';
import { Manifest } from '../../../files/manifest.ts';
import { claimEntry, readEntry } from '../../checkpoint/entries.ts';

// Spark passes over names that are not numbers.
const START_MARKER = 'kindling-started';
const OWNER = 'kindling-query';

/** Adds batches to a folder's manifest, compacting it at the batches where Spark's readers expect that. */
export class ManifestWriter {
  readonly url: string;
  readonly #fileSystem: FileSystem;
  readonly #folder: string;
  readonly #reader: Manifest;
  readonly #settings: RawSettings;
  readonly #retention: number;
  #interval: number;

  constructor(fileSystem: FileSystem, folder: string, options: Options, settings: RawSettings) {
    this.#reader = new Manifest(fileSystem, folder);
    this.url = this.#reader.url;
    this.#fileSystem = fileSystem;
    this.#folder = folder;
    this.#settings = settings;
    this.#retention = options.parsed('retention', age) ?? Infinity;
    this.#interval = fileStreamSettings.compactInterval.read(settings);
  }

  /** Checks that the manifest is whole, and gives its latest batch, or -1. */
  async load(): Promise<number> {
    const logFiles = await this.#reader.logFiles();
    await this.#reader.filesOf(logFiles);
    const ends = logFiles.filter(({ isCompact }) => isCompact).map(({ batch }) => batch + 1);
    const [last, previous] = ends.reverse();
    if (last && previous) this.#interval = last - previous;
    else if (last && last % this.#interval !== 0) this.#interval = last;
    return logFiles.at(-1)?.batch ?? -1;
  }

  /** From now on, readers see the folder as an output that has no rows yet. */
  async create(): Promise<void> {
    await claimEntry(this.#fileSystem, childUrl(this.url, START_MARKER), {});
  }

  /** The id of the query that has written the batches, unless it was Spark's. */
  async owner(): Promise<string | undefined> {
    const url = childUrl(this.url, OWNER);
    return (await readEntry<{ queryId: string }>(this.#fileSystem, url))?.queryId;
  }

  /** It waits for the first batch, so that a query which never wrote one keeps no other out. */
  async claimFor(queryId: string): Promise<void> {
    await claimEntry(this.#fileSystem, childUrl(this.url, OWNER), { queryId });
    if ((await this.owner()) === queryId) return;
    throw new KindlingError(
      `Cannot stream to ${this.#folder}: another query has begun to write it. Give each query a folder of its own.`,
    );
  }

  /** Commits a batch, unless another driver has, and tells whether it did. */
  async claimBatch(batch: number, added: PendingFile[]): Promise<boolean> {
    const now = Date.now();
    const files = added.map(({ name, size }) => {
      return { url: childUrl(this.#folder, name), size, modified: now };
    });
    if ((batch + 1) % this.#interval !== 0) return this.#claim(logName(batch, false), files);

    const earlier = (await this.#reader.logFiles()).filter((file) => file.batch < batch);
    const retained = (await this.#reader.filesOf(earlier)).filter(
      ({ modified }) => now - modified <= this.#retention,
    );
    const isWinner = await this.#claim(logName(batch, true), [...retained, ...files]);
    await this.#removeReplaced(earlier, batch).catch((error: unknown) => {
      log.warn(`Old parts of ${this.url} are left for now. ${messageOf(error)}`);
    });
    return isWinner;
  }

  async hasBatchOf(queryId: string, batch: number): Promise<boolean> {
    return (await this.filesAt(batch)) !== undefined && (await this.owner()) === queryId;
  }

  /** What a batch's part of the log lists, if there is such a part. */
  async filesAt(batch: number): Promise<ListedFile[] | undefined> {
    for (const isCompact of [true, false]) {
      const url = childUrl(this.url, logName(batch, isCompact));
      const text = await this.#fileSystem.text(url);
      if (text !== undefined) return decodeLog(url, text);
    }
    return undefined;
  }

  #claim(name: string, files: ListedFile[]): Promise<boolean> {
    return this.#fileSystem.claim(childUrl(this.url, name), encodeLog(files));
  }

  /** Two compact parts always stay, since Spark takes the interval from them. */
  async #removeReplaced(logFiles: LogFile[], latest: number): Promise<void> {
    if (!fileStreamSettings.deletesLogs.read(this.#settings)) return;
    const oldestNeeded = latest + 1 - streamingSettings.retainedBatches.read(this.#settings);
    const base = logFiles.findLast(({ isCompact, batch }) => isCompact && batch < oldestNeeded);
    const expiry = Date.now() - fileStreamSettings.cleanupDelay.read(this.#settings);
    const names = logFiles
      .filter(({ batch, modified = 0 }) => base && batch < base.batch && modified <= expiry)
      .map(({ url }) => nameOf(url));
    await this.#fileSystem.removeFiles(this.url, names);
  }
}
