import { useState } from 'preact/hooks';
import type { StreamDetails } from '../../api/views.ts';
import { useApi } from '../application.ts';
import { FailureReport } from '../components/failure.tsx';
import { Findings } from '../components/findings.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Figures, Page, Panel } from '../components/page.tsx';
import { Status } from '../components/status.tsx';
import { clock, count, duration } from '../format.ts';
import { StreamCharts } from './stream-charts.tsx';
import { StreamTables } from './stream-tables.tsx';
import { nameOf } from './streams.tsx';

export function StreamPage({ runId }: { runId: string }) {
  const [recent, setRecent] = useState(false);
  const answer = useApi('streams/:runId', { runId, recent });
  const ranges = (
    <div class="buttons">
      <button aria-pressed={!recent} onClick={() => setRecent(false)}>
        Whole run
      </button>
      <button aria-pressed={recent} onClick={() => setRecent(true)}>
        Recent
      </button>
    </div>
  );
  return (
    <Loaded answer={answer}>
      {(stream) => (
        <Page
          title={nameOf(stream)}
          status={<Status of={stream.status} />}
          subtitle={<Subtitle {...stream} />}
        >
          <Totals {...stream} />
          {stream.failure && <FailureReport title="This query failed" failure={stream.failure} />}
          <Findings of={stream.findings} isLinked={false} />
          <Panel title="Over time" tools={ranges}>
            <StreamCharts stream={stream} />
          </Panel>
          <StreamTables stream={stream} />
        </Page>
      )}
    </Loaded>
  );
}

function Subtitle({ id, runId, startTime, duration: time, triggerInterval }: StreamDetails) {
  return (
    <>
      <span>Started {clock(startTime)}</span>
      <span>Up for {duration(time)}</span>
      {triggerInterval > 0 && <span>Triggered every {duration(triggerInterval)}</span>}
      <span>Query {id}</span>
      <span>Run {runId}</span>
    </>
  );
}

function Totals({ total }: StreamDetails) {
  if (!total) return null;
  const { batches, inputRows, lateRows, stateRows, watermarkLag: lag } = total;
  return (
    <Figures
      of={{
        Batches: count(batches),
        'Average batch': duration(total.duration / batches),
        'Input rows': count(inputRows),
        'Late rows': lateRows && count(lateRows),
        'Watermark lag': lag && duration(lag),
        'State rows': stateRows && count(stateRows),
      }}
    />
  );
}
