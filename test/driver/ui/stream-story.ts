import type { BatchProgress } from '../../../driver/events/events.ts';

export const RUN = { id: 'query-1', runId: 'run-1' };

export interface BatchFigures {
  duration?: number;
  rows?: number;
  /** Without it, the query has no watermark. */
  lag?: number;
  late?: number;
  state?: number;
  removed?: number;
}

/** The report of a batch that starts at `time`. */
export function progressOf(
  batchId: number,
  time: number,
  figures: BatchFigures = {},
): BatchProgress {
  const { duration = 100, rows = 10, lag, late = 0, state = 0, removed = 0 } = figures;
  const rates = { inputRowsPerSecond: 0, processedRowsPerSecond: 0 };
  return {
    ...RUN,
    name: 'views',
    timestamp: new Date(time).toISOString(),
    batchId,
    batchDuration: duration,
    durationMs: {
      latestOffset: duration * 0.1,
      queryPlanning: duration * 0.05,
      addBatch: duration * 0.75,
      walCommit: duration * 0.1,
    },
    eventTime: lag === undefined ? {} : { watermark: new Date(time - lag).toISOString() },
    stateOperators: [
      {
        operatorName: 'stateStoreSave',
        numRowsTotal: state,
        numRowsUpdated: 0,
        numRowsRemoved: removed,
        numRowsDroppedByWatermark: late,
        memoryUsedBytes: 100 * state,
        numShufflePartitions: 1,
      },
    ],
    sources: [
      { description: 'rate', startOffset: null, endOffset: '1', numInputRows: rows, ...rates },
    ],
    sink: { description: 'noop', numOutputRows: -1 },
  };
}
