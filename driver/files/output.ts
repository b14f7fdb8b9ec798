import { randomBytes } from 'node:crypto';
import { inspect } from 'node:util';
import { KindlingError, messageOf } from '../../common/errors.ts';
import type {
  Compression,
  FileSplit,
  OutputFormat,
  OutputTarget,
  PendingFile,
} from '../../common/files.ts';
import { log } from '../../common/log.ts';
import { outputExists, type OutputProtocol } from '../../common/storage/file-system.ts';
import type { Storage } from '../../common/storage/storage.ts';
import { absoluteUrl, childUrl, segmentsOf } from '../../common/storage/url.ts';

const COMPRESSIONS: Compression[] = ['none', 'gzip', 'bzip2'];

/** The driver's side of saving one folder, which appears whole with `_SUCCESS` or not at all. */
export class OutputJob {
  readonly target: OutputTarget;
  readonly #protocol: OutputProtocol;

  private constructor(target: OutputTarget, protocol: OutputProtocol) {
    this.target = target;
    this.#protocol = protocol;
  }

  /** Gets ready for tasks to write to `path`, which must not exist. */
  static async begin(
    storage: Storage,
    path: string,
    format: OutputFormat,
    compression: Compression,
  ): Promise<OutputJob> {
    const url = absoluteUrl(path);
    if (!COMPRESSIONS.includes(compression)) {
      throw new KindlingError(
        `Cannot save ${url} with the compression ${inspect(compression)}. ` +
          `Choose one of ${COMPRESSIONS.join(', ')}.`,
      );
    }
    const fileSystem = await storage.fileSystem(url);
    if ((await fileSystem.stat(url)) || segmentsOf(url).names.length === 0) throw outputExists(url);
    const target = { url, format, compression, jobToken: randomBytes(8).toString('hex') };
    await fileSystem.output.open(target);
    return new OutputJob(target, fileSystem.output);
  }

  /** Publishes exactly `files`, one for each partition, and discards every other attempt's. */
  async commit(files: PendingFile[]): Promise<void> {
    try {
      this.#checkRecordTypes(files);
      await this.#protocol.publish(this.target, files);
    } finally {
      await this.abort();
    }
  }

  /**
   * Discards whatever is unpublished. A failure to do so is only logged, since it must hide
   * neither a commit nor the error that ended the job.
   */
  async abort(): Promise<void> {
    await this.#protocol.discard(this.target).catch((error: unknown) => {
      log.warn(`Temporary files of ${this.target.url} are left behind. ${messageOf(error)}`);
    });
  }

  /** Where a committed file can be read back, whole. */
  splitOf({ name, size }: PendingFile): FileSplit {
    return { url: childUrl(this.target.url, name), start: 0, end: size, fileSize: size };
  }

  #checkRecordTypes(files: PendingFile[]): void {
    const typed = files.filter(({ recordType }) => recordType !== undefined);
    const [first] = typed;
    const other = typed.find(({ recordType }) => recordType !== first?.recordType);
    if (!first || !other) return;
    throw new KindlingError(
      `Cannot save ${this.target.url}: ${first.name} holds ${first.recordType}, but ${other.name} ` +
        `holds ${other.recordType}. Map all keys to one type and all values to one type, or use ` +
        'saveAsObjectFile.',
    );
  }
}
