import type { StreamBatch, StreamDetails } from '../../api/views.ts';
import { Links } from '../components/links.tsx';
import { Panel } from '../components/page.tsx';
import { Meter } from '../components/progress.tsx';
import { type Column, figure, List, Table, text } from '../components/table.tsx';
import { bytes, clock, duration } from '../format.ts';

type Progress = NonNullable<StreamDetails['lastProgress']>;

/** A source or the sink. */
interface End {
  role: string;
  description: string;
  offset: string | null;
  rows: number;
}

const END_COLUMNS: Column<End>[] = [
  text('Role', (end) => end.role),
  text('Description', (end) => end.description, 'wide'),
  {
    title: 'Read up to',
    cell: ({ offset }) => (
      <code class="offset clipped" title={offset ?? ''}>
        {offset}
      </code>
    ),
  },
  figure('Rows in the last batch', (end) => Math.max(end.rows, 0)),
];

const OPERATOR_COLUMNS: Column<Progress['stateOperators'][number]>[] = [
  text('Operator', (it) => it.operatorName, 'wide'),
  figure('Partitions', (it) => it.numShufflePartitions),
  figure('Rows', (it) => it.numRowsTotal),
  figure('Updated', (it) => it.numRowsUpdated),
  figure('Removed', (it) => it.numRowsRemoved),
  figure('Late', (it) => it.numRowsDroppedByWatermark),
  figure('Size', (it) => it.memoryUsedBytes, bytes),
];

export function StreamTables({ stream: { lastProgress, batches } }: { stream: StreamDetails }) {
  if (!lastProgress) return null;
  const { stateOperators } = lastProgress;
  return (
    <>
      <Panel title="Sources and sink">
        <Table columns={END_COLUMNS} rows={endsOf(lastProgress)} keyOf={({ role }) => role} />
      </Panel>
      {stateOperators.length > 0 && (
        <Panel title="State after the last batch">
          <Table
            columns={OPERATOR_COLUMNS}
            rows={stateOperators}
            keyOf={(it) => stateOperators.indexOf(it)}
          />
        </Panel>
      )}
      <Panel title="Latest batches">
        <List
          columns={batchColumns(batches)}
          rows={batches}
          keyOf={({ firstBatchId }) => firstBatchId}
          order={{ title: 'Batch', isDescending: true }}
          whenEmpty="No batch has ended."
        />
      </Panel>
    </>
  );
}

function endsOf({ sources, sink }: Progress): End[] {
  const inputs = sources.map(({ description, endOffset, numInputRows }, i) => ({
    role: sources.length > 1 ? `Source ${i + 1}` : 'Source',
    description,
    offset: endOffset,
    rows: numInputRows,
  }));
  return [
    ...inputs,
    { role: 'Sink', description: sink.description, offset: null, rows: sink.numOutputRows },
  ];
}

function batchColumns(batches: StreamBatch[]): Column<StreamBatch>[] {
  const longest = Math.max(...batches.map((batch) => batch.duration));
  return [
    {
      title: 'Batch',
      kind: 'figure',
      value: (it) => it.firstBatchId,
      cell: (it) => it.firstBatchId,
    },
    {
      title: 'Work',
      kind: 'wide',
      cell: ({ executionId, jobIds }) => (
        <span class="work">
          {executionId !== undefined && (
            <Links noun="Query" ids={[executionId]} pathOf={(id) => `sql/${id}`} />
          )}
          <Links noun="Job" ids={jobIds} pathOf={(id) => `jobs/${id}`} />
        </span>
      ),
    },
    figure('Rows in', (it) => it.inputRows),
    figure('Rows out', (it) => it.outputRows),
    figure('Late rows', (it) => it.lateRows),
    figure('State rows', (it) => it.stateRows),
    figure('Started', (it) => it.time, clock),
    {
      title: 'Duration',
      kind: 'figure',
      value: (it) => it.duration,
      cell: (it) => <Meter part={it.duration} whole={longest} label={duration(it.duration)} />,
    },
  ];
}
