import { KindlingError } from './errors.ts';

export const MB = 2 ** 20;

/** Resident memory that holds no records: Node itself, code, and the main process's small heap. */
const MAIN_PROCESS = 88 * MB;
const SLOT_PROCESS = 56 * MB;
const LEAST_WORKING_MEMORY = 64 * MB;

/** How an executor's memory is shared out, in bytes. All but `cache` are for each slot. */
export interface MemoryPlan {
  /** Encoded blocks in the main process. */
  cache: number;
  /** V8's old generation. */
  heap: number;
  /** V8's young generation takes three of these. */
  semiSpace: number;
  /** Encoded records on their way to or from a shuffle. */
  buffers: number;
}

export function leastExecutorMemory(cores: number): number {
  return MAIN_PROCESS + cores * (SLOT_PROCESS + LEAST_WORKING_MEMORY);
}

export function planMemory(memory: number, cores: number): MemoryPlan {
  if (memory < leastExecutorMemory(cores)) {
    throw new KindlingError(
      `An executor with ${cores} ${cores === 1 ? 'core' : 'cores'} needs at least ${megabytes(leastExecutorMemory(cores))}, but has ${megabytes(memory)}. Raise spark.executor.memory, or give it fewer cores.`,
    );
  }
  const working = memory - MAIN_PROCESS - cores * SLOT_PROCESS;
  const cache = working / 4;
  const slot = (working - cache) / cores;
  const semiSpace = Math.min(32 * MB, 2 ** Math.floor(Math.log2(slot / 18)));
  const buffers = Math.min(64 * MB, slot / 20);
  // Freed buffers stay resident until the collector next runs, so they are given twice over.
  return { cache, semiSpace, buffers, heap: slot - 3 * semiSpace - 2 * buffers };
}

/** Of a slot's heap, which SQL leaves mostly unused. The rest is for what DuckDB does not count. */
const SQL_SHARE = 0.65;

/** Below this, DuckDB's fixed buffers leave no room to sort or to join. */
const LEAST_SQL_MEMORY = 48 * MB;

/** DuckDB's limit for each core that it runs on. */
export function sqlMemory(heap: number): number {
  return Math.max(LEAST_SQL_MEMORY, SQL_SHARE * heap);
}

export function megabytes(bytes: number): string {
  return `${bytes < 10 * MB ? (bytes / MB).toFixed(1) : Math.round(bytes / MB)} MB`;
}
