import type { StreamData } from '../../api/views.ts';
import { useApi, useLinks, useOverview } from '../application.ts';
import { Findings } from '../components/findings.tsx';
import { Name } from '../components/links.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Dropped, Page, Panel } from '../components/page.tsx';
import { Status } from '../components/status.tsx';
import { type Column, figure, List } from '../components/table.tsx';
import { brief, clock, duration } from '../format.ts';
import { inputRate } from './stream-charts.tsx';

export const nameOf = ({ name, id }: StreamData) => name || `Query ${id.slice(0, 8)}`;

export function StreamsPage() {
  const { dropped, findings } = useOverview();
  const link = useLinks();
  const answer = useApi('streams');
  const isRunning = ({ status }: StreamData) => Number(status === 'RUNNING');
  return (
    <Page title="Streaming">
      <Findings of={findings.filter(({ runId }) => runId)} />
      <Panel title="Queries">
        <Loaded answer={answer}>
          {(all) => (
            <List
              columns={columnsFor(link)}
              rows={all.toSorted((a, b) => isRunning(b) - isRunning(a))}
              keyOf={({ runId }) => runId}
              whenEmpty="No streaming query has started."
            />
          )}
        </Loaded>
        <Dropped count={dropped.streams} noun="runs" />
      </Panel>
    </Page>
  );
}

function routeOf({ lastProgress: last }: StreamData): string | undefined {
  return (
    last &&
    `${last.sources.map(({ description }) => description).join(', ')} → ${last.sink.description}`
  );
}

function columnsFor(link: (path: string) => string): Column<StreamData>[] {
  return [
    {
      title: 'Name',
      kind: 'wide',
      value: nameOf,
      cell: (it) => (
        <Name
          href={link(`streaming/${it.runId}`)}
          name={nameOf(it)}
          note={routeOf(it)}
          error={it.failure?.message}
        />
      ),
    },
    { title: 'Status', value: (it) => it.status, cell: (it) => <Status of={it.status} /> },
    figure('Batches', ({ total }) => total?.batches),
    figure('Rows a second', ({ total }) => total && inputRate(total), brief),
    figure('Last batch', ({ lastProgress }) => lastProgress?.batchDuration, duration),
    figure('State rows', ({ total }) => total?.stateRows),
    figure('Late rows', ({ total }) => total?.lateRows),
    figure('Started', (it) => it.startTime, clock),
    figure('Duration', (it) => it.duration, duration),
  ];
}
