/** Every answer of the API: Spark's, with the fields and routes that Kindling's pages add. */
import type { Failure, PlanNode, RddInfo } from '../../events/events.ts';
import type * as spark from './spark-views.ts';
import type { StreamData, StreamDetails } from './stream-data.ts';

export type * from './spark-views.ts';
export type * from './stream-data.ts';
export type { Failure, PlanNode, RddInfo };

/** Something that cost the application time, or ails a stream. Its texts are plain sentences. */
export interface Finding {
  kind: 'skew' | 'spill' | 'retries' | 'idle' | 'stalled' | 'behind' | 'late' | 'state';
  /** Such as `Stage 3 is skewed`. */
  title: string;
  /** What was seen, with the numbers. */
  detail: string;
  advice: string;
  stageId?: number;
  attemptId?: number;
  /** Of a streaming query. */
  runId?: string;
}

export interface JobData extends spark.SparkJob {
  /** So far, if it is running. */
  duration: number;
  executionId?: number;
  /** The run of a streaming query that it belongs to. */
  runId?: string;
  failure?: Failure;
}

export interface StageData extends spark.SparkStage {
  /** So far, if it is running. Absent unless it has been submitted. */
  duration?: number;
  parentIds: number[];
  jobIds: number[];
  /** From the last to the first. */
  rdds: RddInfo[];
  /** Of the last task that threw. */
  failure?: Failure;
  /** How many of its tasks can still be listed. */
  numRetainedTasks: number;
  /** With `details=true`, by task id. */
  tasks?: Record<string, TaskData>;
  /** With `details=true` or `withSummaries=true`, by executor id. */
  executorSummary?: Record<string, spark.ExecutorStageSummary>;
  /** With `withSummaries=true`, once a task has succeeded. */
  taskMetricsDistributions?: spark.TaskMetricDistributions;
}

export interface TaskData extends spark.SparkTask {
  failure?: Failure;
  /** To its shuffle, its files or the driver. */
  recordsOut?: number;
  residentBytes?: number;
}

export interface ExecutorData extends spark.SparkExecutor {
  /** All the memory that it may use. */
  memoryBytes: number;
  /** The most that one of its task processes held at the end of a task. */
  peakResidentBytes: number;
  totalDiskBytesSpilled: number;
  /** The share of its cores' time that went to tasks, from 0 to 1. */
  utilization: number;
}

/** A part of a query that runs in one piece, between exchanges. */
export interface FragmentData {
  /** Identifies the fragment. */
  rddId: number;
  inputRddIds: number[];
  plan: PlanNode;
  stageIds: number[];
  numTasks: number;
  numCompletedTasks: number;
  /** What its stage gave out. Absent if another fragment of the same stage took its rows. */
  rows?: number;
  /** This and the following are of its stages, which other fragments may share. */
  duration: number;
  taskTime: number;
  inputBytes: number;
  shuffleWriteBytes: number;
  diskBytesSpilled: number;
}

/** With `details=false` it has no `fragments`, `nodes`, `edges` and `findings`: they are empty. */
export interface ExecutionData extends spark.SparkExecution {
  /** The statement, if the query was written in SQL. */
  text?: string;
  /** The run of a streaming query whose batch it is. */
  runId?: string;
  failure?: Failure;
  fragments: FragmentData[];
  findings: Finding[];
}

export interface Overview {
  application: spark.ApplicationInfo;
  /** A log without an end is `incomplete`, and `lost` once its driver has long been silent. */
  state: 'running' | 'ended' | 'incomplete' | 'lost';
  /** The time up to which durations count, in milliseconds since 1970. */
  now: number;
  /** What is missing from the event log, if anything. */
  notices: string[];
  /** Those of running streams, and then the costliest first. */
  findings: Finding[];
  /** These counts include what is no longer retained. */
  jobs: { running: number; succeeded: number; failed: number };
  tasks: { running: number; succeeded: number; failed: number; killed: number };
  executors: { active: number; removed: number; cores: number };
  queries: number;
  streams: number;
  cachedRdds: number;
  /** How many have been dropped to bound memory. */
  dropped: { jobs: number; stages: number; queries: number; streams: number };
}

export interface JobGraph {
  job: JobData;
  /** The latest attempt of each stage, by rising id, and `SKIPPED` if this job did not run it. */
  stages: StageData[];
  findings: Finding[];
}

export type TaskColumn =
  | 'id'
  | 'index'
  | 'attempt'
  | 'status'
  | 'executor'
  | 'launchTime'
  | 'duration'
  | 'runtime'
  | 'cpuTime'
  | 'input'
  | 'output'
  | 'shuffleRead'
  | 'shuffleWrite'
  | 'records'
  | 'spill';

export interface TaskPage {
  /** How many retained tasks have the status that was asked for. */
  total: number;
  tasks: TaskData[];
}

/** One task, or neighbours of one status that are too short to tell apart. */
export interface TimelineBar {
  start: number;
  end: number;
  status: spark.TaskStatus;
  count: number;
  /** The longest of its tasks. */
  taskId: number;
  partition: number;
}

/** Times are in milliseconds since 1970. An executor has a lane for each task it ran at once. */
export interface Timeline {
  start: number;
  end: number;
  lanes: { executorId: string; bars: TimelineBar[] }[];
  /** Those that are no longer retained, or whose lanes were too many. */
  omittedTasks: number;
}

/** Of the tasks that succeeded. The bins divide the range from `min` to `max` equally. */
export interface Histogram {
  min: number;
  median: number;
  max: number;
  counts: number[];
}

export type HistogramName = 'duration' | 'input' | 'shuffleRead' | 'shuffleWrite' | 'spill';

export interface StageAnalysis {
  /** With `executorSummary` and `taskMetricsDistributions`. */
  stage: StageData;
  attemptIds: number[];
  findings: Finding[];
  /** A figure that is zero for every task has none. */
  histograms: Partial<Record<HistogramName, Histogram>>;
}

/** The answers under `/api/v1/applications/:appId/`. */
export interface ApplicationRoutes {
  overview: Overview;
  jobs: JobData[];
  'jobs/:jobId': JobData;
  'jobs/:jobId/graph': JobGraph;
  stages: StageData[];
  'stages/:stageId': StageData[];
  'stages/:stageId/:attemptId': StageData;
  'stages/:stageId/:attemptId/taskSummary': spark.TaskMetricDistributions;
  'stages/:stageId/:attemptId/taskList': TaskData[];
  'stages/:stageId/:attemptId/taskPage': TaskPage;
  'stages/:stageId/:attemptId/analysis': StageAnalysis;
  'stages/:stageId/:attemptId/timeline': Timeline;
  executors: ExecutorData[];
  allexecutors: ExecutorData[];
  'storage/rdd': spark.RddStorageInfo[];
  'storage/rdd/:rddId': spark.RddStorageInfo;
  environment: spark.EnvironmentInfo;
  sql: ExecutionData[];
  'sql/:executionId': ExecutionData;
  streams: StreamData[];
  'streams/:runId': StreamDetails;
}

/** The answer at `/api/v1/version`. */
export interface VersionInfo {
  spark: string;
  kindling: string;
  server: 'driver' | 'history';
}
