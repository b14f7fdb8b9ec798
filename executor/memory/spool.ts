import type { Batch } from '../../common/records/batches.ts';
import { decodeBatch, encodeBatch } from '../../common/records/codec.ts';
import { type ByteSource, frame, readFrames } from '../../common/records/frames.ts';
import type { LocalFile } from '../local-file.ts';
import type { Workspace } from '../workspace.ts';
import { estimateSize } from './size-estimate.ts';
import type { Claim } from './task-memory.ts';

/** Holds bytes for synchronous reading: in memory while the task's buffers allow, else on disk. */
export class ByteSpool implements ByteSource {
  size = 0;
  readonly #workspace: Workspace;
  #chunks: Buffer[] = [];
  #file: LocalFile | undefined;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  append(chunk: Buffer): void {
    if (!this.#file && chunk.length > this.#workspace.spoolRoom) {
      this.#file = this.#workspace.newFile();
      this.#file.append(this.#chunks);
      this.#dropChunks();
    }
    this.size += chunk.length;
    if (this.#file) return this.#file.append([chunk]);
    this.#chunks.push(chunk);
    this.#workspace.spoolRoom -= chunk.length;
  }

  read(position: number, length: number): Buffer {
    if (this.#file) return this.#file.read(position, length);
    if (this.#chunks.length !== 1) this.#chunks = [Buffer.concat(this.#chunks)];
    return this.#chunks[0]!.subarray(position, position + length);
  }

  dispose(): void {
    this.#dropChunks();
    this.#file?.remove();
  }

  #dropChunks(): void {
    for (const chunk of this.#chunks) this.#workspace.spoolRoom += chunk.length;
    this.#chunks = [];
  }
}

/** Holds records for synchronous, repeated reading: the first in memory, the rest on disk. */
export class RecordSpool implements Iterable<Batch> {
  readonly #workspace: Workspace;
  readonly #claim: Claim;
  #batches: Batch[] = [];
  #bytes = 0;
  #file: LocalFile | undefined;

  private constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#claim = workspace.memory.claim();
  }

  static async of(input: AsyncIterable<Batch> | Iterable<Batch>, workspace: Workspace) {
    const spool = new RecordSpool(workspace);
    for await (const batch of input) spool.#append(batch);
    return spool;
  }

  get inMemory(): boolean {
    return !this.#file;
  }

  *[Symbol.iterator](): Generator<Batch> {
    yield* this.#batches;
    if (!this.#file) return;
    for (const payload of readFrames(this.#file, 0, this.#file.size)) {
      yield decodeBatch(payload, this.#workspace.classes);
    }
  }

  /** Reads the records for the last time. */
  *drain(): Generator<Batch> {
    try {
      yield* this;
    } finally {
      this.dispose();
    }
  }

  dispose(): void {
    this.#batches = [];
    this.#claim.release();
    this.#file?.remove();
  }

  #append(batch: Batch): void {
    if (this.#file) {
      this.#file.append([frame(encodeBatch(batch, this.#workspace.classes))]);
      return;
    }
    this.#batches.push(batch);
    this.#bytes += estimateSize(batch);
    if (!this.#claim.fits(this.#bytes)) this.#file = this.#workspace.newSpillFile();
  }
}
