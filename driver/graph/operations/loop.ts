import type { RDD, SparkContext, StorageLevel } from '../../index.ts';
import { isPersisted } from './blockwise.ts';
import { checkpointFolder, checkpointInterval, removeCheckpoint } from './checkpoints.ts';
import { type Attrs, countVertices, keepTopology, type Topology } from './topology.ts';

/** The loop that gave each result. */
const origins = new WeakMap<RDD<unknown>, Loop>();

/** Keeps an iterative algorithm's caches, lineage and files from growing with its iterations. */
export class Loop {
  readonly #sc: SparkContext;
  readonly #level: StorageLevel;
  readonly #interval: number;
  readonly #cached = new Set<RDD<unknown>>();
  /** Oldest first, with those of inner loops. */
  readonly #checkpoints: RDD<unknown>[] = [];
  /** Once it is written, those before it are not needed. */
  #latestCut: RDD<unknown> | undefined;
  #uncutIterations = 0;

  private constructor({ vertices, level }: Topology) {
    this.#sc = vertices.context;
    this.#level = level;
    this.#interval = checkpointInterval(this.#sc);
  }

  /** Runs `body` on a cached topology. Of all that the loop caches, only its result stays. */
  static async run<T>(
    topology: Topology,
    body: (loop: Loop, vertexCount: number) => Promise<Attrs<T>>,
  ): Promise<Attrs<T>> {
    keepTopology(topology);
    const loop = new Loop(topology);
    try {
      const result = loop.cache(await body(loop, await countVertices(topology)));
      await result.count();
      await loop.#keepOnly([result]);
      origins.set(result, loop);
      return result;
    } catch (error) {
      await loop.#abandon();
      throw error;
    }
  }

  /** Whether the next state should be given to `cut`. */
  get isCutDue(): boolean {
    return this.#uncutIterations >= this.#interval;
  }

  /** Caches an RDD until an iteration ends without it. One that is cached already is left alone. */
  cache<T>(rdd: RDD<T>): RDD<T> {
    if (!isPersisted(rdd)) this.#cached.add(rdd.persist(this.#level));
    return rdd;
  }

  /** Takes over the result of an inner loop, with the lineage and the checkpoint behind it. */
  adopt<T>(result: RDD<T>): RDD<T> {
    const inner = origins.get(result)!;
    this.#cached.add(result);
    this.#checkpoints.push(...inner.#checkpoints);
    this.#uncutIterations +=
      inner.#checkpoints.length > 0 ? this.#interval : inner.#uncutIterations;
    return result;
  }

  /** Caches a state, and cuts the lineage there if that is due. All that follows must come from it. */
  cut<T>(state: RDD<T>): RDD<T> {
    this.cache(state);
    if (!this.isCutDue) return state;
    this.#uncutIterations = 0;
    const folder = checkpointFolder(this.#sc);
    if (folder === undefined) return state;
    this.#latestCut = state.checkpoint(folder);
    this.#checkpoints.push(state);
    return state;
  }

  /** Ends an iteration whose job has run. `needed` is what later ones will read. */
  async advance(...needed: (RDD<unknown> | undefined)[]): Promise<void> {
    this.#uncutIterations++;
    await this.#keepOnly(needed);
  }

  async #keepOnly(needed: (RDD<unknown> | undefined)[]): Promise<void> {
    for (const rdd of this.#cached) if (!needed.includes(rdd)) this.#cached.delete(rdd.unpersist());
    while (this.#latestCut?.isCheckpointed() && this.#checkpoints[0] !== this.#latestCut) {
      await removeCheckpoint(this.#sc, this.#checkpoints.shift()!.getCheckpointFile()!);
    }
  }

  async #abandon(): Promise<void> {
    for (const rdd of this.#cached) rdd.unpersist();
    const urls = this.#checkpoints.flatMap((rdd) => rdd.getCheckpointFile() ?? []);
    // The loop's own error is the one to report.
    await Promise.allSettled(urls.map((url) => removeCheckpoint(this.#sc, url)));
  }
}
