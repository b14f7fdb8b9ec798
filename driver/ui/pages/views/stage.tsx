import type { ExecutorStageSummary, StageAnalysis, StageData } from '../../api/views.ts';
import { useApi } from '../application.ts';
import { FailureReport } from '../components/failure.tsx';
import { Findings } from '../components/findings.tsx';
import { Links } from '../components/links.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Figures, Page, Panel } from '../components/page.tsx';
import { Status } from '../components/status.tsx';
import { figure, List, text, type Column } from '../components/table.tsx';
import { bytes, count, cpuTime, duration, firstLine } from '../format.ts';
import { Distribution } from './stage-distribution.tsx';
import { Tasks } from './stage-tasks.tsx';
import { TaskTimeline } from './stage-timeline.tsx';
import { STAGE_BYTES } from './stages.tsx';

export function StagePage(ids: { stageId: string; attemptId: string }) {
  const answer = useApi('stages/:stageId/:attemptId/analysis', { ...ids, bins: 30 });
  return <Loaded answer={answer}>{(analysis) => <Stage {...analysis} />}</Loaded>;
}

function Stage({ stage, attemptIds, findings, histograms }: StageAnalysis) {
  const { stageId, attemptId } = stage;
  const amounts = Object.entries(STAGE_BYTES)
    .filter(([, amount]) => amount(stage) > 0)
    .map(([title, amount]) => [title, bytes(amount(stage))]);

  return (
    <Page
      title={`Stage ${stageId}${attemptId > 0 ? `, attempt ${attemptId}` : ''}`}
      status={<Status of={stage.status} />}
      subtitle={
        <>
          <span>{stage.name}</span>
          <Links noun="Job" ids={stage.jobIds} pathOf={(id) => `jobs/${id}`} />
          <Links noun="Reads stage" ids={stage.parentIds} pathOf={(id) => `stages/${id}`} />
          <Links
            noun="Other attempt"
            ids={attemptIds.filter((id) => id !== attemptId)}
            pathOf={(id) => `stages/${stageId}/${id}`}
          />
        </>
      }
    >
      <Figures
        of={{
          Duration: stage.duration !== undefined && duration(stage.duration),
          Tasks: `${count(stage.numCompletedIndices)} / ${count(stage.numTasks)}`,
          'Task time': stage.executorRunTime > 0 && duration(stage.executorRunTime),
          'CPU time': stage.executorCpuTime > 0 && cpuTime(stage.executorCpuTime),
          ...Object.fromEntries(amounts),
        }}
      />
      <StageFailure stage={stage} />
      <Findings of={findings} isLinked={false} />
      {stage.firstTaskLaunchedTime ? (
        <>
          <TaskTimeline stage={stage} median={histograms.duration?.median} />
          <Distribution histograms={histograms} quantiles={stage.taskMetricsDistributions} />
          <Tasks stage={stage} />
          <Panel title="By executor">
            <List
              columns={EXECUTOR_COLUMNS}
              rows={Object.entries(stage.executorSummary ?? {})}
              keyOf={([id]) => id}
              whenEmpty="No task has ended."
            />
          </Panel>
        </>
      ) : (
        <p class="empty">No task of this stage has started.</p>
      )}
    </Page>
  );
}

/** A stage may fail for another reason than its last task's error, such as a cancelled job. */
function StageFailure({ stage: { failure, failureReason } }: { stage: StageData }) {
  if (failure && failureReason?.includes(firstLine(failure.message))) {
    return <FailureReport title="This stage failed" failure={failure} />;
  }
  return (
    <>
      {failureReason && (
        <FailureReport title="This stage failed" failure={{ name: '', message: failureReason }} />
      )}
      {failure && <FailureReport title="The last error of a task" failure={failure} />}
    </>
  );
}

const EXECUTOR_COLUMNS: Column<[string, ExecutorStageSummary]>[] = [
  text('Executor', ([id]) => id, 'wide'),
  figure('Succeeded', ([, its]) => its.succeededTasks),
  figure('Failed', ([, its]) => its.failedTasks),
  figure('Task time', ([, its]) => its.taskTime, duration),
  figure('Input', ([, its]) => its.inputBytes, bytes),
  figure('Shuffle read', ([, its]) => its.shuffleRead, bytes),
  figure('Shuffle write', ([, its]) => its.shuffleWrite, bytes),
  figure('Spill', ([, its]) => its.diskBytesSpilled, bytes),
];
