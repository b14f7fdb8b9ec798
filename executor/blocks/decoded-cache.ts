import type { BlockId } from '../../common/protocol/messages.ts';
import type { Batch } from '../../common/records/batches.ts';
import { blockKey } from '../layout.ts';
import type { Evictable } from '../memory/task-memory.ts';

interface Entry {
  rdd: number;
  batches: Batch[];
  bytes: number;
}

/**
 * A slot's cached blocks as objects, ready for use. The executor's store holds the blocks proper,
 * so these can be dropped at any time.
 */
export class DecodedCache implements Evictable {
  /** From the least to the most recently used. */
  readonly #entries = new Map<string, Entry>();
  #bytes = 0;

  get(block: BlockId): Batch[] | undefined {
    const key = blockKey(block);
    const entry = this.#entries.get(key);
    if (entry && this.#entries.delete(key)) this.#entries.set(key, entry);
    return entry?.batches;
  }

  /**
   * Evicts other RDDs' blocks until `bytes` more fit in `room`. An RDD never evicts itself: a scan
   * of one that is too large would otherwise find none of its blocks.
   */
  makeRoom(rdd: number, bytes: number, room: number): boolean {
    if (bytes > room) return false;
    this.trimTo(room - bytes, rdd);
    return this.#bytes + bytes <= room;
  }

  put(block: BlockId, batches: Batch[], bytes: number): void {
    this.#remove(blockKey(block));
    this.#entries.set(blockKey(block), { rdd: block.rdd, batches, bytes });
    this.#bytes += bytes;
  }

  trimTo(bytes: number, sparedRdd?: number): void {
    for (const [key, { rdd }] of this.#entries) {
      if (this.#bytes <= bytes) return;
      if (rdd !== sparedRdd) this.#remove(key);
    }
  }

  dropRdd(id: number): void {
    for (const [key, { rdd }] of this.#entries) if (rdd === id) this.#remove(key);
  }

  #remove(key: string): void {
    this.#bytes -= this.#entries.get(key)?.bytes ?? 0;
    this.#entries.delete(key);
  }
}
