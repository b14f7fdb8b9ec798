import type { HistogramName, StageAnalysis, TaskMetricDistributions } from '../../api/views.ts';
import { HistogramChart } from '../charts/histogram.tsx';
import { Panel } from '../components/page.tsx';
import { Table, type Column } from '../components/table.tsx';
import { bytes, count, cpuTime, duration, percent } from '../format.ts';

type Format = (value: number) => string;

const HISTOGRAMS: [HistogramName, title: string, Format][] = [
  ['duration', 'Duration', duration],
  ['input', 'Input', bytes],
  ['shuffleRead', 'Shuffle read', bytes],
  ['shuffleWrite', 'Shuffle write', bytes],
  ['spill', 'Spill', bytes],
];

const QUANTILE_NAMES: Record<number, string> = { 0: 'Least', 0.5: 'Median', 1: 'Most' };

interface Props {
  histograms: StageAnalysis['histograms'];
  quantiles?: TaskMetricDistributions;
}

export function Distribution({ histograms, quantiles }: Props) {
  if (!quantiles) return null;
  return (
    <Panel title="Distribution over tasks">
      <div class="histograms">
        {HISTOGRAMS.map(([name, title, format]) => {
          const histogram = histograms[name];
          return histogram && <HistogramChart key={name} {...{ title, histogram, format }} />;
        })}
      </div>
      <Quantiles of={quantiles} />
    </Panel>
  );
}

type Row = [title: string, values: number[], Format];

function Quantiles({ of }: { of: TaskMetricDistributions }) {
  const rows: Row[] = [
    ['Duration', of.duration, duration],
    ['CPU time', of.executorCpuTime, cpuTime],
    ['Input', of.inputMetrics.bytesRead, bytes],
    ['Shuffle read', of.shuffleReadMetrics.readBytes, bytes],
    ['Shuffle write', of.shuffleWriteMetrics.writeBytes, bytes],
    ['Records shuffled', of.shuffleWriteMetrics.writeRecords, count],
    ['Spill', of.diskBytesSpilled, bytes],
    ['Output', of.outputMetrics.bytesWritten, bytes],
  ];
  const columns: Column<Row>[] = [
    { title: 'Per task', cell: ([title]) => title },
    ...of.quantiles.map((quantile, index): Column<Row> => ({
      title: QUANTILE_NAMES[quantile] ?? percent(quantile),
      kind: 'figure',
      cell: ([, values, format]) => format(values[index] ?? 0),
    })),
  ];
  const given = rows.filter(([, values]) => values.some((value) => value > 0));
  return <Table columns={columns} rows={given} keyOf={([title]) => title} />;
}
