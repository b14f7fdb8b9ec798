import type { ApplicationStatus } from '../status/application-status.ts';
import { findingsOfStages } from '../status/findings.ts';
import type { Job } from '../status/jobs.ts';
import { StageAttempt } from '../status/stage-attempt.ts';
import { sumOf } from '../status/task-totals.ts';
import { sparkTime } from './spark-time.ts';
import { stageView } from './stage-views.ts';
import type { JobData, JobGraph, JobStatus, StageStatus } from './views.ts';

export function jobStatus(job: Job, status: ApplicationStatus): JobStatus {
  if (job.end) return job.end.failure ? 'FAILED' : 'SUCCEEDED';
  return status.jobs.running.has(job) ? 'RUNNING' : 'UNKNOWN';
}

export function jobView(job: Job, status: ApplicationStatus): JobData {
  const { start, end, runs } = job;
  const stages = start.stages.map(({ stageId, tasks }) => {
    const own = runs.filter(({ info }) => info.stageId === stageId);
    const completed = sumOf(own, (run) => run.completedPartitions);
    return { tasks, own, completed: Math.min(completed, tasks) };
  });
  const skipped = end ? stages.filter(({ own }) => own.length === 0) : [];
  const having = (wanted: StageStatus) => (run: StageAttempt) => run.status === wanted;
  return {
    jobId: start.jobId,
    name: start.name,
    description: start.description,
    submissionTime: sparkTime(start.time),
    completionTime: sparkTime(end?.time),
    stageIds: start.stages.map(({ stageId }) => stageId).sort((a, b) => a - b),
    jobGroup: start.group,
    status: jobStatus(job, status),
    numTasks: sumOf(stages, ({ tasks }) => tasks),
    numActiveTasks: sumOf(runs, ({ totals }) => totals.running),
    numCompletedTasks: sumOf(runs, ({ totals }) => totals.succeeded),
    numSkippedTasks: sumOf(skipped, ({ tasks }) => tasks),
    numFailedTasks: sumOf(runs, ({ totals }) => totals.failed),
    numKilledTasks: sumOf(runs, ({ totals }) => totals.killed),
    numCompletedIndices: sumOf(stages, ({ completed }) => completed),
    numActiveStages: runs.filter(having('ACTIVE')).length,
    numCompletedStages: stages.filter(({ own }) => own.some(having('COMPLETE'))).length,
    numSkippedStages: skipped.length,
    numFailedStages: runs.filter(having('FAILED')).length,
    duration: Math.max((end?.time ?? status.now) - start.time, 0),
    executionId: start.executionId,
    runId: job.isOfStream ? start.group : undefined,
    failure: end?.failure,
  };
}

export function jobGraph(job: Job, status: ApplicationStatus): JobGraph {
  const { start, end, runs } = job;
  const stages = start.stages.map((info) => {
    const run = runs.findLast((it) => it.info.stageId === info.stageId);
    if (run) return stageView(run, status.now);
    // Its link leads to the attempt whose output this job uses, if there is one.
    const attempt = status.stages.attemptsOf(info.stageId).at(-1)?.info.attempt ?? info.attempt;
    const unrun = new StageAttempt({ ...info, attempt });
    // While the job runs, a stage is known to be skipped once one that reads it has started.
    const isPassed = runs.some((it) => it.info.parentIds.includes(info.stageId));
    if (end || isPassed) unrun.status = 'SKIPPED';
    return { ...stageView(unrun, status.now), jobIds: [start.jobId] };
  });
  return {
    job: jobView(job, status),
    stages: stages.sort((a, b) => a.stageId - b.stageId),
    findings: findingsOfStages(status, runs),
  };
}
