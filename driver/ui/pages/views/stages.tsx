import type { StageData } from '../../api/views.ts';
import { useApi, useLinks, useOverview } from '../application.ts';
import { useFilter } from '../components/filter.tsx';
import { Name } from '../components/links.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Dropped, Page, Panel } from '../components/page.tsx';
import { StageProgress } from '../components/progress.tsx';
import { Status, wordFor } from '../components/status.tsx';
import { figure, List, type Column } from '../components/table.tsx';
import { bytes, duration } from '../format.ts';

export const stagePath = ({ stageId, attemptId }: StageData) => `stages/${stageId}/${attemptId}`;

/** Each is shown only if some stage has any. */
export const STAGE_BYTES: Record<string, (stage: StageData) => number> = {
  Input: (stage) => stage.inputBytes,
  'Shuffle read': (stage) => stage.shuffleReadBytes,
  'Shuffle write': (stage) => stage.shuffleWriteBytes,
  Spill: (stage) => stage.diskBytesSpilled,
  Output: (stage) => stage.outputBytes,
};

export function StagesPage() {
  const { dropped } = useOverview();
  const answer = useApi('stages');
  const { box, matches, isSet } = useFilter('Filter stages');
  return (
    <Page title="Stages">
      <Panel title="Stages of all jobs" tools={box}>
        <Loaded answer={answer}>
          {(all) => (
            <StageTable
              stages={all.filter((stage) => matches(stage.name, wordFor(stage.status)))}
              whenEmpty={isSet ? 'No stage matches.' : 'No job has started.'}
            />
          )}
        </Loaded>
        <Dropped count={dropped.stages} noun="stages" />
      </Panel>
    </Page>
  );
}

export function StageTable({ stages, whenEmpty }: { stages: StageData[]; whenEmpty: string }) {
  const link = useLinks();
  const columns: Column<StageData>[] = [
    { title: 'Stage', kind: 'figure', value: (row) => row.stageId, cell: (row) => row.stageId },
    {
      title: 'Name',
      kind: 'wide',
      value: (stage) => stage.name,
      cell: (stage) => (
        <Name
          href={link(stagePath(stage))}
          name={stage.name}
          note={stage.attemptId > 0 ? `Attempt ${stage.attemptId}` : undefined}
          error={stage.failureReason}
        />
      ),
    },
    { title: 'Status', value: (row) => row.status, cell: (row) => <Status of={row.status} /> },
    { title: 'Tasks', value: (row) => row.numTasks, cell: (row) => <StageProgress stage={row} /> },
    figure('Duration', (stage) => stage.duration, duration),
    ...Object.entries(STAGE_BYTES)
      .filter(([, amount]) => stages.some(amount))
      .map(([title, amount]) => figure(title, amount, bytes)),
  ];
  return (
    <List
      {...{ columns, whenEmpty }}
      rows={stages}
      keyOf={stagePath}
      order={{ title: 'Stage', isDescending: true }}
    />
  );
}
