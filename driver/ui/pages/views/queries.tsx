import type { ExecutionData } from '../../api/views.ts';
import { useApi, useLinks, useOverview } from '../application.ts';
import { useBatchFilter } from '../components/batch-filter.tsx';
import { useFilter } from '../components/filter.tsx';
import { Links, Name } from '../components/links.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Dropped, Page, Panel } from '../components/page.tsx';
import { Meter } from '../components/progress.tsx';
import { Status, wordFor } from '../components/status.tsx';
import { List, type Column } from '../components/table.tsx';
import { duration, moment } from '../format.ts';

export function QueryJobs({ query }: { query: ExecutionData }) {
  const ids = [...query.successJobIds, ...query.failedJobIds, ...query.runningJobIds];
  return <Links noun="Job" ids={ids.sort((a, b) => a - b)} pathOf={(id) => `jobs/${id}`} />;
}

export function QueriesPage() {
  const { dropped } = useOverview();
  const link = useLinks();
  const answer = useApi('sql', { details: false, planDescription: false, length: 100_000 });
  const { box, matches, isSet } = useFilter('Filter queries');
  const { button, isShown, isHiding } = useBatchFilter();
  return (
    <Page title="SQL">
      <Panel title="Queries" tools={[button, box]}>
        <Loaded answer={answer}>
          {(all) => (
            <List
              columns={columnsFor(all, link)}
              rows={all
                .filter(isShown)
                .filter((it) => matches(it.description, it.text, wordFor(it.status)))}
              keyOf={({ id }) => id}
              order={{ title: 'Query', isDescending: true }}
              whenEmpty={
                isSet || isHiding ? 'No query matches.' : 'No SQL or DataFrame query has run.'
              }
            />
          )}
        </Loaded>
        <Dropped count={dropped.queries} noun="queries" />
      </Panel>
    </Page>
  );
}

function columnsFor(all: ExecutionData[], link: (path: string) => string): Column<ExecutionData>[] {
  const longest = all.reduce((most, query) => Math.max(most, query.duration), 0);
  return [
    { title: 'Query', kind: 'figure', value: ({ id }) => id, cell: ({ id }) => id },
    {
      title: 'Name',
      kind: 'wide',
      value: ({ description }) => description,
      cell: ({ id, description, text, failure }) => (
        <Name href={link(`sql/${id}`)} name={description} note={text} error={failure?.message} />
      ),
    },
    { title: 'Status', value: (it) => it.status, cell: (it) => <Status of={it.status} /> },
    { title: 'Jobs', cell: (query) => <QueryJobs query={query} /> },
    { title: 'Started', kind: 'figure', cell: (query) => moment(query.submissionTime) },
    {
      title: 'Duration',
      kind: 'figure',
      value: (it) => it.duration,
      cell: (it) => <Meter part={it.duration} whole={longest} label={duration(it.duration)} />,
    },
  ];
}
