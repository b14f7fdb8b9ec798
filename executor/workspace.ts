import { join } from 'node:path';
import { KindlingError } from '../common/errors.ts';
import type { MissingInput, SlotConfig } from '../common/protocol/messages.ts';
import { noMetrics, type TaskMetrics } from '../common/protocol/task-metrics.ts';
import type { ClassTable } from '../common/records/classes.ts';
import { LocalFile } from './local-file.ts';
import { type Evictable, TaskMemory } from './memory/task-memory.ts';

let filesMade = 0;

/** The memory and the files of one task attempt. */
export class Workspace {
  readonly config: SlotConfig;
  readonly classes: ClassTable;
  readonly memory: TaskMemory;
  readonly metrics: TaskMetrics;
  /** What the task has put out, where its records only stand for that: files, or pieces of them. */
  rowsOut: number | undefined;
  /** The bytes that spools may still keep in memory. */
  spoolRoom: number;
  /** Kept here as well as thrown, since a user's `catch` may stand between it and the task. */
  missing: { input: MissingInput; message: string } | undefined;
  readonly #cleanups: (() => unknown)[] = [];

  constructor(config: SlotConfig, classes: ClassTable, cache: Evictable, metrics = noMetrics()) {
    this.metrics = metrics;
    this.config = config;
    this.classes = classes;
    this.memory = new TaskMemory(config.heapBytes, cache);
    this.spoolRoom = config.bufferBytes / 2;
  }

  /** A file that is removed when the task ends, unless it was moved away. */
  newFile(): LocalFile {
    const file = LocalFile.create(join(this.config.scratch, String(filesMade++)));
    this.onEnd(() => file.remove());
    return file;
  }

  /** A file for what does not fit in memory. */
  newSpillFile(): LocalFile {
    const file = this.newFile();
    this.onEnd(() => (this.metrics.spilledBytes += file.size));
    return file;
  }

  inputMissing(input: MissingInput, message: string): Error {
    this.missing ??= { input, message };
    return new KindlingError(message);
  }

  onEnd(cleanup: () => unknown): void {
    this.#cleanups.push(cleanup);
  }

  /** Runs every cleanup, latest first, and then throws the first error. */
  async end(): Promise<void> {
    const errors: unknown[] = [];
    for (let cleanup; (cleanup = this.#cleanups.pop());) {
      try {
        await cleanup();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }
}
