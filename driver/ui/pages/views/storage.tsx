import type { RddStorageInfo } from '../../api/views.ts';
import { useApi, useLinks } from '../application.ts';
import { Name } from '../components/links.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Figures, Page, Panel } from '../components/page.tsx';
import { Meter } from '../components/progress.tsx';
import { figure, List, text, type Column } from '../components/table.tsx';
import { bytes, count } from '../format.ts';

const SIZES: Column<{ memoryUsed: number; diskUsed: number }>[] = [
  figure('In memory', (it) => it.memoryUsed, bytes),
  figure('On disk', (it) => it.diskUsed, bytes),
];

const cachedShare = (rdd: RddStorageInfo) =>
  `${count(rdd.numCachedPartitions)} / ${count(rdd.numPartitions)}`;

export function StoragePage() {
  const link = useLinks();
  const answer = useApi('storage/rdd', { details: false });
  const columns: Column<RddStorageInfo>[] = [
    { title: 'RDD', kind: 'figure', value: ({ id }) => id, cell: ({ id }) => id },
    {
      title: 'Name',
      kind: 'wide',
      value: ({ name }) => name,
      cell: ({ id, name }) => <Name href={link(`storage/${id}`)} name={name} />,
    },
    text('Storage level', (rdd) => rdd.storageLevel),
    {
      title: 'Partitions cached',
      kind: 'figure',
      cell: (rdd) => (
        <Meter part={rdd.numCachedPartitions} whole={rdd.numPartitions} label={cachedShare(rdd)} />
      ),
    },
    ...SIZES,
  ];
  return (
    <Page title="Cached data">
      <Panel title="RDDs and DataFrames">
        <Loaded answer={answer}>
          {(rdds) => (
            <List
              columns={columns}
              rows={rdds}
              keyOf={({ id }) => id}
              whenEmpty="Nothing is cached. Data appear here once a job has computed what cache() or persist() marked."
            />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}

export function CachedRddPage({ rddId }: { rddId: string }) {
  const answer = useApi('storage/rdd/:rddId', { rddId });
  return <Loaded answer={answer}>{(rdd) => <CachedRdd rdd={rdd} />}</Loaded>;
}

type Holder = NonNullable<RddStorageInfo['dataDistribution']>[number];
type Partition = NonNullable<RddStorageInfo['partitions']>[number];

const HOLDER_COLUMNS: Column<Holder>[] = [
  text('Executor', (it) => it.address, 'wide'),
  ...SIZES,
  figure('Room left', (it) => it.memoryRemaining, bytes),
];

const PARTITION_COLUMNS: Column<Partition>[] = [
  text('Block', (it) => it.blockName),
  text('Executors', (it) => it.executors.join(', '), 'wide'),
  ...SIZES,
];

function CachedRdd({ rdd }: { rdd: RddStorageInfo }) {
  return (
    <Page
      title={`RDD ${rdd.id}`}
      subtitle={
        <>
          <span>{rdd.name}</span>
          <span>{rdd.storageLevel}</span>
        </>
      }
    >
      <Figures
        of={{
          'Partitions cached': cachedShare(rdd),
          'In memory': bytes(rdd.memoryUsed),
          'On disk': bytes(rdd.diskUsed),
        }}
      />
      <Panel title="By executor">
        <List
          columns={HOLDER_COLUMNS}
          rows={rdd.dataDistribution ?? []}
          keyOf={({ address }) => address}
          whenEmpty="No executor holds any of it."
        />
      </Panel>
      <Panel title="Partitions">
        <List
          columns={PARTITION_COLUMNS}
          rows={rdd.partitions ?? []}
          keyOf={({ blockName }) => blockName}
          whenEmpty="No partition is cached."
        />
      </Panel>
    </Page>
  );
}
