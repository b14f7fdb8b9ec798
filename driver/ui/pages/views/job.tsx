import type { JobGraph, RddInfo, StageData } from '../../api/views.ts';
import { useApi, useLinks } from '../application.ts';
import { Graph } from '../charts/graph.tsx';
import { FailureReport } from '../components/failure.tsx';
import { Findings } from '../components/findings.tsx';
import { Links, StreamLink } from '../components/links.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Figures, Page, Panel } from '../components/page.tsx';
import { StageProgress } from '../components/progress.tsx';
import { Status, toneOf } from '../components/status.tsx';
import { bytes, count, duration, moment } from '../format.ts';
import { stagePath, StageTable } from './stages.tsx';

export function JobPage({ jobId }: { jobId: string }) {
  const answer = useApi('jobs/:jobId/graph', { jobId });
  return <Loaded answer={answer}>{(graph) => <Job {...graph} />}</Loaded>;
}

function Job({ job, stages, findings }: JobGraph) {
  const stagesRun = stages.filter(({ status }) => status !== 'SKIPPED');
  function total(amount: (stage: StageData) => number, format: (sum: number) => string) {
    const sum = stagesRun.reduce((before, stage) => before + amount(stage), 0);
    return sum > 0 && format(sum);
  }
  const nodes = stages.map((stage) => ({
    id: stage.stageId,
    parentIds: stage.parentIds,
    card: <StageCard stage={stage} />,
  }));

  return (
    <Page
      title={`Job ${job.jobId}`}
      status={<Status of={job.status} />}
      subtitle={
        <>
          {job.description && <span>{job.description}</span>}
          <span>{job.name}</span>
          {job.jobGroup && <span>Group {job.jobGroup}</span>}
          <span>Started {moment(job.submissionTime)}</span>
          {job.executionId !== undefined && (
            <Links noun="Query" ids={[job.executionId]} pathOf={(id) => `sql/${id}`} />
          )}
          <StreamLink runId={job.runId} />
        </>
      }
    >
      <Figures
        of={{
          Duration: duration(job.duration),
          Tasks: `${count(job.numCompletedIndices)} / ${count(job.numTasks - job.numSkippedTasks)}`,
          'Task time': total((stage) => stage.executorRunTime, duration),
          Input: total((stage) => stage.inputBytes, bytes),
          Shuffled: total((stage) => stage.shuffleWriteBytes, bytes),
          Spilled: total((stage) => stage.diskBytesSpilled, bytes),
          Output: total((stage) => stage.outputBytes, bytes),
        }}
      />
      {job.failure && <FailureReport title="This job failed" failure={job.failure} />}
      <Findings of={findings} />
      <Panel title="Stage graph">
        <Graph nodes={nodes} />
      </Panel>
      <Panel title="Stages">
        <StageTable stages={stages} whenEmpty="This job has no stages to show." />
      </Panel>
    </Page>
  );
}

function StageCard({ stage }: { stage: StageData }) {
  const link = useLinks();
  const chain = chainOf(stage.rdds);
  return (
    <a class={`card ${toneOf(stage.status)}`} href={link(stagePath(stage))}>
      <span class="card-heading">
        <strong>Stage {stage.stageId}</strong>
        {stage.duration !== undefined && <span>{duration(stage.duration)}</span>}
        <Status of={stage.status} />
      </span>
      <span class="clipped" title={stage.name}>
        {stage.name}
      </span>
      <small class="clipped" title={chain}>
        {chain}
      </small>
      {stage.status === 'SKIPPED' ? (
        <small>This job did not run it.</small>
      ) : (
        <StageProgress stage={stage} />
      )}
    </a>
  );
}

/** A method such as `join` makes several RDDs, and is named once. */
function chainOf(rdds: RddInfo[]): string {
  const steps = rdds.map(({ name, storageLevel }) => (storageLevel ? `${name} (cached)` : name));
  return steps
    .filter((step, index) => step !== steps[index + 1])
    .reverse()
    .join(' → ');
}
