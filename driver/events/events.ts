/**
 * All that can be seen of an application. The UI, the event log, the metrics and the user's
 * listeners are made from these events alone, so a log shows later what the UI showed at the time.
 * They are plain data, hold no secret, and their times are milliseconds since 1970.
 */
import type { TaskMetrics } from '../../common/protocol/task-metrics.ts';

export type { TaskMetrics };

export interface RddInfo {
  id: number;
  /** The user's name for it, or else the method that made it. */
  name: string;
  /** Such as `map at job.ts:12:4`. */
  callSite: string;
  parentIds: number[];
  partitions: number;
  /** Absent unless it is persisted. */
  storageLevel?: { useDisk: boolean; useMemory: boolean; deserialized: boolean };
}

export interface StageInfo {
  stageId: number;
  /** Counts the runs of this stage, from zero. It runs again when some of its output is lost. */
  attempt: number;
  /** Such as `count at job.ts:12:4`. */
  name: string;
  /** How many this attempt has to run. */
  tasks: number;
  parentIds: number[];
  /** The RDDs that its tasks compute, from the last to the first. */
  rdds: RddInfo[];
}

export interface TaskInfo {
  /** Unique within the application. */
  taskId: number;
  stageId: number;
  stageAttempt: number;
  partition: number;
  /** Counts the tries at this partition, from zero. */
  attempt: number;
  executorId: string;
  host: string;
  launchTime: number;
  speculative: boolean;
}

export interface Failure {
  /** Such as `TypeError`. */
  name: string;
  message: string;
  /** The frames of the user's code, one on each line. */
  stack?: string;
  /** The line of the user's code that threw, or else the one that started the work. */
  source?: { file: string; line: number; column: number; text?: string };
}

export type TaskEnding =
  | { kind: 'succeeded' }
  /** It threw, or its process died. */
  | { kind: 'failed'; failure: Failure }
  /** Shuffle files or cached data that it needed are gone. */
  | { kind: 'inputLost'; message: string }
  | { kind: 'executorLost'; message: string; isBlamed: boolean }
  /** Its job has ended, or another attempt was faster. */
  | { kind: 'killed' };

/** An operator of a SQL fragment. */
export interface PlanNode {
  /** Such as `Filter`. */
  name: string;
  /** The whole line, such as `Filter (age > 30)`. */
  description: string;
  children: PlanNode[];
}

/** The part of Spark's `StreamingQueryProgress` that its event log has. Times are in ISO 8601. */
export interface BatchProgress {
  id: string;
  runId: string;
  name: string | null;
  timestamp: string;
  batchId: number;
  batchDuration: number;
  durationMs: Record<string, number>;
  eventTime: { watermark?: string; min?: string; max?: string; avg?: string };
  stateOperators: {
    operatorName: string;
    numRowsTotal: number;
    numRowsUpdated: number;
    numRowsRemoved: number;
    numRowsDroppedByWatermark: number;
    memoryUsedBytes: number;
    numShufflePartitions: number;
  }[];
  sources: {
    description: string;
    /** Both are JSON, which is cut off if it is long. */
    startOffset: string | null;
    endOffset: string | null;
    numInputRows: number;
    inputRowsPerSecond: number;
    processedRowsPerSecond: number;
  }[];
  sink: { description: string; numOutputRows: number };
}

interface Payloads {
  applicationStart: { appId: string; name: string; user: string; version: string };
  /** `runtime` has such things as Node's version. */
  environmentUpdate: { settings: Record<string, string>; runtime: Record<string, string> };
  applicationEnd: object;

  /** `cacheBytes` is the part of `memoryBytes` that may hold cached partitions. */
  executorAdded: {
    executorId: string;
    host: string;
    port: number;
    cores: number;
    memoryBytes: number;
    cacheBytes: number;
  };
  executorRemoved: { executorId: string; reason: string };

  /** `stages` has its last stage first, and also those whose output is there already. */
  jobStart: {
    jobId: number;
    name: string;
    group?: string;
    description?: string;
    executionId?: number;
    stages: StageInfo[];
  };
  jobEnd: { jobId: number; failure?: Failure };

  /** Comes before the first of its tasks. A stage that its job never submits was skipped. */
  stageSubmitted: { stage: StageInfo };
  stageCompleted: { stage: StageInfo; submissionTime: number; failureReason?: string };

  taskStart: { task: TaskInfo };
  /** Every task that starts also ends. One that is killed may do so after its stage and its job. */
  taskEnd: { task: TaskInfo; writesShuffle: boolean; ending: TaskEnding; metrics?: TaskMetrics };

  /** A cached partition has been stored, has moved to disk, or with no bytes has been dropped. */
  blockUpdated: {
    rddId: number;
    partition: number;
    executorId: string;
    memoryBytes: number;
    diskBytes: number;
  };
  unpersistRdd: { rddId: number };

  /** An action on a DataFrame, such as `show at job.ts:3:10`. */
  sqlStart: { executionId: number; description: string; text?: string; group?: string };
  /**
   * A part of the query has been planned, perhaps from the sizes of those before it. The stages
   * that have `rddId` among their RDDs run it, and it reads the fragments `inputRddIds`.
   */
  sqlFragment: { executionId: number; rddId: number; inputRddIds: number[]; plan: PlanNode };
  sqlEnd: { executionId: number; failure?: Failure };

  /**
   * A run of a streaming query, whose jobs and SQL executions have `runId` as their group.
   * `triggerInterval` is zero unless its trigger has one.
   */
  streamStart: { id: string; runId: string; name: string | null; triggerInterval: number };
  /** A batch has been committed. */
  streamProgress: { progress: BatchProgress };
  /** Comes now and then while the sources have no rows. */
  streamIdle: { id: string; runId: string };
  streamEnd: { id: string; runId: string; failure?: Failure };
}

export type EventType = keyof Payloads;

export type EventOf<Type extends EventType> = { type: Type; time: number } & Payloads[Type];

export type SparkEvent = { [Type in EventType]: EventOf<Type> }[EventType];
