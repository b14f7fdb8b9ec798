import { createReadStream, openSync, rmSync, statSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { messageOf } from '../../common/errors.ts';
import { megabytes } from '../../common/executor-memory.ts';
import { log } from '../../common/log.ts';
import type { BlockChange, BlockId } from '../../common/protocol/messages.ts';
import type { BlockLevel } from '../../common/protocol/plan.ts';
import { blockKey, blockPath, rddFolder } from '../layout.ts';
import { explainDiskError, moveFile } from '../local-file.ts';

interface Entry {
  block: BlockId;
  size: number;
  useDisk: boolean;
  /** Absent for a block on disk. */
  bytes?: Buffer;
}

export type BlockListener = (change: BlockChange) => void;

/** An executor's cached partitions, encoded, in memory or on disk. They outlive any one slot. */
export class BlockStore {
  readonly capacity: number;
  readonly #folder: string;
  readonly #listener: BlockListener;
  /** From the least to the most recently used. */
  readonly #entries = new Map<string, Entry>();
  readonly #warned = new Set<number>();
  #memoryBytes = 0;
  /** Changes run one at a time, so that each sees the memory that the last one left. */
  #lastChange: Promise<unknown> = Promise.resolve();

  constructor(folder: string, capacity: number, listener: BlockListener) {
    this.#folder = folder;
    this.capacity = capacity;
    this.#listener = listener;
  }

  /** The bytes held in each medium. */
  get usage(): { memory: number; disk: number } {
    let disk = 0;
    for (const { size, bytes } of this.#entries.values()) if (!bytes) disk += size;
    return { memory: this.#memoryBytes, disk };
  }

  /** Takes the file at `path`, which is gone from there afterwards. */
  put(block: BlockId, path: string, level: BlockLevel): Promise<void> {
    return this.#change(() => this.#put(block, path, level));
  }

  dropRdd(rdd: number): Promise<void> {
    return this.#change(async () => {
      for (const { block } of this.#entries.values()) if (block.rdd === rdd) this.#forget(block);
      this.#warned.delete(rdd);
      await rm(rddFolder(this.#folder, rdd), { recursive: true, force: true });
    });
  }

  /** Marks a block as used, even if a slot will read its own decoded copy. */
  touch(block: BlockId): Entry | undefined {
    const key = blockKey(block);
    const entry = this.#entries.get(key);
    if (entry && this.#entries.delete(key)) this.#entries.set(key, entry);
    return entry;
  }

  read(block: BlockId): Readable | undefined {
    const entry = this.touch(block);
    if (!entry) return undefined;
    if (entry.bytes) return Readable.from([entry.bytes], { objectMode: false });
    const path = blockPath(this.#folder, block);
    return createReadStream(path, { fd: openSync(path, 'r') });
  }

  #change(change: () => Promise<void>): Promise<void> {
    const done = this.#lastChange.then(change);
    this.#lastChange = done.catch(() => {});
    return done;
  }

  async #put(block: BlockId, path: string, { useMemory, useDisk }: BlockLevel): Promise<void> {
    const { size } = statSync(path);
    const entry: Entry = { block, size, useDisk };
    // A block is stored again only if the first copy proved damaged, or lost a race.
    const replaced = this.#forget(block);
    if (replaced) rmSync(blockPath(this.#folder, block), { force: true });
    if (useMemory && (await this.#makeRoom(block.rdd, size))) {
      entry.bytes = await readFile(path);
      this.#memoryBytes += size;
      await rm(path);
    } else if (useDisk) {
      moveFile(path, blockPath(this.#folder, block));
    } else {
      await rm(path);
      if (replaced) this.#reportDropped(block);
      return this.#warnOfNoRoom(block.rdd, size);
    }
    this.#entries.set(blockKey(block), entry);
    this.#reportStored(entry);
  }

  /** As in Spark, an RDD never evicts its own blocks, or a scan would cycle through them all. */
  async #makeRoom(rdd: number, size: number): Promise<boolean> {
    const victims: Entry[] = [];
    let shortfall = this.#memoryBytes + size - this.capacity;
    for (const entry of this.#entries.values()) {
      if (shortfall <= 0) break;
      if (!entry.bytes || entry.block.rdd === rdd) continue;
      victims.push(entry);
      shortfall -= entry.bytes.length;
    }
    // One `readFile` gives at most 2 GiB.
    if (shortfall > 0 || size >= 2 ** 31) return false;
    for (const victim of victims) await this.#evict(victim);
    return true;
  }

  async #evict(entry: Entry): Promise<void> {
    if (entry.useDisk && (await this.#moveToDisk(entry))) return this.#reportStored(entry);
    this.#forget(entry.block);
    this.#reportDropped(entry.block);
  }

  async #moveToDisk(entry: Entry): Promise<boolean> {
    const draft = join(this.#folder, 'evicting');
    try {
      await writeFile(draft, entry.bytes!);
      moveFile(draft, blockPath(this.#folder, entry.block));
    } catch (error) {
      log.warn(`A cached partition was dropped. ${messageOf(explainDiskError(error, draft))}`);
      await rm(draft, { force: true });
      return false;
    }
    this.#memoryBytes -= entry.bytes!.length;
    entry.bytes = undefined;
    return true;
  }

  #forget(block: BlockId): boolean {
    this.#memoryBytes -= this.#entries.get(blockKey(block))?.bytes?.length ?? 0;
    return this.#entries.delete(blockKey(block));
  }

  #reportStored({ block, size, bytes }: Entry): void {
    const memoryBytes = bytes ? size : 0;
    this.#listener({ type: 'blockStored', block, memoryBytes, diskBytes: size - memoryBytes });
  }

  #reportDropped(block: BlockId): void {
    this.#listener({ type: 'blockDropped', block, memoryBytes: 0, diskBytes: 0 });
  }

  #warnOfNoRoom(rdd: number, size: number): void {
    if (this.#warned.has(rdd)) return;
    this.#warned.add(rdd);
    log.warn(
      `A partition of RDD ${rdd} (${megabytes(size)}) does not fit in what is left of the executor's cache (${megabytes(this.capacity)}), so it will be recomputed. Persist with MEMORY_AND_DISK, or raise spark.executor.memory.`,
    );
  }
}
