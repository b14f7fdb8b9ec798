import type { ApplicationStatus } from '../status/application-status.ts';
import type { Distribution } from '../status/distribution.ts';
import { findingsOfStages } from '../status/findings.ts';
import type { StageAttempt } from '../status/stage-attempt.ts';
import type { Figure } from '../status/task-rows.ts';
import { nanoseconds, sparkTime } from './spark-time.ts';
import type * as views from './views.ts';

export const USUAL_QUANTILES = [0, 0.25, 0.5, 0.75, 1];

const HISTOGRAMS = ['duration', 'input', 'shuffleRead', 'shuffleWrite', 'spill'] as const;

export function stageView(stage: StageAttempt, now: number): views.StageData {
  const { info, totals } = stage;
  const { metrics } = totals;
  return {
    status: stage.status,
    stageId: info.stageId,
    attemptId: info.attempt,
    name: info.name,
    description: stage.description,
    numTasks: info.tasks,
    numActiveTasks: totals.running,
    numCompleteTasks: totals.succeeded,
    numFailedTasks: totals.failed,
    numKilledTasks: totals.killed,
    numCompletedIndices: stage.completedPartitions,
    submissionTime: sparkTime(stage.submitted?.time),
    firstTaskLaunchedTime: sparkTime(stage.firstLaunchTime),
    completionTime: sparkTime(stage.completed?.time),
    failureReason: stage.failureReason,
    executorRunTime: Math.round(metrics.runTime),
    executorCpuTime: nanoseconds(metrics.cpuTime),
    resultSize: metrics.resultBytes,
    diskBytesSpilled: metrics.spilledBytes,
    inputBytes: metrics.inputBytes,
    outputBytes: metrics.outputBytes,
    outputRecords: totals.outputRecords,
    shuffleRemoteBytesRead: metrics.remoteShuffleReadBytes,
    shuffleLocalBytesRead: metrics.localShuffleReadBytes,
    shuffleReadBytes: totals.shuffleReadBytes,
    shuffleWriteBytes: metrics.shuffleWriteBytes,
    shuffleWriteRecords: totals.shuffleRecords,
    rddIds: info.rdds.map(({ id }) => id),
    duration: stage.duration(now),
    parentIds: info.parentIds,
    jobIds: stage.jobIds,
    rdds: info.rdds,
    failure: stage.failure,
    numRetainedTasks: stage.tasks.rows.length,
  };
}

export function executorSummary(stage: StageAttempt): Record<string, views.ExecutorStageSummary> {
  const entries = Array.from(stage.byExecutor, ([id, totals]) => {
    const summary: views.ExecutorStageSummary = {
      taskTime: totals.taskTime,
      failedTasks: totals.failed,
      succeededTasks: totals.succeeded,
      killedTasks: totals.killed,
      inputBytes: totals.metrics.inputBytes,
      outputBytes: totals.metrics.outputBytes,
      shuffleRead: totals.shuffleReadBytes,
      shuffleWrite: totals.metrics.shuffleWriteBytes,
      diskBytesSpilled: totals.metrics.spilledBytes,
    };
    return [id, summary] as const;
  });
  return Object.fromEntries(entries);
}

/** Absent until a task has succeeded. */
export function taskSummary(
  stage: StageAttempt,
  quantiles: number[],
  distributionOf = (figure: Figure) => stage.tasks.distribution(figure),
): views.TaskMetricDistributions | undefined {
  if (stage.totals.succeeded === 0) return undefined;
  const of = (figure: Figure) => {
    const distribution = distributionOf(figure);
    return quantiles.map((share) => distribution.quantile(share));
  };
  return {
    quantiles,
    duration: of('duration'),
    executorRunTime: of('runtime').map(Math.round),
    executorCpuTime: of('cpuTime').map(nanoseconds),
    resultSize: of('result'),
    diskBytesSpilled: of('spill'),
    inputMetrics: { bytesRead: of('input') },
    outputMetrics: { bytesWritten: of('output'), recordsWritten: of('outputRecords') },
    shuffleReadMetrics: { readBytes: of('shuffleRead'), remoteBytesRead: of('remoteShuffleRead') },
    shuffleWriteMetrics: { writeBytes: of('shuffleWrite'), writeRecords: of('shuffleRecords') },
  };
}

interface Spread {
  bins: number;
  /** The tasks that it was made from. */
  succeeded: number;
  quantiles: views.TaskMetricDistributions | undefined;
  histograms: views.StageAnalysis['histograms'];
}

/** A page asks each second, and making one sorts the stage's tasks once for each figure. */
const spreads = new WeakMap<StageAttempt, Spread>();

function spreadOf(stage: StageAttempt, bins: number): Spread {
  const { succeeded } = stage.totals;
  const known = spreads.get(stage);
  if (known?.bins === bins && known.succeeded === succeeded) return known;

  const sorted: Partial<Record<Figure, Distribution>> = {};
  const distributionOf = (figure: Figure) => (sorted[figure] ??= stage.tasks.distribution(figure));
  const histograms = HISTOGRAMS.filter((figure) => distributionOf(figure).max > 0).map(
    (figure) => [figure, distributionOf(figure).histogram(bins)] as const,
  );
  const quantiles = taskSummary(stage, USUAL_QUANTILES, distributionOf);
  const spread = { bins, succeeded, quantiles, histograms: Object.fromEntries(histograms) };
  spreads.set(stage, spread);
  return spread;
}

export function stageAnalysis(
  stage: StageAttempt,
  status: ApplicationStatus,
  bins: number,
): views.StageAnalysis {
  const { quantiles, histograms } = spreadOf(stage, bins);
  return {
    stage: {
      ...stageView(stage, status.now),
      executorSummary: executorSummary(stage),
      taskMetricsDistributions: quantiles,
    },
    attemptIds: status.stages.attemptsOf(stage.info.stageId).map(({ info }) => info.attempt),
    findings: findingsOfStages(status, [stage]),
    histograms,
  };
}
