import { StorageLevel } from '../../../common/shared/storage-level.ts';
import { folding } from '../../rdd/lineage/job.ts';
import type { Lineage } from '../../rdd/lineage/lineage.ts';
import { Once } from '../../rdd/lineage/plan.ts';
import { persist, unpersist } from '../../rdd/operations/persistence.ts';
import type { Relation } from '../plan/relation.ts';
import type { Stages } from '../planner/stages.ts';

const COUNT_BYTES = folding(
  () => 0,
  (bytes, piece: Uint8Array) => bytes + piece.length,
  (bytes) => [bytes],
);

/** A DataFrame's rows, kept as a persisted RDD of Parquet pieces. */
export class CachedQuery {
  readonly level: StorageLevel;
  /** Set, as is `bytes`, once an action has filled the cache. */
  lineage: Lineage | undefined;
  bytes: number | undefined;
  readonly #once = new Once();
  #isDropped = false;

  constructor(level: StorageLevel) {
    this.level = level;
  }

  async fill(stages: Stages, makePieces: () => Promise<Lineage>): Promise<void> {
    const prepare = this.#once.plan(() => async () => {
      const lineage = await makePieces();
      // Pieces are bytes already, so there is nothing to keep decoded.
      const { useDisk, useMemory, replication } = this.level;
      persist(lineage, new StorageLevel(useDisk, useMemory, false, false, replication));
      const sizes = await stages.run<number>(lineage, COUNT_BYTES);
      this.lineage = lineage;
      this.bytes = sizes.reduce((sum, size) => sum + size, 0);
      if (this.#isDropped) this.drop();
    });
    await prepare?.(stages.signal!);
  }

  drop(): void {
    this.#isDropped = true;
    if (this.lineage) unpersist(this.lineage);
  }
}

/** The DataFrames that have been persisted. One that the program has lost is dropped like an RDD. */
export class QueryCache {
  #queries = new WeakMap<Relation, CachedQuery>();
  readonly #relations = new Set<WeakRef<Relation>>();

  find(relation: Relation): CachedQuery | undefined {
    return this.#queries.get(relation);
  }

  levelOf(relation: Relation): StorageLevel {
    return this.find(relation)?.level ?? StorageLevel.NONE;
  }

  /** As in Spark, the first level stays. */
  persist(relation: Relation, level: StorageLevel): void {
    if (this.#queries.has(relation) || !(level.useMemory || level.useDisk)) return;
    this.#queries.set(relation, new CachedQuery(level));
    this.#relations.add(new WeakRef(relation));
  }

  unpersist(relation: Relation): void {
    this.find(relation)?.drop();
    this.#queries.delete(relation);
    this.#live();
  }

  clear(): void {
    for (const relation of this.#live()) this.find(relation)?.drop();
    this.#queries = new WeakMap();
  }

  /** Drops the rows, which the next action computes and keeps again. */
  invalidate(): void {
    for (const relation of this.#live()) {
      const stale = this.find(relation)!;
      stale.drop();
      this.#queries.set(relation, new CachedQuery(stale.level));
    }
  }

  #live(): Relation[] {
    return [...this.#relations].flatMap((reference) => {
      const relation = reference.deref();
      if (relation && this.#queries.has(relation)) return [relation];
      this.#relations.delete(reference);
      return [];
    });
  }
}
