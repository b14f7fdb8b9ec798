import { z } from 'zod';
import type { ApplicationStatus, ApplicationSummary } from '../status/application-status.ts';
import type { StageAttempt } from '../status/stage-attempt.ts';
import { environmentView, overview } from './application-views.ts';
import { executorViews, rddViews } from './executor-views.ts';
import { jobGraph, jobStatus, jobView } from './job-views.ts';
import { parse, QUERIES, Refusal, wholeNumber } from './parameters.ts';
import { executionView } from './sql-views.ts';
import { executorSummary, stageAnalysis, stageView, taskSummary } from './stage-views.ts';
import { streamDetails, streamView } from './stream-views.ts';
import { taskPage } from './task-views.ts';
import { timeline } from './timeline.ts';
import type { ApplicationRoutes, StageData } from './views.ts';

export interface ApplicationRequest {
  status: ApplicationStatus;
  summary: ApplicationSummary;
  params: unknown;
  query: unknown;
}

const IDS = z
  .object({
    jobId: wholeNumber,
    stageId: wholeNumber,
    attemptId: wholeNumber,
    rddId: wholeNumber,
    executionId: wholeNumber,
    runId: z.string(),
  })
  .partial();

function found<T>(value: T | undefined, otherwise: string): T {
  if (value === undefined) throw new Refusal(404, otherwise);
  return value;
}

function unknown(what: string, dropped: number, setting: string): string {
  return `unknown ${what}${dropped > 0 ? `. It may have been dropped: see ${setting}.` : ''}`;
}

function jobOf({ status: { jobs }, params }: ApplicationRequest) {
  const jobId = parse(IDS, params).jobId!;
  const otherwise = unknown(`job: ${jobId}`, jobs.byId.dropped, 'spark.ui.retainedJobs');
  return found(jobs.byId.get(jobId), otherwise);
}

function attemptsOf({ status: { stages }, params }: ApplicationRequest): StageAttempt[] {
  const stageId = parse(IDS, params).stageId!;
  const attempts = stages.attemptsOf(stageId);
  if (attempts.length > 0) return attempts;
  throw new Refusal(404, unknown(`stage: ${stageId}`, stages.dropped, 'spark.ui.retainedStages'));
}

function attemptOf(request: ApplicationRequest): StageAttempt {
  const { stageId, attemptId } = parse(IDS, request.params);
  const attempts = attemptsOf(request);
  const known = attempts.map(({ info }) => info.attempt);
  const otherwise = `unknown attempt of stage ${stageId}: ${attemptId}. It has ${known.join(', ')}.`;
  return found(attempts[known.indexOf(attemptId!)], otherwise);
}

function detailedStage(
  stage: StageAttempt,
  { details, taskStatus, withSummaries, quantiles }: z.output<typeof QUERIES.stage>,
  now: number,
): StageData {
  const view = stageView(stage, now);
  if (details) {
    const sortBy = { column: 'id', isDescending: false } as const;
    const all = { statuses: taskStatus, sortBy, offset: 0, length: Infinity };
    const { tasks } = taskPage(stage.tasks, all, now);
    view.tasks = Object.fromEntries(tasks.map((task) => [task.taskId, task]));
  }
  if (details || withSummaries) view.executorSummary = executorSummary(stage);
  if (withSummaries) view.taskMetricsDistributions = taskSummary(stage, quantiles);
  return view;
}

function tasksOf(request: ApplicationRequest) {
  const { status: statuses, ...query } = parse(QUERIES.tasks, request.query);
  return taskPage(attemptOf(request).tasks, { statuses, ...query }, request.status.now);
}

const isAmong = <T>(wanted: T[], value: T) => wanted.length === 0 || wanted.includes(value);

export const APPLICATION_ROUTES: {
  [Path in keyof ApplicationRoutes]: (request: ApplicationRequest) => ApplicationRoutes[Path];
} = {
  overview: ({ status, summary }) => overview(status, summary),

  jobs: ({ status, query }) => {
    const wanted = parse(QUERIES.jobs, query).status;
    return [...status.jobs.byId.values()]
      .filter((job) => isAmong(wanted, jobStatus(job, status)))
      .map((job) => jobView(job, status))
      .sort((a, b) => b.jobId - a.jobId);
  },
  'jobs/:jobId': (request) => jobView(jobOf(request), request.status),
  'jobs/:jobId/graph': (request) => jobGraph(jobOf(request), request.status),

  stages: ({ status, query }) => {
    const wanted = parse(QUERIES.stages, query);
    return status.stages
      .all()
      .filter((stage) => isAmong(wanted.status, stage.status))
      .map((stage) => detailedStage(stage, wanted, status.now))
      .sort((a, b) => b.stageId - a.stageId || b.attemptId - a.attemptId);
  },
  'stages/:stageId': (request) => {
    const wanted = parse(QUERIES.stage, request.query);
    return attemptsOf(request).map((stage) => detailedStage(stage, wanted, request.status.now));
  },
  'stages/:stageId/:attemptId': (request) =>
    detailedStage(attemptOf(request), parse(QUERIES.stage, request.query), request.status.now),
  'stages/:stageId/:attemptId/taskSummary': (request) => {
    const { quantiles } = parse(QUERIES.taskSummary, request.query);
    return found(taskSummary(attemptOf(request), quantiles), 'No task of the stage has succeeded.');
  },
  'stages/:stageId/:attemptId/taskList': (request) => tasksOf(request).tasks,
  'stages/:stageId/:attemptId/taskPage': tasksOf,
  'stages/:stageId/:attemptId/analysis': (request) =>
    stageAnalysis(attemptOf(request), request.status, parse(QUERIES.analysis, request.query).bins),
  'stages/:stageId/:attemptId/timeline': (request) =>
    timeline(attemptOf(request), parse(QUERIES.timeline, request.query), request.status.now),

  executors: ({ status }) => executorViews([...status.executors.active.values()], status),
  allexecutors: ({ status }) => {
    const { active, removed } = status.executors;
    return executorViews([...active.values(), ...removed.values()], status);
  },

  'storage/rdd': ({ status, query }) =>
    rddViews(status.cachedRdds.all(), status, parse(QUERIES.rdds, query).details),
  'storage/rdd/:rddId': ({ status, params }) => {
    const { rddId } = parse(IDS, params);
    const rdds = status.cachedRdds.all().filter(({ info }) => info.id === rddId);
    return found(rddViews(rdds, status, true)[0], `Nothing of RDD ${rddId} is cached.`);
  },

  environment: ({ status }) => environmentView(status),

  sql: ({ status, query }) => {
    const { offset, length, ...wanted } = parse(QUERIES.executions, query);
    return [...status.executions.values()]
      .slice(offset, offset + length)
      .map((execution) => executionView(execution, status, wanted));
  },
  'sql/:executionId': ({ status, params, query }) => {
    const { executions } = status;
    const id = parse(IDS, params).executionId!;
    const otherwise = unknown(
      `query: ${id}`,
      executions.dropped,
      'spark.sql.ui.retainedExecutions',
    );
    const execution = found(executions.get(id), otherwise);
    return executionView(execution, status, parse(QUERIES.execution, query));
  },

  streams: ({ status }) =>
    [...status.streams.values()].reverse().map((run) => streamView(run, status)),
  'streams/:runId': ({ status, params, query }) => {
    const { streams } = status;
    const runId = parse(IDS, params).runId!;
    const otherwise = unknown(
      `run: ${runId}`,
      streams.dropped,
      'spark.sql.streaming.ui.retainedQueries',
    );
    const run = found(streams.get(runId), otherwise);
    return streamDetails(run, status, parse(QUERIES.stream, query).recent);
  },
};
