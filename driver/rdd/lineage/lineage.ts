import { MAX_PARTITIONS } from '../../../common/arguments.ts';
import type { Class } from '../../../common/closure/contract.ts';
import { KindlingError } from '../../../common/errors.ts';
import type { Operator, Source } from '../../../common/protocol/plan.ts';
import type { Partitioner } from '../../../common/shared/partitioner.ts';
import { StorageLevel } from '../../../common/shared/storage-level.ts';
import type { Engine } from '../../jobs/engine.ts';
import type { Captured } from '../../jobs/shipper.ts';
import type { Stage } from '../../jobs/stage.ts';
import { type Call, describeCall } from './call.ts';
import type { Once, Plannable, Planning, Preparation } from './plan.ts';

export type AnyPartitioner = Partitioner<never>;

/** How one partition is made: from a source, or by the operator from other partitions. */
export interface Recipe {
  inputs?: [lineage: Lineage, partition: number][];
  source?: Source;
  data?: Uint8Array;
}

/** How an RDD's partitions are made. */
export interface Definition {
  /** The RDDs that it reads within one task. */
  inputs?: readonly Lineage[];
  operator?: Operator;
  /** For an RDD that is the result of a shuffle. */
  exchange?: { input: Lineage; partitioner: AnyPartitioner; stage: Stage | undefined };
  /** The classes of records that come from its source. */
  classes?: ReadonlySet<Class>;
  /** It was made during an action, after the stage that reads it had been captured. */
  isLate?: true;
  /** Anything else that must be prepared before it. */
  after?: readonly Plannable[];
  /** The executor that has something which a partition needs. */
  home?(partition: number): string | undefined;
  plan?(planning: Planning): Preparation | undefined;
  /** Nothing while it depends on a preparation. The inputs' counts are known when it is asked. */
  count(): number | undefined;
  recipe(partition: number): Recipe;
}

/** The functions of some RDDs, up to those that are persisted, which have code of their own. */
export interface CapturedStage extends Captured {
  /** By the id of the persisted RDD. */
  upstream: Map<number, PublishedCode>;
}

export interface PublishedCode extends CapturedStage {
  id: number;
}

/** The code that fills a persisted RDD's cache, as it was when the cache was first filled. */
export interface CacheCode {
  readonly current: PublishedCode | undefined;
  refresh(planning: Planning): void;
}

export interface Checkpoint {
  kind: 'reliable' | 'local';
  /** Writes it, and then replaces the lineage's definition. */
  plan(): Preparation | undefined;
  once: Once;
  url: string | undefined;
}

/** An RDD as the engine sees it: a node in the graph of operations, with no record type. */
export class Lineage implements Plannable {
  readonly engine: Engine;
  readonly id: number;
  readonly partitioner: AnyPartitioner | undefined;
  call: Call;
  definition: Definition;
  /** Known at once where it takes no listing or sampling, and otherwise after planning. */
  partitions: number | undefined;
  name: string | undefined;
  level = StorageLevel.NONE;
  cacheCode: CacheCode | undefined;
  checkpoint: Checkpoint | undefined;

  constructor(engine: Engine, call: Call, definition: Definition, partitioner?: AnyPartitioner) {
    this.engine = engine;
    this.id = engine.newId('rdd');
    this.call = call;
    this.definition = definition;
    this.partitioner = partitioner;
    if (this.parents.some((parent) => parent.engine !== engine)) {
      throw new KindlingError(`${call.method}() was given an RDD of another SparkContext.`);
    }
    if (this.inputs.every(({ partitions }) => partitions !== undefined)) this.#count();
  }

  get inputs(): readonly Lineage[] {
    return this.definition.inputs ?? [];
  }

  /** Its inputs, or the RDD that it shuffles. */
  get parents(): readonly Lineage[] {
    const { exchange } = this.definition;
    return exchange ? [exchange.input] : this.inputs;
  }

  get isPersisted(): boolean {
    return this.level.useMemory || this.level.useDisk;
  }

  needs(): readonly Plannable[] {
    const { after } = this.definition;
    return after ? [...this.parents, ...after] : this.parents;
  }

  plan(planning: Planning): Preparation | undefined {
    const prepare = this.definition.plan?.(planning);
    this.cacheCode?.refresh(planning);
    const checkpoint = planning.purpose === 'action' ? this.checkpoint?.plan() : undefined;
    if (!prepare && !checkpoint && this.partitions !== undefined) return undefined;
    return async (signal) => {
      await prepare?.(signal);
      this.#count();
      await checkpoint?.(signal);
    };
  }

  /** Makes the RDD a source, so that all that came before it can be forgotten. */
  cut(classes: Definition['classes'], recipe: Definition['recipe']): void {
    const { partitions } = this;
    this.definition = { classes, recipe, count: () => partitions };
    this.cacheCode = undefined;
    this.call = { ...this.call, shipped: [] };
  }

  #count(): void {
    const count = this.partitions ?? this.definition.count();
    if (count !== undefined && count > MAX_PARTITIONS) {
      throw new KindlingError(
        `${describeCall(this.call)} makes ${count} partitions, and the most is ${MAX_PARTITIONS}. Use coalesce() on its input.`,
      );
    }
    this.partitions = count;
  }
}
