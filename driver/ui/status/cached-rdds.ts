import type { EventOf, RddInfo, StageInfo } from '../../events/events.ts';

export type Block = Omit<EventOf<'blockUpdated'>, 'type' | 'time' | 'rddId'>;

export interface CachedRdd {
  info: RddInfo;
  /** By partition and executor. */
  blocks: Map<string, Block>;
}

export class CachedRdds {
  readonly #byId = new Map<number, CachedRdd>();

  /** Those of which something is stored. */
  all(): CachedRdd[] {
    return [...this.#byId.values()].filter(({ blocks }) => blocks.size > 0);
  }

  /** Only a stage tells an RDD's name and level. */
  learnFrom(stage: StageInfo): void {
    for (const info of stage.rdds) {
      if (!info.storageLevel) continue;
      this.#byId.set(info.id, { info, blocks: this.#byId.get(info.id)?.blocks ?? new Map() });
    }
  }

  update({ rddId, partition, executorId, memoryBytes, diskBytes }: EventOf<'blockUpdated'>): void {
    const blocks = this.#byId.get(rddId)?.blocks;
    const key = `${partition} ${executorId}`;
    if (memoryBytes + diskBytes === 0) blocks?.delete(key);
    else blocks?.set(key, { partition, executorId, memoryBytes, diskBytes });
  }

  unpersist(rddId: number): void {
    this.#byId.delete(rddId);
  }

  removeExecutor(executorId: string): void {
    for (const { blocks } of this.#byId.values()) {
      for (const [key, block] of blocks) if (block.executorId === executorId) blocks.delete(key);
    }
  }
}
