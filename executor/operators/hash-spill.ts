import { hashKey } from '../../common/keys/hash.ts';
import type { PairBatch } from '../../common/records/batches.ts';
import { extentBytes, readExtents, readPairs } from '../shuffle/bucket-file.ts';
import { BucketWriter } from '../shuffle/bucket-writer.ts';
import type { Workspace } from '../workspace.ts';
import type { PairSink } from './pairs.ts';

const BUCKET_BITS = 6;

export const SPILL_BUCKETS = 1 << BUCKET_BITS;

/** Keys that still share a bucket after this many splits are few, and are kept in memory. */
export const MAX_SPILL_LEVEL = 6;

/**
 * Splits pairs that outgrew memory into buckets on disk, by key, to be processed one at a time.
 * A bucket that is still too large is split again, with the next level's hash.
 */
export class HashSpill implements PairSink {
  readonly #workspace: Workspace;
  readonly #writer: BucketWriter;
  readonly #seed: number;

  constructor(level: number, workspace: Workspace) {
    this.#workspace = workspace;
    this.#writer = new BucketWriter(SPILL_BUCKETS, workspace, workspace.newSpillFile());
    this.#seed = Math.imul(level + 1, 0x9e3779b9);
  }

  add({ keys, values }: PairBatch): void {
    for (let i = 0; i < keys.length; i++) {
      this.#writer.add(hashKey(keys[i], this.#seed) >>> (32 - BUCKET_BITS), keys[i], values[i]);
    }
  }

  /** Ends the writing; the buckets can be read after it. */
  finish(): void {
    this.#writer.finish();
  }

  sizeOf(bucket: number): number {
    return extentBytes(readExtents(this.#writer.file, bucket));
  }

  read(bucket: number): Iterable<PairBatch> {
    const { file } = this.#writer;
    return readPairs(file, readExtents(file, bucket), this.#workspace.classes);
  }

  replay(bucket: number, sink: PairSink): void {
    for (const pairs of this.read(bucket)) sink.add(pairs);
  }

  remove(): void {
    this.#writer.file.remove();
  }
}
