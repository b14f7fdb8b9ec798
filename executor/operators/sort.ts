import type { Comparator } from '../../common/keys/order.ts';
import type { Batch, PairBatch } from '../../common/records/batches.ts';
import { decodePairs, encodePairs } from '../../common/records/codec.ts';
import { frame, readFrames } from '../../common/records/frames.ts';
import type { LocalFile } from '../local-file.ts';
import { BATCH_BYTES, nextBatchLength, PairMeter } from '../memory/size-estimate.ts';
import type { Claim } from '../memory/task-memory.ts';
import type { Workspace } from '../workspace.ts';
import { sortedPositions } from './key-sort.ts';
import { inBatches, type PairSink, unzip } from './pairs.ts';

/** What sorting needs for each pair besides the pair: four words, and room for the arrays to grow. */
const SORTING_BYTES = 24;
const MOST_OPEN_RUNS = 128;

/** A stable external sort by key: sorted runs on disk whenever memory fills, and then a merge. */
export class Sorter implements PairSink {
  readonly #compare: Comparator<unknown>;
  readonly #ascending: boolean;
  readonly #workspace: Workspace;
  readonly #claim: Claim;
  readonly #meter = new PairMeter();
  #keys: unknown[] = [];
  #values: unknown[] = [];
  /** `tiers[n]` holds runs that were merged `n` times. Higher tiers hold the earlier pairs. */
  readonly #tiers: LocalFile[][] = [];

  constructor(compare: Comparator<unknown>, ascending: boolean, workspace: Workspace) {
    this.#compare = compare;
    this.#ascending = ascending;
    this.#workspace = workspace;
    this.#claim = workspace.memory.claim();
  }

  add({ keys, values }: PairBatch): void {
    let hasGrown = false;
    for (let i = 0; i < keys.length; i++) {
      this.#keys.push(keys[i]);
      this.#values.push(values[i]);
      if (this.#meter.count(keys[i], values[i])) hasGrown = true;
    }
    if (!hasGrown) return;
    if (this.#claim.fits(this.#meter.bytes + SORTING_BYTES * this.#keys.length)) return;
    this.#addRun(this.#sortHeld(), 0);
  }

  *results(): Generator<Batch> {
    if (this.#tiers.length === 0) return yield* this.#sortHeld();
    this.#addRun(this.#sortHeld(), 0);
    yield* this.#merge(this.#tiers.toReversed().flat());
  }

  *#sortHeld(): Generator<Batch> {
    const keys = this.#keys;
    const values = this.#values;
    this.#keys = [];
    this.#values = [];
    this.#meter.reset();
    const order = sortedPositions(keys, this.#compare, this.#ascending);
    yield* inBatches(keys.length, (i) => [keys[order[i]!], values[order[i]!]]);
    this.#claim.release();
  }

  #addRun(sorted: Iterable<Batch>, tier: number): void {
    const { classes, config } = this.#workspace;
    const file = this.#workspace.newSpillFile();
    for (const batch of sorted) file.append([frame(encodePairs(unzip(batch), classes))]);
    const runs = (this.#tiers[tier] ??= []);
    // A merge holds a batch of each run.
    const fanIn = Math.min(MOST_OPEN_RUNS, Math.max(8, config.heapBytes / 4 / BATCH_BYTES));
    if (runs.push(file) >= fanIn) this.#addRun(this.#merge(runs.splice(0)), tier + 1);
  }

  *#merge(files: LocalFile[]): Generator<Batch> {
    const sign = this.#ascending ? 1 : -1;
    const compare = this.#compare;
    const precedes = (a: Run, b: Run) => (sign * compare(a.key, b.key) || a.rank - b.rank) < 0;
    const heap = files
      .map((file, rank) => new Run(this.#readRun(file), rank))
      .filter((run) => run.advance())
      .sort((a, b) => (precedes(a, b) ? -1 : 1));

    for (let length = 4; heap.length > 0;) {
      const batch: Batch = [];
      while (batch.length < length && heap.length > 0) {
        const first = heap[0]!;
        batch.push([first.key, first.value]);
        const next = first.advance() ? first : heap.pop()!;
        if (heap.length > 0) replaceTop(heap, next, precedes);
      }
      length = nextBatchLength(batch);
      yield batch;
    }
  }

  *#readRun(file: LocalFile): Generator<PairBatch> {
    for (const payload of readFrames(file, 0, file.size)) {
      yield decodePairs(payload, this.#workspace.classes);
    }
    file.remove();
  }
}

/** A position in a sorted run. Among equal keys, the lower rank comes first. */
class Run {
  key: unknown = null;
  value: unknown = null;
  readonly rank: number;
  readonly #batches: Iterator<PairBatch>;
  #batch: PairBatch = { keys: [], values: [] };
  #next = 0;

  constructor(batches: Iterator<PairBatch>, rank: number) {
    this.#batches = batches;
    this.rank = rank;
  }

  advance(): boolean {
    if (this.#next === this.#batch.keys.length) {
      const { done, value } = this.#batches.next();
      if (done) return false;
      this.#batch = value;
      this.#next = 0;
    }
    this.key = this.#batch.keys[this.#next];
    this.value = this.#batch.values[this.#next++];
    return true;
  }
}

function replaceTop<T>(heap: T[], item: T, precedes: (a: T, b: T) => boolean): void {
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1]!, heap[child]!)) child++;
    if (!precedes(heap[child]!, item)) break;
    heap[at] = heap[child]!;
    at = child;
  }
  heap[at] = item;
}
