import { mapConcurrently } from '../../common/storage/concurrently.ts';
import type { Entry, FileSystem } from '../../common/storage/file-system.ts';
import { childUrl } from '../../common/storage/url.ts';
import {
  damagedManifest,
  decodeLog,
  type ListedFile,
  type LogFile,
  logFilesAmong,
  logName,
  MANIFEST_FOLDER,
} from './manifest-format.ts';

export type CommittedFile = Entry & ListedFile;

const isSame = (a: LogFile, b: LogFile) =>
  a.url === b.url && a.size === b.size && a.modified === b.modified;

/** Reads what a streaming query has committed to a folder. Each time, it reads only what is new. */
export class Manifest {
  /** Of the log's own folder. */
  readonly url: string;
  readonly #fileSystem: FileSystem;
  readonly #folder: string;
  readonly #topColumns = new Map<string, boolean>();
  #known: { latest: LogFile; files: CommittedFile[] } | undefined;

  constructor(fileSystem: FileSystem, folder: string) {
    this.url = childUrl(folder, MANIFEST_FOLDER);
    this.#fileSystem = fileSystem;
    this.#folder = folder;
  }

  async logFiles(): Promise<LogFile[]> {
    return logFilesAmong(await this.#fileSystem.list(this.url));
  }

  /** Gives the same array for as long as no batch has been added. */
  async filesOf(logFiles: LogFile[]): Promise<CommittedFile[]> {
    const latest = logFiles.at(-1);
    if (!latest) return [];
    const known = this.#known;
    if (known && isSame(known.latest, latest)) return known.files;

    const compact = logFiles.findLast(({ isCompact }) => isCompact)?.batch ?? -1;
    const isExtended =
      known && known.latest.batch >= compact && logFiles.some((file) => isSame(file, known.latest));
    const first = isExtended ? known.latest.batch + 1 : Math.max(0, compact);
    // By number, since a listing may miss a file that appears meanwhile, and yet show the next.
    const batches = await mapConcurrently(
      Array.from({ length: latest.batch - first + 1 }, (_, i) => first + i),
      (batch) => this.#read(logName(batch, batch === compact)),
    );
    const files = isExtended ? [...known.files] : [];
    for (const file of batches.flat()) {
      files.push({ ...file, url: await this.#presentUrl(file.url), kind: 'file' });
    }
    this.#known = { latest, files };
    return files;
  }

  async #read(name: string): Promise<ListedFile[]> {
    const url = childUrl(this.url, name);
    const text = await this.#fileSystem.text(url);
    if (text === undefined) throw damagedManifest(url, 'is missing');
    return decodeLog(url, text);
  }

  /** Wherever the folder was, a file keeps its name and its partition folders. */
  async #presentUrl(written: string): Promise<string> {
    const names = written.split('/');
    let start = names.length - 1;
    for (let at = start - 1; names[at]?.includes('='); at--) {
      // The output's own name, and those above it, may look like partitions too.
      if (!(await this.#isTopColumn(names[at]!.split('=')[0]!))) continue;
      start = at;
      break;
    }
    return childUrl(this.#folder, names.slice(start).join('/'));
  }

  async #isTopColumn(name: string): Promise<boolean> {
    if (!this.#topColumns.has(name)) {
      const folders = await this.#fileSystem.list(this.#folder, `${name}=`);
      this.#topColumns.set(name, folders.length > 0);
    }
    return this.#topColumns.get(name)!;
  }
}
