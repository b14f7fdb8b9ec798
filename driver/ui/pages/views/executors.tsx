import type { ExecutorData } from '../../api/views.ts';
import { useApi, useOverview } from '../application.ts';
import { Findings } from '../components/findings.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Page, Panel } from '../components/page.tsx';
import { Meter } from '../components/progress.tsx';
import { Status } from '../components/status.tsx';
import { figure, List, type Column } from '../components/table.tsx';
import { bytes, duration, moment, percent, plural } from '../format.ts';

function Executor({ id, hostPort, totalCores, memoryBytes, ...rest }: ExecutorData) {
  const { removeTime, removeReason } = rest;
  return (
    <>
      <strong>{id}</strong>
      <small class="clamped">
        {hostPort} · {plural(totalCores, 'core')} · {bytes(memoryBytes)}
      </small>
      {removeTime && (
        <small class="block">
          Removed {moment(removeTime)}: {removeReason}
        </small>
      )}
    </>
  );
}

function columnsFor(isLive: boolean): Column<ExecutorData>[] {
  const stateOf = ({ isActive }: ExecutorData) => {
    if (!isActive) return 'removed';
    return isLive ? 'alive' : 'ended';
  };
  return [
    { title: 'Executor', kind: 'wide', value: ({ id }) => id, cell: (it) => <Executor {...it} /> },
    { title: 'Status', value: stateOf, cell: (it) => <Status of={stateOf(it)} /> },
    {
      title: 'Busy',
      kind: 'figure',
      value: ({ utilization }) => utilization,
      cell: ({ utilization }) => (
        <Meter part={utilization} whole={1} label={percent(utilization)} />
      ),
    },
    figure('Running', (it) => it.activeTasks),
    figure('Done', (it) => it.completedTasks),
    figure('Failed', (it) => it.failedTasks),
    figure('Task time', (it) => it.totalDuration, duration),
    figure('Input', (it) => it.totalInputBytes, bytes),
    figure('Shuffle read', (it) => it.totalShuffleRead, bytes),
    figure('Shuffle write', (it) => it.totalShuffleWrite, bytes),
    figure('Spill', (it) => it.totalDiskBytesSpilled, bytes),
    figure('Cached', (it) => it.memoryUsed + it.diskUsed, bytes),
    figure('Task memory', (it) => it.peakResidentBytes, bytes),
  ];
}

export function ExecutorsPage() {
  const { findings, state } = useOverview();
  const answer = useApi('allexecutors');
  return (
    <Page title="Executors">
      <Findings of={findings.filter(({ kind }) => kind === 'idle')} />
      <Panel title="Active and removed">
        <Loaded answer={answer}>
          {(executors) => (
            <List
              columns={columnsFor(state !== 'ended')}
              rows={executors}
              keyOf={({ id }) => id}
              order={{ title: 'Executor', isDescending: false }}
              whenEmpty="No executor has started."
            />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
