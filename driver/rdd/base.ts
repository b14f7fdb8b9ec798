import { check, checkString } from '../../common/arguments.ts';
import { type Interception, WHEN_CAPTURED } from '../../common/closure/contract.ts';
import { KindlingError } from '../../common/errors.ts';
import type { Partitioner } from '../../common/shared/partitioner.ts';
import { StorageLevel } from '../../common/shared/storage-level.ts';
import { absoluteUrl } from '../../common/storage/url.ts';
import { call } from './lineage/call.ts';
import { debugString, describe } from './lineage/debug-string.ts';
import { layOut } from './lineage/job.ts';
import type { Lineage } from './lineage/lineage.ts';
import { checkpoint, localCheckpoint, persist, unpersist } from './operations/persistence.ts';

/** What an RDD needs of its SparkContext. */
export interface CheckpointHome {
  getCheckpointDir(): string | undefined;
}

/** An RDD's identity, and where its partitions are kept. */
export abstract class RDDBase<Context extends CheckpointHome = CheckpointHome> {
  readonly #context: Context;
  readonly #lineage: Lineage;

  /** @internal */
  constructor(context: Context, lineage: Lineage) {
    this.#context = context;
    this.#lineage = lineage;
  }

  /** @internal */
  get lineage(): Lineage {
    return this.#lineage;
  }

  /** The SparkContext that made it. */
  get context(): Context {
    return this.#context;
  }

  get id(): number {
    return this.#lineage.id;
  }

  get name(): string | undefined {
    return this.#lineage.name;
  }

  /** How its keys are placed, if that is known. */
  get partitioner(): Partitioner | undefined {
    return this.#lineage.partitioner as Partitioner | undefined;
  }

  /** Names it in `toDebugString`. */
  setName(name: string): this {
    this.#lineage.name = name;
    return this;
  }

  /** It may have to list files, or to sample keys for a sort. */
  getNumPartitions(): Promise<number> {
    return layOut(this.#lineage);
  }

  /** Describes its lineage, with one indented block for each stage. */
  async toDebugString(): Promise<string> {
    await layOut(this.#lineage);
    return debugString(this.#lineage);
  }

  toString(): string {
    return describe(this.#lineage);
  }

  /**
   * Keeps each partition once it has been computed. What does not fit is computed again, or with
   * a disk level, written to disk.
   *
   * @example
   * const points = lines.map(parse).persist(StorageLevel.MEMORY_AND_DISK);
   */
  persist(level: StorageLevel = StorageLevel.MEMORY_ONLY): this {
    persist(this.#lineage, level);
    return this;
  }

  /** Persists in memory. */
  cache(): this {
    return this.persist();
  }

  /** Drops its cached partitions. */
  unpersist(): this {
    unpersist(this.#lineage);
    return this;
  }

  getStorageLevel(): StorageLevel {
    return this.#lineage.level;
  }

  /**
   * Has the next action write it to the checkpoint folder, and forget how it was computed.
   *
   * @param parent A folder of this application's own, to use in place of the context's.
   */
  checkpoint(parent?: string): this {
    const folder =
      parent === undefined
        ? this.#context.getCheckpointDir()
        : absoluteUrl(checkString('The checkpoint folder', parent));
    if (folder === undefined) {
      throw new KindlingError('checkpoint() needs a folder. Call sc.setCheckpointDir() first.');
    }
    checkpoint(this.#lineage, call('checkpoint'), folder);
    return this;
  }

  /** Like `checkpoint`, but to the executors' caches: quicker, and lost with an executor. */
  localCheckpoint(): this {
    localCheckpoint(this.#lineage, call('localCheckpoint'));
    return this;
  }

  isCheckpointed(): boolean {
    return this.#lineage.checkpoint?.once.isDone ?? false;
  }

  /** The folder of its checkpoint, once that is written. `sc.objectFile` reads it. */
  getCheckpointFile(): string | undefined {
    return this.isCheckpointed() ? this.#lineage.checkpoint?.url : undefined;
  }

  /** @internal */
  [WHEN_CAPTURED](): Interception {
    const fix =
      'A task cannot run a job. Use join(), or collect() the RDD first and broadcast the result.';
    return { kind: 'refuse', what: 'an RDD', fix };
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

export function lineageOf(rdd: RDDBase, method: string): Lineage {
  check(rdd instanceof RDDBase, `The argument of ${method}()`, rdd, 'an RDD');
  return rdd.lineage;
}
