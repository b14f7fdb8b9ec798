import { scramble } from '../../common/keys/hash.ts';
import { encodePairs } from '../../common/records/codec.ts';
import { frame } from '../../common/records/frames.ts';
import type { LocalFile } from '../local-file.ts';
import { BATCH_BYTES, PairMeter } from '../memory/size-estimate.ts';
import type { Workspace } from '../workspace.ts';
import { encodeIndex } from './bucket-file.ts';

const MAX_FRAME_PAIRS = 2048;

interface Bucket {
  keys: unknown[];
  values: unknown[];
  frames: Buffer[];
  digest: number;
}

/** Writes a bucket file. Pairs are encoded soon after they arrive, so that they die young. */
export class BucketWriter {
  readonly file: LocalFile;
  readonly #workspace: Workspace;
  readonly #buckets: Bucket[];
  readonly #runs: Float64Array[] = [];
  readonly #meter = new PairMeter();
  #framePairs = MAX_FRAME_PAIRS;
  #waitingPairs = 0;
  #framedBytes = 0;

  constructor(buckets: number, workspace: Workspace, file = workspace.newFile()) {
    this.#workspace = workspace;
    this.file = file;
    this.#buckets = Array.from({ length: buckets }, () => ({
      keys: [],
      values: [],
      frames: [],
      digest: 0,
    }));
  }

  /** A fingerprint of the finished file's content. */
  get digest(): number {
    return this.#buckets.reduce((digest, bucket) => scramble(digest + 1) ^ bucket.digest, 0);
  }

  add(index: number, key: unknown, value: unknown): void {
    const bucket = this.#buckets[index]!;
    bucket.keys.push(key);
    this.#waitingPairs++;
    if (bucket.values.push(value) >= this.#framePairs) this.#encode(bucket);
    if (this.#meter.count(key, value)) this.#review();
  }

  finish(): void {
    this.#encodeAll();
    this.#writeRun();
    this.file.append([encodeIndex(this.#runs, this.#buckets.length)]);
  }

  #review(): void {
    const { pairBytes } = this.#meter;
    this.#framePairs = Math.min(MAX_FRAME_PAIRS, Math.ceil(BATCH_BYTES / pairBytes));
    if (this.#waitingPairs * pairBytes > this.#workspace.config.heapBytes / 20) this.#encodeAll();
  }

  #encodeAll(): void {
    for (const bucket of this.#buckets) if (bucket.keys.length > 0) this.#encode(bucket);
  }

  #encode(bucket: Bucket): void {
    const framed = frame(encodePairs(bucket, this.#workspace.classes));
    this.#waitingPairs -= bucket.keys.length;
    bucket.keys = [];
    bucket.values = [];
    bucket.frames.push(framed);
    bucket.digest = scramble(bucket.digest + 1) ^ framed.readInt32LE(4);
    this.#framedBytes += framed.length;
    // A run should give each bucket a long read, and needs to hold no more than that.
    const runBytes = this.#buckets.length * BATCH_BYTES;
    if (this.#framedBytes > Math.min(runBytes, this.#workspace.config.bufferBytes / 2)) {
      this.#writeRun();
    }
  }

  #writeRun(): void {
    if (this.#framedBytes === 0) return;
    const starts = new Float64Array(this.#buckets.length + 1);
    starts[0] = this.file.size;
    for (const [index, { frames }] of this.#buckets.entries()) {
      starts[index + 1] = frames.reduce((end, framed) => end + framed.length, starts[index]!);
    }
    this.file.append(this.#buckets.flatMap((bucket) => bucket.frames.splice(0)));
    this.#runs.push(starts);
    this.#framedBytes = 0;
  }
}
