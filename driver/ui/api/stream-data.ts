/** The API's answers about streaming queries, for which Spark has none. Times are in milliseconds. */
import type { BatchProgress, Failure } from '../../events/events.ts';
import type { Finding } from './views.ts';

/** One batch, or the sum of neighbours. */
export interface StreamPoint {
  /** When its first batch started, since 1970. */
  time: number;
  firstBatchId: number;
  batches: number;
  inputRows: number;
  /** The rows that came in `arrivalTime`. It is not known how long those of a run's first batch took. */
  arrivedRows: number;
  arrivalTime: number;
  duration: number;
  /** The parts of `duration`: finding new rows, planning, running, and writing the checkpoint's logs. */
  phases: Record<'sources' | 'planning' | 'running' | 'checkpoint', number>;
  lateRows: number;
  /** From the state. */
  removedRows: number;
  /** This and the following are of its last batch. */
  stateRows: number;
  stateBytes: number;
  /** From the watermark to the start of the batch. */
  watermarkLag?: number;
}

export interface StreamBatch extends StreamPoint {
  /** Absent if the sink does not count. */
  outputRows?: number;
  /** Absent if the execution is no longer retained. */
  executionId?: number;
  jobIds: number[];
}

/** One run of a streaming query. */
export interface StreamData {
  id: string;
  runId: string;
  name: string | null;
  status: 'RUNNING' | 'STOPPED' | 'FAILED' | 'UNKNOWN';
  startTime: number;
  duration: number;
  triggerInterval: number;
  /** Both are absent before the first batch has ended. */
  total?: StreamPoint;
  lastProgress?: BatchProgress;
  failure?: Failure;
  findings: Finding[];
}

export interface StreamDetails extends StreamData {
  /** Oldest first. */
  points: StreamPoint[];
  /** The latest, newest first. */
  batches: StreamBatch[];
}
