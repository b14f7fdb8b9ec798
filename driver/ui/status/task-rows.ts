import { noMetrics } from '../../../common/protocol/task-metrics.ts';
import type { TaskMetrics } from '../../events/events.ts';

export const METRICS = Object.keys(noMetrics()) as (keyof TaskMetrics)[];

const FIELDS = [
  'taskId',
  'partition',
  'attempt',
  'executor',
  'launchTime',
  'duration',
  'state',
  'flags',
  ...METRICS,
] as const;

const WIDTH = FIELDS.length;

/** The place of each field in a row. */
export const COLUMN = Object.fromEntries(FIELDS.map((field, place) => [field, place])) as Record<
  (typeof FIELDS)[number],
  number
>;

/** In the order in which a list sorted by status shows them. */
export const STATE = { FAILED: 0, KILLED: 1, RUNNING: 2, SUCCESS: 3 } as const;

export const FLAG = { speculative: 1, measured: 2, writesShuffle: 4 } as const;

/** Tasks as rows of numbers in one array, which the garbage collector need not look into. */
export class TaskRows {
  length = 0;
  #cells = new Float64Array(0);

  get(row: number, column: number): number {
    return this.#cells[row * WIDTH + column]!;
  }

  set(row: number, column: number, value: number): void {
    this.#cells[row * WIDTH + column] = value;
  }

  has(row: number, flag: number): boolean {
    return (this.get(row, COLUMN.flags) & flag) !== 0;
  }

  /** Adds a row of zeros. `expected` is how many there should be in the end, to waste no room. */
  add(expected: number): number {
    if (this.length * WIDTH === this.#cells.length) {
      const capacity =
        this.length < expected
          ? Math.min(expected, this.length * 4 + 256)
          : Math.ceil(this.length * 1.125) + 1;
      const cells = new Float64Array(capacity * WIDTH);
      cells.set(this.#cells);
      this.#cells = cells;
    }
    return this.length++;
  }

  /** The numbers of the rows that pass `test`, rising. */
  where(test: (row: number) => boolean): number[] {
    const rows: number[] = [];
    for (let row = 0; row < this.length; row++) if (test(row)) rows.push(row);
    return rows;
  }

  /** Drops all other rows, and their memory. */
  keep(rows: number[]): void {
    const cells = new Float64Array(rows.length * WIDTH);
    const old = this.#cells;
    let next = 0;
    for (const row of rows) {
      for (let cell = row * WIDTH; cell < (row + 1) * WIDTH; cell++) cells[next++] = old[cell]!;
    }
    this.#cells = cells;
    this.length = rows.length;
  }
}

type Reader = (rows: TaskRows, row: number) => number;

const cell =
  (column: number): Reader =>
  (rows, row) =>
    rows.get(row, column);

/** The figures of a task that has ended, of which a stage has distributions. */
export const FIGURES = {
  duration: cell(COLUMN.duration),
  runtime: cell(COLUMN.runTime),
  cpuTime: cell(COLUMN.cpuTime),
  result: cell(COLUMN.resultBytes),
  spill: cell(COLUMN.spilledBytes),
  input: cell(COLUMN.inputBytes),
  output: cell(COLUMN.outputBytes),
  outputRecords: (rows, row) =>
    rows.get(row, COLUMN.outputBytes) > 0 ? rows.get(row, COLUMN.recordsOut) : 0,
  shuffleRead: (rows, row) =>
    rows.get(row, COLUMN.localShuffleReadBytes) + rows.get(row, COLUMN.remoteShuffleReadBytes),
  remoteShuffleRead: cell(COLUMN.remoteShuffleReadBytes),
  shuffleWrite: cell(COLUMN.shuffleWriteBytes),
  shuffleRecords: (rows, row) =>
    rows.has(row, FLAG.writesShuffle) ? rows.get(row, COLUMN.recordsOut) : 0,
} satisfies Record<string, Reader>;

export type Figure = keyof typeof FIGURES;
