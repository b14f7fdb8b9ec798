import { PermanentError } from '../../../../common/errors.ts';
import { log } from '../../../../common/log.ts';
import { sourceSettings } from '../../../../common/settings/sources.ts';
import { type Environment, environmentOf } from '../../../../common/sql/environment.ts';
import { nameKeyOf } from '../../../../common/sql/sources/names.ts';
import { Options } from '../../../../common/sql/sources/options.ts';
import { zoneOf } from '../../../../common/sql/text-formats/temporal.ts';
import { mapConcurrently } from '../../../../common/storage/concurrently.ts';
import type { Storage } from '../../../../common/storage/storage.ts';
import { IncompleteInput } from '../../../files/committed.ts';
import { Manifests } from '../../../files/manifests.ts';
import type { QuerySession } from '../../../sql/execution/session.ts';
import { discoverLayout } from '../../../sql/sources/discovery.ts';
import { FileTable, type FileTableParts } from '../../../sql/sources/file-table.ts';
import { inputsAt, listRoots, type Root, withTime } from '../../../sql/sources/listing.ts';
import { partitionColumns } from '../../../sql/sources/partition-columns.ts';
import type { StreamFile } from './file-log.ts';
import { Warnings } from './warnings.ts';

/** The files at a stream's path. They are found and read by the rules of a batch read. */
export class FileInput {
  readonly #storage: Storage;
  readonly #env: Environment;
  readonly #path: string;
  readonly #shape: FileTableParts;
  readonly #options: Options;
  readonly #manifests: Manifests;
  readonly #warnings = new Warnings();

  /** `shape` is what `load` found, which fixes the columns. */
  constructor(session: QuerySession, path: string, shape: FileTableParts) {
    this.#storage = session.engine.storage;
    this.#env = environmentOf(session.settings(), session.database);
    this.#path = path;
    this.#shape = shape;
    this.#options = new Options(shape.options);
    this.#manifests = new Manifests(this.#storage, this.#env.settings);
  }

  /** The folders of file sinks that the latest listing has met. */
  get outputs(): string[] {
    return this.#manifests.outputs;
  }

  /** An empty file is left for later: its writer may have only just made it. */
  async list(): Promise<StreamFile[]> {
    const roots = await this.#roots().catch((error: unknown) => {
      if (!(error instanceof IncompleteInput)) throw error;
      this.#warnings.once('incomplete', `The stream takes no files for now. ${error.message}`);
      return [];
    });
    const { names, files, warning } = discoverLayout(roots, this.#options, this.#env.settings);
    if (warning) this.#warnings.once('skipped', warning);
    return files
      .filter(({ size }) => size > 0)
      .map(({ url, size, modified = 0, texts }) => {
        if (names.length === 0) return { url, size, modified };
        const partition = Object.fromEntries(names.map((name, i) => [name, texts[i]!]));
        return { url, size, modified, partition };
      });
  }

  /** Those of a batch's files that are to be read, which must be as they were when it was planned. */
  async unchanged(files: StreamFile[]): Promise<StreamFile[]> {
    const fallback = sourceSettings.ignoreMissingFiles.read(this.#env.settings);
    const ignoresMissing = this.#options.flag('ignoreMissingFiles', fallback);
    const found = await mapConcurrently(files, async ({ url }) =>
      (await this.#storage.fileSystem(url)).stat(url),
    );
    return files.filter(({ url, size }, i) => {
      const present = found[i];
      if (present?.size === size) return true;
      if (present) {
        throw new PermanentError(
          `The input file ${url} had ${size} bytes when the stream found it, and now has ${present.size}. ` +
            'Files must not change once they are in the folder. Restore it, or rename it and set the option ignoreMissingFiles.',
        );
      }
      if (!ignoresMissing) {
        throw new PermanentError(
          `The input file ${url} was there when the stream found it, but is gone. Restore it, or set the option ignoreMissingFiles.`,
        );
      }
      log.warn(`Skipped ${url}, which is gone, since ignoreMissingFiles is set.`);
      return false;
    });
  }

  /** A column comes from the folders' names if they have it, and otherwise from within the files. */
  tableOf(files: StreamFile[]): FileTable {
    const shape = this.#shape;
    const keyOf = nameKeyOf(this.#env.settings);
    const fields = shape.columns.map(({ field }) => field);
    const texts = files.map(({ partition = {} }) => {
      return new Map(Object.entries(partition).map(([name, text]) => [keyOf(name), text]));
    });
    const keys = shape.columns
      .filter(({ field, origin }) => {
        const wasPartition = origin >= shape.content.schema.length;
        return wasPartition || texts.some((each) => each.has(keyOf(field.name)));
      })
      .map(({ field }) => field);
    const layout = {
      names: keys.map(({ name }) => name),
      files: texts.map((each) => ({
        texts: keys.map(({ name }) => each.get(keyOf(name)) ?? null),
      })),
    };
    const timeZone = zoneOf(this.#options, this.#env);
    const partitions = partitionColumns(layout, keys, { ...this.#env, timeZone });

    const stored = fields.filter((field) => !keys.includes(field));
    const origins = [...stored, ...keys];
    return new FileTable({
      ...shape,
      content: { schema: stored, options: shape.content.options },
      columns: fields.map((field) => ({ field, origin: origins.indexOf(field) })),
      files: files.map(({ url, size }, i) => {
        const partition = partitions.map(({ values }) => values[i]!);
        return { url, start: 0, end: size, fileSize: size, partition };
      }),
    });
  }

  async #roots(): Promise<Root[]> {
    const inputs = await mapConcurrently(await inputsAt(this.#storage, this.#path), async (input) =>
      withTime(await this.#storage.fileSystem(input.url), input),
    );
    return listRoots(this.#storage, inputs, this.#options, this.#env, this.#manifests);
  }
}
