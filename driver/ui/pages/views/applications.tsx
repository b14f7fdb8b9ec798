import type { ApplicationInfo } from '../../api/views.ts';
import { useFilter } from '../components/filter.tsx';
import { Name } from '../components/links.tsx';
import { Page, Panel } from '../components/page.tsx';
import { Status } from '../components/status.tsx';
import { figure, List, text, type Column } from '../components/table.tsx';
import { duration, moment } from '../format.ts';
import { linkTo } from '../route.ts';

function stateOf({ attempts: [run] }: ApplicationInfo) {
  if (run.completed) return 'ended';
  return run.driverLost ? 'lost' : 'incomplete';
}

const COLUMNS: Column<ApplicationInfo>[] = [
  {
    title: 'Application',
    kind: 'wide',
    value: ({ name }) => name,
    cell: ({ id, name }) => <Name href={linkTo(id)} name={name || id} note={id} />,
  },
  { title: 'Status', value: stateOf, cell: (each) => <Status of={stateOf(each)} /> },
  text('User', ({ attempts: [run] }) => run.sparkUser),
  {
    title: 'Started',
    kind: 'figure',
    value: ({ attempts: [run] }) => run.startTimeEpoch,
    cell: ({ attempts: [run] }) => moment(run.startTime),
  },
  figure('Duration', ({ attempts: [run] }) => run.duration, duration),
];

export function ApplicationsPage({ applications }: { applications: ApplicationInfo[] }) {
  const { box, matches, isSet } = useFilter('Filter applications');
  return (
    <Page title="History">
      <Panel title="Applications" tools={box}>
        <List
          columns={COLUMNS}
          rows={applications.filter(({ id, name, attempts }) =>
            matches(id, name, attempts[0].sparkUser),
          )}
          keyOf={({ id }) => id}
          order={{ title: 'Started', isDescending: true }}
          whenEmpty={
            isSet
              ? 'No application matches.'
              : 'There are no event logs yet. An application writes one if spark.eventLog.dir is set.'
          }
        />
      </Panel>
    </Page>
  );
}
