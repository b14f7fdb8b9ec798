import type { KeyTable } from '../../common/keys/key-table.ts';
import type { JoinSides } from '../../common/protocol/plan.ts';
import type { Batch, PairBatch } from '../../common/records/batches.ts';
import { nextBatchLength } from '../memory/size-estimate.ts';
import type { BatchTransform } from '../pipeline/streams.ts';
import type { Workspace } from '../workspace.ts';
import { type Groups, GroupTable } from './group-table.ts';
import { HashSpill, SPILL_BUCKETS } from './hash-spill.ts';
import { inBatches, type PairSink } from './pairs.ts';

/**
 * A hash join. One side is built into a table and the other streams past it. If the table
 * spills, both sides are split by key, and each bucket builds whichever side is smaller there.
 * So a hot key fails only if it is too large on both sides.
 */
export class HashJoin implements BatchTransform<PairBatch> {
  /** Takes the whole of the built side, before the first `push`. */
  readonly build: PairSink;
  readonly #keep: JoinSides;
  readonly #buildsLeft: boolean;
  readonly #workspace: Workspace;
  readonly #level: number;
  readonly #table: GroupTable;
  #probe: Probe | undefined;
  #probeSpill: HashSpill | undefined;

  constructor(keep: JoinSides, workspace: Workspace, buildsLeft = false, level = 0) {
    this.#keep = keep;
    this.#buildsLeft = buildsLeft;
    this.#workspace = workspace;
    this.#level = level;
    this.#table = new GroupTable(1, workspace, level, true);
    this.build = this.#table.input(0);
  }

  push(pairs: PairBatch): Iterable<Batch> {
    if (!this.#table.spills) return this.#inMemory().matches(pairs);
    this.#spilledProbe().add(pairs);
    return [];
  }

  *end(): Generator<Batch> {
    const [built] = this.#table.spills ?? [];
    if (!built) {
      yield* this.#inMemory().unmatched();
      this.#probe = undefined;
      return this.#table.release();
    }
    const probed = this.#spilledProbe();
    const [left, right] = this.#buildsLeft ? [built, probed] : [probed, built];
    left.finish();
    right.finish();
    for (let bucket = 0; bucket < SPILL_BUCKETS; bucket++) {
      const buildsLeft = left.sizeOf(bucket) < right.sizeOf(bucket);
      const part = new HashJoin(this.#keep, this.#workspace, buildsLeft, this.#level + 1);
      (buildsLeft ? left : right).replay(bucket, part.build);
      for (const pairs of (buildsLeft ? right : left).read(bucket)) yield* part.push(pairs);
      yield* part.end();
    }
    left.remove();
    right.remove();
  }

  #inMemory(): Probe {
    return (this.#probe ??= new Probe(this.#table, this.#keep, this.#buildsLeft));
  }

  #spilledProbe(): HashSpill {
    return (this.#probeSpill ??= new HashSpill(this.#level, this.#workspace));
  }
}

/** Looks streamed pairs up in a table that fits in memory. */
class Probe {
  readonly #keys: KeyTable;
  readonly #groups: Groups;
  readonly #buildsLeft: boolean;
  readonly #keepsProbed: boolean;
  /** Which keys found a partner; only kept when the others are wanted. */
  readonly #matched: Uint8Array | undefined;
  #batchLength = 4;

  constructor(table: GroupTable, keep: JoinSides, buildsLeft: boolean) {
    this.#keys = table.keys;
    this.#groups = table.takeGroups()[0]!;
    this.#buildsLeft = buildsLeft;
    this.#keepsProbed = buildsLeft ? keep.right : keep.left;
    if (buildsLeft ? keep.left : keep.right) this.#matched = new Uint8Array(table.keys.size);
  }

  *matches({ keys, values }: PairBatch): Generator<Batch> {
    const { values: built, starts } = this.#groups;
    const numbers = this.#keys.findAll(keys);
    let batch: Batch = [];
    for (let i = 0; i < keys.length; i++) {
      const found = numbers[i]!;
      if (found < 0) {
        if (this.#keepsProbed) batch.push(this.#row(keys[i], values[i], null));
        continue;
      }
      if (this.#matched) this.#matched[found] = 1;
      for (let at = starts[found]!; at < starts[found + 1]!; at++) {
        if (batch.push(this.#row(keys[i], values[i], built[at])) < this.#batchLength) continue;
        this.#batchLength = nextBatchLength(batch);
        yield batch;
        batch = [];
      }
    }
    if (batch.length > 0) yield batch;
  }

  *unmatched(): Generator<Batch> {
    if (!this.#matched) return;
    const { values, starts } = this.#groups;
    const keyNumbers: number[] = [];
    const positions: number[] = [];
    for (let key = 0; key < this.#matched.length; key++) {
      if (this.#matched[key]) continue;
      for (let at = starts[key]!; at < starts[key + 1]!; at++) {
        keyNumbers.push(key);
        positions.push(at);
      }
    }
    yield* inBatches(positions.length, (i) =>
      this.#row(this.#keys.keys[keyNumbers[i]!], null, values[positions[i]!]),
    );
  }

  #row(key: unknown, probed: unknown, built: unknown): unknown[] {
    return [key, this.#buildsLeft ? [built, probed] : [probed, built]];
  }
}
