import type { EventOf } from '../../events/events.ts';
import type { ApplicationStatus, Execution } from '../status/application-status.ts';
import { findingsOfStages } from '../status/findings.ts';
import type { StageAttempt } from '../status/stage-attempt.ts';
import { sumOf } from '../status/task-totals.ts';
import { timeInWords } from '../status/wording.ts';
import { jobStatus } from './job-views.ts';
import { sparkTime } from './spark-time.ts';
import type { ExecutionData, FragmentData, JobStatus, PlanNode, SqlStatus } from './views.ts';

export function executionView(
  execution: Execution,
  status: ApplicationStatus,
  wanted: { details: boolean; planDescription: boolean },
): ExecutionData {
  const { start, end, jobs } = execution;
  const runs = wanted.details ? [...new Set(jobs.flatMap((job) => job.runs))] : [];
  const fragments = wanted.details
    ? execution.fragments.map((fragment) => fragmentView(fragment, execution, runs, status.now))
    : [];
  const jobIds = (which: JobStatus) =>
    jobs.filter((job) => jobStatus(job, status) === which).map((job) => job.start.jobId);
  return {
    id: start.executionId,
    status: executionStatus(execution),
    description: start.description,
    planDescription: wanted.planDescription ? planText(execution) : '',
    submissionTime: sparkTime(start.time),
    duration: Math.max((end?.time ?? status.now) - start.time, 0),
    runningJobIds: jobIds('RUNNING'),
    successJobIds: jobIds('SUCCEEDED'),
    failedJobIds: jobIds('FAILED'),
    errorMessage: end && (end.failure?.message ?? ''),
    ...planGraph(fragments),
    text: start.text,
    runId: execution.isOfStream ? start.group : undefined,
    failure: end?.failure,
    fragments,
    findings: findingsOfStages(status, runs),
  };
}

function executionStatus({ end }: Execution): SqlStatus {
  if (!end) return 'RUNNING';
  return end.failure ? 'FAILED' : 'COMPLETED';
}

function fragmentView(
  { rddId, inputRddIds, plan }: EventOf<'sqlFragment'>,
  { fragments }: Execution,
  allRuns: StageAttempt[],
  now: number,
): FragmentData {
  const runs = allRuns.filter(({ info }) => info.rdds.some(({ id }) => id === rddId));
  const counted = withoutRecomputations(runs);
  const lastFragmentOf = ({ info }: StageAttempt) =>
    info.rdds.find(({ id }) => fragments.some((fragment) => fragment.rddId === id))?.id;
  const givingRows = counted.filter((run) => lastFragmentOf(run) === rddId);
  const firstRuns = runs.filter(
    (run) => run === runs.find(({ info }) => info.stageId === run.info.stageId),
  );
  return {
    rddId,
    inputRddIds,
    plan,
    stageIds: firstRuns.map(({ info }) => info.stageId),
    numTasks: sumOf(firstRuns, ({ info }) => info.tasks),
    numCompletedTasks: sumOf(counted, (run) => run.completedPartitions),
    rows: givingRows.length > 0 ? sumOf(givingRows, (run) => run.recordsOut) : undefined,
    duration: sumOf(runs, (run) => run.duration(now) ?? 0),
    taskTime: sumOf(runs, ({ totals }) => totals.busyTime(now)),
    inputBytes: sumOf(runs, ({ totals }) => totals.metrics.inputBytes),
    shuffleWriteBytes: sumOf(runs, ({ totals }) => totals.metrics.shuffleWriteBytes),
    diskBytesSpilled: sumOf(runs, ({ totals }) => totals.metrics.spilledBytes),
  };
}

/** What a stage computes after it was once complete are rows that have been counted. */
function withoutRecomputations(runs: StageAttempt[]): StageAttempt[] {
  const complete = new Set<number>();
  return runs.filter(({ info, status }) => {
    if (complete.has(info.stageId)) return false;
    if (status === 'COMPLETE') complete.add(info.stageId);
    return true;
  });
}

function planText({ fragments }: Execution): string {
  const lines = (node: PlanNode, depth: number): string[] => [
    '  '.repeat(depth) + node.description,
    ...node.children.flatMap((child) => lines(child, depth + 1)),
  ];
  const texts = fragments.toReversed().map(({ rddId, inputRddIds, plan }) => {
    const inputs = inputRddIds.length > 0 ? ` (reads ${inputRddIds.join(', ')})` : '';
    return [`Fragment ${rddId}${inputs}`, ...lines(plan, 1)].join('\n');
  });
  return texts.join('\n\n');
}

/** Each fragment is a node above its operators, and has the figures. Edges follow the rows. */
function planGraph(fragments: FragmentData[]): Pick<ExecutionData, 'nodes' | 'edges'> {
  const nodes: ExecutionData['nodes'] = fragments.map(({ rddId, rows, taskTime }, nodeId) => {
    const metrics = [{ name: 'duration', value: timeInWords(taskTime) }];
    if (rows !== undefined) {
      metrics.push({ name: 'number of output rows', value: rows.toLocaleString('en-US') });
    }
    return { nodeId, nodeName: `Fragment ${rddId}`, metrics };
  });
  const edges: ExecutionData['edges'] = [];
  const addOperator = ({ name, children }: PlanNode, toId: number) => {
    const nodeId = nodes.length;
    nodes.push({ nodeId, nodeName: name, metrics: [] });
    edges.push({ fromId: nodeId, toId });
    for (const child of children) addOperator(child, nodeId);
  };
  for (const [toId, { plan, inputRddIds }] of fragments.entries()) {
    addOperator(plan, toId);
    for (const [fromId, { rddId }] of fragments.entries()) {
      if (inputRddIds.includes(rddId)) edges.push({ fromId, toId });
    }
  }
  return { nodes, edges };
}
