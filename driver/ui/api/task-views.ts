import { COLUMN, FIGURES, FLAG, STATE } from '../status/task-rows.ts';
import type { TaskTable } from '../status/task-table.ts';
import { nanoseconds, sparkTime } from './spark-time.ts';
import type { TaskColumn, TaskData, TaskMetricsData, TaskPage, TaskStatus } from './views.ts';

export interface TaskQuery {
  /** None stands for all. */
  statuses: TaskStatus[];
  sortBy: { column: TaskColumn; isDescending: boolean };
  offset: number;
  length: number;
}

const STATUSES = Object.keys(STATE) as (keyof typeof STATE)[];

const SORT_COLUMNS = {
  id: COLUMN.taskId,
  index: COLUMN.partition,
  attempt: COLUMN.attempt,
  status: COLUMN.state,
  launchTime: COLUMN.launchTime,
  records: COLUMN.recordsOut,
};

export const statusOf = ({ rows }: TaskTable, row: number): TaskStatus =>
  STATUSES[rows.get(row, COLUMN.state)]!;

/** The place of each of the table's executors in the order of their ids, where 2 is before 10. */
export function executorRanks({ executors }: TaskTable): number[] {
  const ids = executors.map(({ id }) => id);
  const sorted = ids.toSorted((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const ranks = new Map(sorted.map((id, rank) => [id, rank]));
  return ids.map((id) => ranks.get(id)!);
}

export function taskPage(tasks: TaskTable, query: TaskQuery, now: number): TaskPage {
  const { statuses, sortBy, offset, length } = query;
  const rows = tasks.rows.where(
    (row) => statuses.length === 0 || statuses.includes(statusOf(tasks, row)),
  );
  const keyOf = sortKey(tasks, sortBy.column, now);
  const keys = new Float64Array(tasks.rows.length);
  for (const row of rows) keys[row] = sortBy.isDescending ? -keyOf(row) : keyOf(row);
  const page = rows.sort((a, b) => keys[a]! - keys[b]!).slice(offset, offset + length);
  return { total: rows.length, tasks: page.map((row) => taskView(tasks, row, now)) };
}

function sortKey(tasks: TaskTable, column: TaskColumn, now: number): (row: number) => number {
  const { rows } = tasks;
  switch (column) {
    case 'duration':
      return (row) => tasks.durationOf(row, now);
    case 'executor': {
      const ranks = executorRanks(tasks);
      return (row) => ranks[rows.get(row, COLUMN.executor)]!;
    }
    case 'id':
    case 'index':
    case 'attempt':
    case 'status':
    case 'launchTime':
    case 'records':
      return (row) => rows.get(row, SORT_COLUMNS[column]);
    default:
      return (row) => FIGURES[column](rows, row);
  }
}

function taskView(tasks: TaskTable, row: number, now: number): TaskData {
  const { rows } = tasks;
  const { partition, launchTime, ...task } = tasks.taskAt(row);
  const error = tasks.errors.get(task.taskId);
  const measures = rows.has(row, FLAG.measured) && {
    taskMetrics: metricsView(tasks, row),
    recordsOut: rows.get(row, COLUMN.recordsOut),
    residentBytes: rows.get(row, COLUMN.residentBytes),
  };
  return {
    ...task,
    index: partition,
    partitionId: partition,
    launchTime: sparkTime(launchTime),
    duration: tasks.durationOf(row, now),
    status: statusOf(tasks, row),
    errorMessage: error?.message,
    failure: error?.failure,
    ...measures,
  };
}

function metricsView({ rows }: TaskTable, row: number): TaskMetricsData {
  const read = (figure: keyof typeof FIGURES) => FIGURES[figure](rows, row);
  return {
    executorRunTime: Math.round(read('runtime')),
    executorCpuTime: nanoseconds(read('cpuTime')),
    resultSize: read('result'),
    diskBytesSpilled: read('spill'),
    inputMetrics: { bytesRead: read('input') },
    outputMetrics: { bytesWritten: read('output'), recordsWritten: read('outputRecords') },
    shuffleReadMetrics: {
      remoteBytesRead: read('remoteShuffleRead'),
      localBytesRead: rows.get(row, COLUMN.localShuffleReadBytes),
    },
    shuffleWriteMetrics: {
      bytesWritten: read('shuffleWrite'),
      recordsWritten: read('shuffleRecords'),
    },
  };
}
