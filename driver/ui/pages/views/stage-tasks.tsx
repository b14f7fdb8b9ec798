import { useState } from 'preact/hooks';
import type { StageData, TaskColumn, TaskData, TaskMetricsData } from '../../api/views.ts';
import { useApi } from '../application.ts';
import { Loaded } from '../components/loaded.tsx';
import { Panel } from '../components/page.tsx';
import { Status } from '../components/status.tsx';
import { figure, PAGE_ROWS, Pager, Table, text } from '../components/table.tsx';
import type { Column, Order } from '../components/table.tsx';
import { bytes, cpuTime, duration, firstLine, moment } from '../format.ts';
import { isSettled } from './stage-timeline.tsx';

interface TaskTableColumn extends Column<TaskData> {
  /** The server sorts, since it alone has all the tasks. */
  sortBy?: TaskColumn;
  isNeeded?(stage: StageData): boolean;
}

const number = (title: string, value: (task: TaskData) => number): Column<TaskData> => ({
  title,
  kind: 'figure',
  value,
  cell: value,
});

const metric = (title: string, amount: (metrics: TaskMetricsData) => number, format = bytes) =>
  figure<TaskData>(title, ({ taskMetrics }) => taskMetrics && amount(taskMetrics), format);

const COLUMNS: TaskTableColumn[] = [
  { ...number('Task', (task) => task.taskId), sortBy: 'id' },
  { ...number('Partition', (task) => task.partitionId), sortBy: 'index' },
  {
    ...number('Attempt', (task) => task.attempt),
    sortBy: 'attempt',
    isNeeded: (stage) => stage.numFailedTasks + stage.numKilledTasks > 0,
  },
  {
    title: 'Status',
    sortBy: 'status',
    value: (task) => task.status,
    cell: ({ status, speculative }) => (
      <>
        <Status of={status} /> {speculative && <small>speculative</small>}
      </>
    ),
  },
  { ...text('Executor', (task) => task.executorId), sortBy: 'executor' },
  { ...text('Started', (task) => moment(task.launchTime)), sortBy: 'launchTime' },
  { ...figure('Duration', (task) => task.duration, duration), sortBy: 'duration' },
  { ...metric('CPU time', (its) => its.executorCpuTime, cpuTime), sortBy: 'cpuTime' },
  {
    ...metric('Input', (its) => its.inputMetrics.bytesRead),
    sortBy: 'input',
    isNeeded: (stage) => stage.inputBytes > 0,
  },
  {
    ...metric('Shuffle read', ({ shuffleReadMetrics: read }) => {
      return read.localBytesRead + read.remoteBytesRead;
    }),
    sortBy: 'shuffleRead',
    isNeeded: (stage) => stage.shuffleReadBytes > 0,
  },
  {
    ...metric('Shuffle write', (its) => its.shuffleWriteMetrics.bytesWritten),
    sortBy: 'shuffleWrite',
    isNeeded: (stage) => stage.shuffleWriteBytes > 0,
  },
  {
    ...metric('Spill', (its) => its.diskBytesSpilled),
    sortBy: 'spill',
    isNeeded: (stage) => stage.diskBytesSpilled > 0,
  },
  {
    ...metric('Output', (its) => its.outputMetrics.bytesWritten),
    sortBy: 'output',
    isNeeded: (stage) => stage.outputBytes > 0,
  },
  {
    ...figure('Records out', (task) => task.recordsOut),
    sortBy: 'records',
  },
  {
    title: 'Error',
    kind: 'wide',
    cell: ({ errorMessage }) =>
      errorMessage && (
        <details>
          <summary class="alarming">{firstLine(errorMessage).slice(0, 100)}</summary>
          <pre>{errorMessage}</pre>
        </details>
      ),
    isNeeded: (stage) => stage.numFailedTasks > 0,
  },
];

const FILTERS = { '': 'All', running: 'Running', success: 'Succeeded', failed: 'Failed' };

export function Tasks({ stage }: { stage: StageData }) {
  const { stageId, attemptId } = stage;
  const [order, setOrder] = useState<Order>({ title: 'Duration', isDescending: true });
  const [status, setStatus] = useState('');
  const [page, setPage] = useState(0);

  const column = COLUMNS.find(({ title }) => title === order.title)!;
  const query = {
    offset: page * PAGE_ROWS,
    length: PAGE_ROWS,
    sortBy: `${order.isDescending ? '-' : ''}${column.sortBy}`,
    status: status || undefined,
  };
  const answer = useApi(
    'stages/:stageId/:attemptId/taskPage',
    { stageId, attemptId, ...query },
    { isFinal: isSettled(stage) },
  );

  function reorder(next: Order): void {
    setOrder(next);
    setPage(0);
  }
  function filter(next: string): void {
    setStatus(next);
    setPage(0);
  }
  const filters = (
    <span class="buttons">
      {Object.entries(FILTERS).map(([value, label]) => (
        <button aria-pressed={value === status} onClick={() => filter(value)}>
          {label}
        </button>
      ))}
    </span>
  );

  return (
    <Panel title="Tasks" tools={filters}>
      <Loaded answer={answer}>
        {({ tasks, total }) => (
          <>
            <Table
              columns={COLUMNS.filter(({ isNeeded }) => isNeeded?.(stage) ?? true)}
              rows={tasks}
              keyOf={({ taskId }) => taskId}
              order={order}
              onOrder={reorder}
            />
            {total === 0 && <p class="empty">There are no such tasks.</p>}
            <Pager page={page} total={total} onPage={setPage} />
          </>
        )}
      </Loaded>
    </Panel>
  );
}
