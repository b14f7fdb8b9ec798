import type { EventOf, Failure, TaskEnding, TaskInfo } from '../../events/events.ts';
import { Distribution, Sketch } from './distribution.ts';
import { COLUMN, type Figure, FIGURES, FLAG, METRICS, STATE, TaskRows } from './task-rows.ts';

export interface TaskError {
  message: string;
  failure?: Failure;
}

/** Beyond so many errors in one stage, only the start of each message is kept. */
const WHOLE_ERRORS = 100;
const BRIEF_ERROR_LENGTH = 200;

/** However few tasks are kept, so many of the slowest are among them if there is room. */
const SLOWEST_KEPT = 20;

export function errorOf(ending: TaskEnding): TaskError | undefined {
  if (ending.kind === 'succeeded' || ending.kind === 'killed') return undefined;
  if (ending.kind !== 'failed') return { message: ending.message };
  const { failure } = ending;
  return { message: `${failure.name}: ${failure.message}`, failure };
}

/** The retained tasks of a stage's attempt, in the order of their launch. */
export class TaskTable {
  readonly rows = new TaskRows();
  /** A row's `executor` is an index into this. */
  readonly executors: { id: string; host: string }[] = [];
  /** By task id. */
  readonly errors = new Map<number, TaskError>();
  readonly #executorIndexes = new Map<string, number>();
  readonly #runningRows = new Map<number, number>();
  readonly #sketches = new Map<Figure, Sketch>();

  /** Running tasks cannot be dropped, so only the others count against a limit. */
  get ended(): number {
    return this.rows.length - this.#runningRows.size;
  }

  isRunning(taskId: number): boolean {
    return this.#runningRows.has(taskId);
  }

  running(): Omit<TaskInfo, 'stageId' | 'stageAttempt'>[] {
    return Array.from(this.#runningRows.values(), (row) => this.taskAt(row));
  }

  taskAt(row: number): Omit<TaskInfo, 'stageId' | 'stageAttempt'> {
    const { rows } = this;
    const { id: executorId, host } = this.executors[rows.get(row, COLUMN.executor)]!;
    return {
      taskId: rows.get(row, COLUMN.taskId),
      partition: rows.get(row, COLUMN.partition),
      attempt: rows.get(row, COLUMN.attempt),
      executorId,
      host,
      launchTime: rows.get(row, COLUMN.launchTime),
      speculative: rows.has(row, FLAG.speculative),
    };
  }

  start(task: TaskInfo, expected: number): void {
    const { rows } = this;
    const row = rows.add(expected);
    rows.set(row, COLUMN.taskId, task.taskId);
    rows.set(row, COLUMN.partition, task.partition);
    rows.set(row, COLUMN.attempt, task.attempt);
    rows.set(row, COLUMN.executor, this.#indexOfExecutor(task));
    rows.set(row, COLUMN.launchTime, task.launchTime);
    rows.set(row, COLUMN.state, STATE.RUNNING);
    rows.set(row, COLUMN.flags, task.speculative ? FLAG.speculative : 0);
    this.#runningRows.set(task.taskId, row);
  }

  end({ task, time, ending, metrics, writesShuffle }: EventOf<'taskEnd'>): void {
    const { rows } = this;
    const row = this.#runningRows.get(task.taskId)!;
    this.#runningRows.delete(task.taskId);
    rows.set(row, COLUMN.duration, Math.max(time - task.launchTime, 0));
    const flags = (metrics ? FLAG.measured : 0) | (writesShuffle ? FLAG.writesShuffle : 0);
    rows.set(row, COLUMN.flags, rows.get(row, COLUMN.flags) | flags);
    if (metrics) for (const name of METRICS) rows.set(row, COLUMN[name], metrics[name]);

    const error = errorOf(ending);
    const stateWithoutError = ending.kind === 'killed' ? STATE.KILLED : STATE.SUCCESS;
    rows.set(row, COLUMN.state, error ? STATE.FAILED : stateWithoutError);
    if (error) this.errors.set(task.taskId, this.errors.size < WHOLE_ERRORS ? error : brief(error));
  }

  /** So far, if it is running. */
  durationOf(row: number, now: number): number {
    const { rows } = this;
    if (rows.get(row, COLUMN.state) !== STATE.RUNNING) return rows.get(row, COLUMN.duration);
    return Math.max(now - rows.get(row, COLUMN.launchTime), 0);
  }

  /** Of all the tasks that succeeded, also those that have been dropped. */
  distribution(figure: Figure): Distribution {
    const { rows } = this;
    const read = FIGURES[figure];
    const values = new Float64Array(rows.length);
    let count = 0;
    for (let row = 0; row < rows.length; row++) {
      if (rows.get(row, COLUMN.state) === STATE.SUCCESS) values[count++] = read(rows, row);
    }
    return new Distribution(values.subarray(0, count), this.#sketches.get(figure));
  }

  /** Keeps `count` of the tasks that have ended: the failed, then the slowest, then the newest. */
  shrinkTo(count: number): void {
    if (this.ended <= count) return;
    const { rows } = this;
    const isKept = this.#choose(count);
    const dropped = rows.where((row) => !isKept[row]);
    for (const row of dropped) this.errors.delete(rows.get(row, COLUMN.taskId));
    this.#sketch(dropped.filter((row) => rows.get(row, COLUMN.state) === STATE.SUCCESS));
    rows.keep(rows.where((row) => isKept[row] === 1));
    for (const row of this.#inState(STATE.RUNNING)) {
      this.#runningRows.set(rows.get(row, COLUMN.taskId), row);
    }
  }

  #choose(count: number): Uint8Array {
    const { rows } = this;
    const isKept = new Uint8Array(rows.length);
    for (const row of this.#runningRows.values()) isKept[row] = 1;
    let room = count;
    const keepNewest = (candidates: number[]) => {
      for (const row of candidates.reverse()) {
        if (room === 0) return;
        if (!isKept[row]) room--;
        isKept[row] = 1;
      }
    };
    const durations = new Float64Array(rows.length).map((_, row) => rows.get(row, COLUMN.duration));
    keepNewest(this.#inState(STATE.FAILED));
    const slowest = Math.min(Math.max(Math.floor(count / 10), SLOWEST_KEPT), room);
    const ordinary = durations.toSorted().at(-1 - slowest)!;
    keepNewest(rows.where((row) => durations[row]! > ordinary));
    keepNewest(rows.where((row) => !isKept[row]));
    return isKept;
  }

  #sketch(succeeded: number[]): void {
    for (const figure of Object.keys(FIGURES) as Figure[]) {
      const sketch = this.#sketches.get(figure) ?? new Sketch();
      this.#sketches.set(figure, sketch);
      const read = FIGURES[figure];
      for (const row of succeeded) sketch.add(read(this.rows, row));
    }
  }

  #inState(state: number): number[] {
    return this.rows.where((row) => this.rows.get(row, COLUMN.state) === state);
  }

  #indexOfExecutor({ executorId: id, host }: TaskInfo): number {
    let index = this.#executorIndexes.get(id);
    if (index === undefined) {
      index = this.executors.push({ id, host }) - 1;
      this.#executorIndexes.set(id, index);
    }
    return index;
  }
}

/** The clone lets go of the whole message, to which a slice would hold on. */
function brief({ message }: TaskError): TaskError {
  return { message: structuredClone(message.slice(0, BRIEF_ERROR_LENGTH)) };
}
