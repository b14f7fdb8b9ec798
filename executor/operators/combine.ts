import { KeyTable } from '../../common/keys/key-table.ts';
import type { Aggregator } from '../../common/protocol/plan.ts';
import type { Batch, PairBatch } from '../../common/records/batches.ts';
import { estimateSize } from '../memory/size-estimate.ts';
import type { Claim } from '../memory/task-memory.ts';
import type { Workspace } from '../workspace.ts';
import { HashSpill, MAX_SPILL_LEVEL, SPILL_BUCKETS } from './hash-spill.ts';
import { inBatches, type PairSink } from './pairs.ts';

const LONGEST_CHECK_INTERVAL = 16_384;

/** The aggregator for input that holds combiners already. */
export function forCombiners({ mergeCombiners }: Aggregator): Aggregator {
  return { createCombiner: (combiner) => combiner, mergeValue: mergeCombiners, mergeCombiners };
}

/** Folds each key's values into a combiner, and calls `onFull` when they outgrow its claim. */
abstract class CombineTable implements PairSink {
  protected table = new KeyTable();
  protected combiners: unknown[] = [];
  protected readonly claim: Claim;
  readonly #create: (value: unknown) => unknown;
  readonly #merge: (combiner: unknown, value: unknown) => unknown;
  #interval = 1;
  #countdown = 1;
  #checkedBytes = 0;

  constructor({ createCombiner, mergeValue }: Aggregator, workspace: Workspace) {
    this.#create = createCombiner as (value: unknown) => unknown;
    this.#merge = mergeValue as (combiner: unknown, value: unknown) => unknown;
    this.claim = workspace.memory.claim();
  }

  add({ keys, values }: PairBatch): void {
    for (let start = 0; start < keys.length;) {
      const count = Math.min(this.#countdown, keys.length - start);
      const numbers = this.table.addAll(
        count === keys.length ? keys : keys.slice(start, start + count),
      );
      this.#combine(numbers, values, start, count);
      start += count;
      if ((this.#countdown -= count) === 0) this.#check(numbers[count - 1]!);
    }
  }

  protected abstract onFull(bytes: number, lastKey: unknown): void;

  protected moveTo(sink: PairSink): void {
    sink.add({ keys: this.table.keys, values: this.combiners });
    this.table = new KeyTable();
    this.combiners = [];
    this.#checkedBytes = 0;
    this.claim.release();
  }

  #combine(numbers: Int32Array, values: unknown[], start: number, count: number): void {
    const { combiners } = this;
    const create = this.#create;
    const merge = this.#merge;
    for (let i = 0; i < count; i++) {
      const index = numbers[i]!;
      if (index === combiners.length) combiners.push(create(values[start + i]));
      else combiners[index] = merge(combiners[index], values[start + i]);
    }
  }

  /** Combiners grow unseen, so the table is measured again, the sooner the faster it grows. */
  #check(lastIndex: number): void {
    const { table, combiners } = this;
    const sampled = table.overheadBytes + estimateSize(table.keys) + estimateSize(combiners);
    // A hot key's combiner escapes an even sample, but is likely to be the one just used.
    const bytes = Math.max(sampled, estimateSize(combiners[lastIndex]));
    const growth = Math.max(1, bytes - this.#checkedBytes) / this.#interval;
    const steps = Math.min(2 * this.#interval, LONGEST_CHECK_INTERVAL, 2 ** 20 / growth);
    this.#countdown = this.#interval = Math.ceil(Math.max(steps, this.#interval / 4));
    this.#checkedBytes = bytes;
    if (!this.claim.fits(bytes)) this.onFull(bytes, table.keys[lastIndex]);
  }
}

/** Combines on the map side. It never spills: a key may be passed on more than once. */
export class PartialCombiner extends CombineTable {
  readonly #next: PairSink;

  constructor(aggregator: Aggregator, next: PairSink, workspace: Workspace) {
    super(aggregator, workspace);
    this.#next = next;
  }

  flush(): void {
    this.moveTo(this.#next);
  }

  protected onFull(): void {
    this.flush();
  }
}

/** Combines to one `[key, combiner]` for each key, however many keys there are. */
export class Combiner extends CombineTable {
  readonly #aggregator: Aggregator;
  readonly #workspace: Workspace;
  readonly #level: number;
  #spill: HashSpill | undefined;

  constructor(aggregator: Aggregator, workspace: Workspace, level = 0) {
    super(aggregator, workspace);
    this.#aggregator = aggregator;
    this.#workspace = workspace;
    this.#level = level;
  }

  *results(): Generator<Batch> {
    const spill = this.#spill;
    if (!spill) {
      const { table, combiners } = this;
      yield* inBatches(table.size, (i) => [table.keys[i], combiners[i]]);
      return this.claim.release();
    }
    this.moveTo(spill);
    spill.finish();
    for (let bucket = 0; bucket < SPILL_BUCKETS; bucket++) {
      const part = new Combiner(forCombiners(this.#aggregator), this.#workspace, this.#level + 1);
      spill.replay(bucket, part);
      yield* part.results();
    }
    spill.remove();
  }

  protected onFull(bytes: number, lastKey: unknown): void {
    if (this.table.size === 1 || this.#level === MAX_SPILL_LEVEL) this.claim.insist(bytes, lastKey);
    else this.moveTo((this.#spill ??= new HashSpill(this.#level, this.#workspace)));
  }
}
