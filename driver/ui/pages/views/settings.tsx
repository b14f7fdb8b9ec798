import { useApi } from '../application.ts';
import { useFilter } from '../components/filter.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Page, Panel } from '../components/page.tsx';
import { List, text, type Column } from '../components/table.tsx';

type Entry = [name: string, value: string];

const COLUMNS: Column<Entry>[] = [
  text('Name', ([name]) => name),
  { title: 'Value', kind: 'wide', cell: ([, value]) => <code>{value}</code> },
];

export function SettingsPage() {
  const answer = useApi('environment');
  const { box, matches } = useFilter('Filter settings');
  const list = (entries: Entry[]) => (
    <List columns={COLUMNS} rows={entries} keyOf={([name]) => name} whenEmpty="Nothing matches." />
  );
  return (
    <Page title="Settings" subtitle="A setting that is not listed has its default.">
      <Loaded answer={answer}>
        {({ sparkProperties, runtime }) => (
          <>
            <Panel title="Application" tools={box}>
              {list(sparkProperties.filter((entry) => matches(...entry)))}
            </Panel>
            <Panel title="Runtime">{list(Object.entries(runtime))}</Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}
