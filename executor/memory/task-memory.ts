import { getHeapStatistics } from 'node:v8';
import { preview } from '../../common/arguments.ts';
import { PermanentError } from '../../common/errors.ts';
import { MB, megabytes } from '../../common/executor-memory.ts';

/** Shares of the heap. The rest is for the user's functions and for garbage. */
const OPERATORS_SHARE = 0.5;
const OPERATORS_AND_CACHE_SHARE = 0.65;
const LARGEST_GROUP_SHARE = 0.4;

/** However large the heap, this keeps an operator's arrays below V8's longest. */
const LARGEST_CLAIM = 1024 * MB;

/** V8 collects long before this, so a fuller heap means that the estimates missed something. */
const HEAP_ALARM = 0.88;

/** Memory that gives way when operators need it. */
export interface Evictable {
  trimTo(bytes: number): void;
}

/** The heap that one operator holds records in. */
export interface Claim {
  /** Notes the operator's size. False means that it must spill. */
  fits(bytes: number): boolean;
  /** For an operator that cannot spill, because all it holds belongs to `key`. */
  insist(bytes: number, key: unknown): void;
  release(): void;
}

/** Shares a slot's heap among the operators of one task. */
export class TaskMemory {
  readonly #heapBytes: number;
  readonly #cache: Evictable;
  #claimed = 0;

  constructor(heapBytes: number, cache: Evictable) {
    this.#heapBytes = heapBytes;
    this.#cache = cache;
  }

  /** What is left for decoded cache blocks. */
  get cacheRoom(): number {
    return this.#heapBytes * OPERATORS_AND_CACHE_SHARE - this.#claimed;
  }

  claim(): Claim {
    const budget = this.#heapBytes * OPERATORS_SHARE;
    let held = 0;
    const hold = (bytes: number) => {
      this.#claimed += bytes - held;
      held = bytes;
      this.#cache.trimTo(this.cacheRoom);
    };
    return {
      fits: (bytes) => {
        hold(bytes);
        if (bytes > LARGEST_CLAIM) return false;
        if (bytes <= budget / 32) return true;
        // No operator takes all that is free, so that the ones after it have room too.
        return bytes <= 0.7 * (budget - (this.#claimed - bytes)) && !heapIsNearlyFull();
      },
      insist: (bytes, key) => {
        hold(bytes);
        const limit = this.#heapBytes * LARGEST_GROUP_SHARE;
        if (bytes <= limit) return;
        throw new PermanentError(
          `The values of the key ${preview(key)} are too large for memory: one group may take ${megabytes(limit)}. Aggregate with reduceByKey or aggregateByKey, split the key, or raise spark.executor.memory.`,
        );
      },
      release: () => hold(0),
    };
  }
}

function heapIsNearlyFull(): boolean {
  const { used_heap_size, heap_size_limit } = getHeapStatistics();
  return used_heap_size > HEAP_ALARM * heap_size_limit;
}
