/**
 * The answers that Spark's REST API also gives, in its names and units. A figure that Kindling does
 * not measure is left out. Times are in milliseconds, but CPU times in nanoseconds.
 */

/** Such as `2026-01-31T09:30:00.250GMT`: ISO 8601, with `GMT` in place of `Z`. */
export type SparkTime = string;

export interface ApplicationAttemptInfo {
  startTime: SparkTime;
  endTime: SparkTime;
  lastUpdated: SparkTime;
  duration: number;
  sparkUser: string;
  completed: boolean;
  appSparkVersion: string;
  startTimeEpoch: number;
  /** -1 until it has ended. */
  endTimeEpoch: number;
  lastUpdatedEpoch: number;
  /** Kindling's own: its log has no end, and has long been silent. */
  driverLost: boolean;
}

export interface ApplicationInfo {
  id: string;
  name: string;
  attempts: [ApplicationAttemptInfo];
}

/** `UNKNOWN` is for a job that had not ended when its application did. */
export type JobStatus = 'RUNNING' | 'SUCCEEDED' | 'FAILED' | 'UNKNOWN';

export interface SparkJob {
  jobId: number;
  name: string;
  description?: string;
  submissionTime: SparkTime;
  completionTime?: SparkTime;
  stageIds: number[];
  jobGroup?: string;
  status: JobStatus;
  /** Includes the skipped ones. */
  numTasks: number;
  numActiveTasks: number;
  numCompletedTasks: number;
  numSkippedTasks: number;
  numFailedTasks: number;
  numKilledTasks: number;
  /** Counts a partition once, however often it has succeeded. */
  numCompletedIndices: number;
  numActiveStages: number;
  numCompletedStages: number;
  numSkippedStages: number;
  numFailedStages: number;
}

export type StageStatus = 'ACTIVE' | 'COMPLETE' | 'FAILED' | 'PENDING' | 'SKIPPED';

export interface SparkStage {
  status: StageStatus;
  stageId: number;
  attemptId: number;
  name: string;
  description?: string;
  numTasks: number;
  numActiveTasks: number;
  numCompleteTasks: number;
  numFailedTasks: number;
  numKilledTasks: number;
  numCompletedIndices: number;
  submissionTime?: SparkTime;
  firstTaskLaunchedTime?: SparkTime;
  completionTime?: SparkTime;
  failureReason?: string;
  executorRunTime: number;
  executorCpuTime: number;
  resultSize: number;
  diskBytesSpilled: number;
  inputBytes: number;
  outputBytes: number;
  outputRecords: number;
  shuffleRemoteBytesRead: number;
  shuffleLocalBytesRead: number;
  shuffleReadBytes: number;
  shuffleWriteBytes: number;
  shuffleWriteRecords: number;
  rddIds: number[];
}

export interface ExecutorStageSummary {
  taskTime: number;
  failedTasks: number;
  succeededTasks: number;
  killedTasks: number;
  inputBytes: number;
  outputBytes: number;
  shuffleRead: number;
  shuffleWrite: number;
  diskBytesSpilled: number;
}

export type TaskStatus = 'RUNNING' | 'SUCCESS' | 'FAILED' | 'KILLED' | 'UNKNOWN';

export interface TaskMetricsData {
  executorRunTime: number;
  executorCpuTime: number;
  resultSize: number;
  diskBytesSpilled: number;
  inputMetrics: { bytesRead: number };
  outputMetrics: { bytesWritten: number; recordsWritten: number };
  shuffleReadMetrics: { remoteBytesRead: number; localBytesRead: number };
  shuffleWriteMetrics: { bytesWritten: number; recordsWritten: number };
}

export interface SparkTask {
  taskId: number;
  index: number;
  partitionId: number;
  attempt: number;
  launchTime: SparkTime;
  /** So far, if it is running. */
  duration: number;
  executorId: string;
  host: string;
  status: TaskStatus;
  speculative: boolean;
  errorMessage?: string;
  taskMetrics?: TaskMetricsData;
}

/** Of the tasks that succeeded. Each array has one value for each of `quantiles`. */
export interface TaskMetricDistributions {
  quantiles: number[];
  duration: number[];
  executorRunTime: number[];
  executorCpuTime: number[];
  resultSize: number[];
  diskBytesSpilled: number[];
  inputMetrics: { bytesRead: number[] };
  outputMetrics: { bytesWritten: number[]; recordsWritten: number[] };
  shuffleReadMetrics: { readBytes: number[]; remoteBytesRead: number[] };
  shuffleWriteMetrics: { writeBytes: number[]; writeRecords: number[] };
}

export interface SparkExecutor {
  id: string;
  hostPort: string;
  isActive: boolean;
  rddBlocks: number;
  memoryUsed: number;
  diskUsed: number;
  totalCores: number;
  maxTasks: number;
  activeTasks: number;
  failedTasks: number;
  completedTasks: number;
  totalTasks: number;
  totalDuration: number;
  totalInputBytes: number;
  totalShuffleRead: number;
  totalShuffleWrite: number;
  /** The memory for cached partitions, of which `memoryUsed` is taken. */
  maxMemory: number;
  addTime: SparkTime;
  removeTime?: SparkTime;
  removeReason?: string;
}

export interface RddStorageInfo {
  id: number;
  name: string;
  numPartitions: number;
  numCachedPartitions: number;
  storageLevel: string;
  memoryUsed: number;
  diskUsed: number;
  /** This and `partitions` are left out of a list with `details=false`. */
  dataDistribution?: {
    address: string;
    memoryUsed: number;
    memoryRemaining: number;
    diskUsed: number;
  }[];
  partitions?: {
    blockName: string;
    storageLevel: string;
    memoryUsed: number;
    diskUsed: number;
    executors: string[];
  }[];
}

export interface EnvironmentInfo {
  runtime: Record<string, string>;
  sparkProperties: [string, string][];
  hadoopProperties: [];
  systemProperties: [];
  metricsProperties: [];
  classpathEntries: [];
}

export type SqlStatus = 'RUNNING' | 'COMPLETED' | 'FAILED';

export interface SparkExecution {
  id: number;
  status: SqlStatus;
  description: string;
  planDescription: string;
  submissionTime: SparkTime;
  duration: number;
  runningJobIds: number[];
  successJobIds: number[];
  failedJobIds: number[];
  errorMessage?: string;
  nodes: { nodeId: number; nodeName: string; metrics: { name: string; value: string }[] }[];
  edges: { fromId: number; toId: number }[];
}
