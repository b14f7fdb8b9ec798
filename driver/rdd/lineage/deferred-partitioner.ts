import { type Interception, WHEN_CAPTURED } from '../../../common/closure/contract.ts';
import { KindlingError } from '../../../common/errors.ts';
import { HashPartitioner, Partitioner } from '../../../common/shared/partitioner.ts';
import type { AnyPartitioner, Lineage } from './lineage.ts';
import { Once, type Plannable, type Preparation } from './plan.ts';

type Resolver<K> = () => (signal: AbortSignal) => Promise<Partitioner<K>>;

/** Stands for a partitioner that depends on the data, until the first action has found it. */
export class DeferredPartitioner<K> extends Partitioner<K> implements Plannable {
  /** Dropped once it has served, so that the partitioner keeps no lineage alive. */
  #pending: { inputs: readonly Lineage[]; resolver: Resolver<K> } | undefined;
  #resolved: Partitioner<K> | undefined;
  readonly #once = new Once();

  /** @internal */
  constructor(inputs: readonly Lineage[], resolver: Resolver<K>) {
    super();
    this.#pending = { inputs, resolver };
  }

  /** @internal The partitioner that tasks use, if it is known yet. */
  static resolved(partitioner: AnyPartitioner): AnyPartitioner | undefined {
    return #resolved in partitioner ? partitioner.#resolved : partitioner;
  }

  get numPartitions(): number {
    return this.#known().numPartitions;
  }

  getPartition(key: K): number {
    return this.#known().getPartition(key);
  }

  override equals(other: Partitioner<never>): boolean {
    return samePlacement(this, other);
  }

  needs(): readonly Plannable[] {
    return this.#pending?.inputs ?? [];
  }

  plan(): Preparation | undefined {
    return this.#once.plan(() => {
      const resolve = this.#pending!.resolver();
      return async (signal) => {
        this.#resolved = await resolve(signal);
        this.#pending = undefined;
      };
    });
  }

  /** @internal */
  [WHEN_CAPTURED](): Interception {
    const fix = 'Pass it to partitionBy(), and ask TaskContext for the partition.';
    return { kind: 'refuse', what: 'a partitioner that depends on the data', fix };
  }

  #known(): Partitioner<K> {
    if (this.#resolved) return this.#resolved;
    throw new KindlingError(
      'This partitioner depends on the data, and is not known yet. Await getNumPartitions() on an RDD that uses it first.',
    );
  }
}

/** Whether two RDDs with these partitioners hold each key in the same partition. */
export function samePlacement(a: AnyPartitioner | undefined, b: AnyPartitioner): boolean {
  if (!a || a === b) return a === b;
  const [first, second] = [a, b].map(DeferredPartitioner.resolved);
  return first !== undefined && second !== undefined && first.equals(second);
}

/** Hashes keys into as many partitions as the widest of `inputs` has. */
export function hashLike(inputs: readonly Lineage[]): AnyPartitioner {
  const make = () =>
    new HashPartitioner(inputs.reduce((most, { partitions }) => Math.max(most, partitions!), 1));
  if (inputs.every(({ partitions }) => partitions !== undefined)) return make();
  return new DeferredPartitioner(inputs, () => async () => make());
}
