import { KindlingError } from '../../../common/errors.ts';
import type { FileSystem } from '../../../common/storage/file-system.ts';
import { Storage } from '../../../common/storage/storage.ts';
import { absoluteUrl } from '../../../common/storage/url.ts';
import { SparkSession } from '../../index.ts';
import { Params } from '../params/index.ts';
import { readStage, writeStage } from './folder.ts';

/** A stage or an evaluator: it has parameters, and can be saved to a folder or to S3. */
export abstract class Persistent extends Params {
  /** Reads what `save` wrote. It needs no session. */
  static load<T>(this: abstract new (...args: never[]) => T, path: string): Promise<T> {
    return new MLReader(this).load(path);
  }

  static read<T>(this: abstract new (...args: never[]) => T): MLReader<T> {
    return new MLReader(this);
  }

  /** Writes a folder. It fails if the path exists. */
  save(path: string): Promise<void> {
    return this.write().save(path);
  }

  /**
   * @example
   * await model.write().overwrite().save('s3://bucket/models/churn');
   */
  write(): MLWriter {
    return new MLWriter(this);
  }
}

abstract class StorageUser {
  readonly #options: Record<string, string> = {};

  /** A setting of storage, such as `spark.hadoop.fs.s3a.endpoint`. It overrides the session's. */
  option(key: string, value: string | number | boolean): this {
    this.#options[key] = String(value);
    return this;
  }

  protected async at<R>(
    path: string,
    use: (fs: FileSystem, url: string) => Promise<R>,
  ): Promise<R> {
    const url = absoluteUrl(path);
    const settings = SparkSession.getActiveSession()?.sparkContext.getConf().getAll() ?? [];
    const storage = new Storage({ ...Object.fromEntries(settings), ...this.#options });
    try {
      return await use(await storage.fileSystem(url), url);
    } finally {
      storage.close();
    }
  }
}

export class MLWriter extends StorageUser {
  readonly #stage: Params;
  #overwrites = false;

  /** @internal */
  constructor(stage: Params) {
    super();
    this.#stage = stage;
  }

  /** Lets `save` replace a model that was saved before. */
  overwrite(): this {
    this.#overwrites = true;
    return this;
  }

  async save(path: string): Promise<void> {
    const stage = this.#stage.copy();
    await this.at(path, (fs, url) => writeStage(stage, fs, url, this.#overwrites));
  }
}

export class MLReader<T> extends StorageUser {
  readonly #type: abstract new (...args: never[]) => T;

  /** @internal */
  constructor(type: abstract new (...args: never[]) => T) {
    super();
    this.#type = type;
  }

  async load(path: string): Promise<T> {
    const stage = await this.at(path, readStage);
    const { name } = stage.constructor;
    if (stage instanceof this.#type) return stage;
    throw new KindlingError(
      `${path} holds a ${name}, not a ${this.#type.name}. Use ${name}.load().`,
    );
  }
}
