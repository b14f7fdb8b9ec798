/** What a streaming query tells of itself, in the shape of Spark's JSON. Times are in ISO 8601. */
import type { Offset } from '../sources/source.ts';

export interface StreamingQueryStatus {
  message: string;
  isDataAvailable: boolean;
  isTriggerActive: boolean;
}

interface Rates {
  numInputRows: number;
  /** Over the time since the batch before started. */
  inputRowsPerSecond: number;
  /** Over the time that this batch took. */
  processedRowsPerSecond: number;
}

export interface SourceProgress extends Rates {
  description: string;
  startOffset: Offset | null;
  endOffset: Offset | null;
}

export interface StateOperatorProgress {
  operatorName: string;
  numRowsTotal: number;
  numRowsUpdated: number;
  numRowsRemoved: number;
  numRowsDroppedByWatermark: number;
  /** The size of the state on the executors' disks. */
  memoryUsedBytes: number;
  numShufflePartitions: number;
}

export type BatchPhase =
  | 'latestOffset'
  | 'walCommit'
  | 'getBatch'
  | 'queryPlanning'
  | 'addBatch'
  | 'commitOffsets'
  | 'triggerExecution';

/** The report of one batch. */
export interface StreamingQueryProgress extends Rates {
  /** It stays the same from run to run of one checkpoint. */
  id: string;
  runId: string;
  name: string | null;
  timestamp: string;
  batchId: number;
  batchDuration: number;
  durationMs: Partial<Record<BatchPhase, number>>;
  /** The watermark that the batch ran with, and the event times of its rows. */
  eventTime: { watermark?: string; min?: string; max?: string; avg?: string };
  /** From the sink towards the sources. */
  stateOperators: StateOperatorProgress[];
  sources: SourceProgress[];
  /** `numOutputRows` is -1 where the sink does not count. */
  sink: { description: string; numOutputRows: number };
}

interface QueryEvent {
  id: string;
  runId: string;
}

/** It is called on the driver, and may be async. Nothing waits for it, and its errors are logged. */
export interface StreamingQueryListener {
  onQueryStarted?(event: QueryEvent & { name: string | null; timestamp: string }): unknown;
  onQueryProgress?(event: { progress: StreamingQueryProgress }): unknown;
  /** Called now and then while no rows come. */
  onQueryIdle?(event: QueryEvent & { timestamp: string }): unknown;
  onQueryTerminated?(event: QueryEvent & { exception: string | null }): unknown;
}
