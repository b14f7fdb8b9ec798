import type { BlockId } from '../../common/protocol/messages.ts';

/** Which executors hold which cached partitions. */
export class BlockTracker {
  /** By RDD, then by partition. */
  readonly #holders = new Map<number, Map<number, string[]>>();
  readonly #everHeld = new Set<number>();

  get isEmpty(): boolean {
    return this.#holders.size === 0;
  }

  /** Starts to accept reports about an RDD. */
  track(rdd: number): void {
    if (!this.#holders.has(rdd)) this.#holders.set(rdd, new Map());
  }

  untrack(rdd: number): void {
    this.#holders.delete(rdd);
    this.#everHeld.delete(rdd);
  }

  hasEverHeld(rdd: number): boolean {
    return this.#everHeld.has(rdd);
  }

  holdersOf({ rdd, partition }: BlockId): readonly string[] {
    return this.#holders.get(rdd)?.get(partition) ?? [];
  }

  cachedPartitions(rdd: number): number {
    return this.#holders.get(rdd)?.size ?? 0;
  }

  holdsAny(executor: string): boolean {
    return [...this.#holders.values()].some((partitions) =>
      [...partitions.values()].some((holders) => holders.includes(executor)),
    );
  }

  /** Returns false for a block of an RDD that has been released meanwhile. */
  add(block: BlockId, executor: string): boolean {
    const partitions = this.#holders.get(block.rdd);
    if (!partitions) return false;
    const others = this.holdersOf(block).filter((id) => id !== executor);
    partitions.set(block.partition, [...others, executor]);
    this.#everHeld.add(block.rdd);
    return true;
  }

  /** Forgets one executor's copy, or every copy. */
  remove(block: BlockId, executor?: string): void {
    const rest = this.holdersOf(block).filter((id) => executor !== undefined && id !== executor);
    const partitions = this.#holders.get(block.rdd);
    if (rest.length > 0) partitions?.set(block.partition, rest);
    else partitions?.delete(block.partition);
  }

  removeExecutor(executor: string): void {
    for (const [rdd, partitions] of this.#holders) {
      for (const partition of partitions.keys()) this.remove({ rdd, partition }, executor);
    }
  }
}
