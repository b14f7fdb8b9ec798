import type { BlockId, SlotRequest } from '../../common/protocol/messages.ts';
import type { CacheOrder, ExecutorAddress } from '../../common/protocol/plan.ts';
import type { Batch, Batches } from '../../common/records/batches.ts';
import { decodeBatch, encodeBatch } from '../../common/records/codec.ts';
import {
  type ByteSource,
  DamagedDataError,
  frame,
  readFrames,
} from '../../common/records/frames.ts';
import { blockPath } from '../layout.ts';
import { LocalFile } from '../local-file.ts';
import { estimateSize } from '../memory/size-estimate.ts';
import { ByteSpool } from '../memory/spool.ts';
import type { Workspace } from '../workspace.ts';
import { type BlockClient, PeerError } from './client.ts';
import type { DecodedCache } from './decoded-cache.ts';

export interface CacheServices {
  decoded: DecodedCache;
  client: BlockClient;
  ask(request: SlotRequest): Promise<unknown>;
}

type BlockBytes = ByteSource & { size: number };

/** Ends a block, so that one cut short between two frames is seen to be damaged. */
const END_FRAME = frame(new Uint8Array());

/** A task's way to the cache. A block is the frames of a partition's batches. */
export class CacheAccess {
  readonly #services: CacheServices;
  readonly #workspace: Workspace;
  /** A lineage may reach a partition along several paths within one task. */
  readonly #computed = new Map<string, LocalFile>();

  constructor(services: CacheServices, workspace: Workspace) {
    this.#services = services;
    this.#workspace = workspace;
  }

  /** Computes a whole partition, hands it to the executor's store if so ordered, and reads it. */
  async compute(
    { rdd, partition }: BlockId,
    order: CacheOrder | undefined,
    open: () => Promise<Batches>,
  ): Promise<Iterable<Batch>> {
    const block = { rdd, partition };
    const path = blockPath(this.#workspace.config.folder, block);
    let file = this.#computed.get(path);
    if (!file) {
      const input = await open();
      this.#computed.set(path, (file = this.#workspace.newFile()));
      for await (const batch of input)
        file.append([frame(encodeBatch(batch, this.#workspace.classes))]);
      file.append([END_FRAME]);
      // A user's `catch` may have hidden the loss of some input; then this is not the partition.
      const { missing } = this.#workspace;
      if (missing) throw this.#workspace.inputMissing(missing.input, missing.message);
      if (order) await this.#services.ask({ kind: 'storeBlock', block, path: file.path, order });
    }
    return this.#decode(block, file, order?.deserialized ?? false);
  }

  async read(
    { rdd, partition }: BlockId,
    holders: ExecutorAddress[],
    deserialized: boolean,
  ): Promise<Iterable<Batch>> {
    const block = { rdd, partition };
    const decoded = this.#services.decoded.get(block);
    if (decoded) return decoded;
    const { executorId } = this.#workspace.config;
    const nearestFirst = holders.toSorted(
      (a, b) => +(b.id === executorId) - +(a.id === executorId),
    );
    for (const holder of nearestFirst) {
      const bytes = await this.#fetch(block, holder);
      if (bytes) return this.#decode(block, bytes, deserialized);
    }
    throw this.#lost(block, 'is gone');
  }

  async #fetch(block: BlockId, holder: ExecutorAddress): Promise<BlockBytes | undefined> {
    const { executorId, folder } = this.#workspace.config;
    const file = holder.id === executorId && LocalFile.open(blockPath(folder, block));
    if (file) {
      this.#workspace.onEnd(() => file.close());
      return file;
    }
    try {
      return await this.#services.client.fetchBlock(
        holder,
        block,
        () => new ByteSpool(this.#workspace),
      );
    } catch (error) {
      if (error instanceof PeerError) return undefined;
      throw error;
    }
  }

  *#decode(block: BlockId, bytes: BlockBytes, deserialized: boolean): Generator<Batch> {
    const { decoded } = this.#services;
    const { classes, memory } = this.#workspace;
    const batches = this.#batchesOf(block, bytes);
    // All that can be kept is decoded before any is used, so that the block is kept even by `take`.
    const kept: Batch[] = [];
    let heapBytes = 0;
    let isKeepable = deserialized;
    while (isKeepable && decoded.makeRoom(block.rdd, heapBytes, memory.cacheRoom)) {
      const { done, value } = batches.next();
      if (done) {
        decoded.put(block, kept, heapBytes);
        return yield* kept;
      }
      const { lookUps } = classes;
      kept.push(decodeBatch(value, classes));
      heapBytes += estimateSize(kept.at(-1));
      // Each task has its own copy of a class, so instances cannot be kept for the next.
      isKeepable = classes.lookUps === lookUps;
    }
    for (kept.reverse(); kept.length > 0;) yield kept.pop()!;
    for (const payload of batches) yield decodeBatch(payload, classes);
  }

  *#batchesOf(block: BlockId, bytes: BlockBytes): Generator<Buffer> {
    try {
      for (const payload of readFrames(bytes, 0, bytes.size)) {
        if (payload.length === 0) return;
        yield payload;
      }
      throw new DamagedDataError('it is cut short');
    } catch (error) {
      throw error instanceof DamagedDataError
        ? this.#lost(block, `is damaged: ${error.message}`)
        : error;
    } finally {
      if (bytes instanceof ByteSpool) bytes.dispose();
    }
  }

  #lost(block: BlockId, how: string): Error {
    const message = `The cached partition ${block.partition} of RDD ${block.rdd} ${how}`;
    return this.#workspace.inputMissing({ kind: 'block', block }, message);
  }
}
