/** What a streaming query tells its listeners, as events. */
import type { Redactor } from '../../common/redaction.ts';
import type { StreamingQueryProgress } from '../streaming/api/progress.ts';
import type { Offset } from '../streaming/sources/source.ts';
import type { BatchProgress } from './events.ts';

/** An offset in a topic of thousands of partitions would be most of the log. */
const MOST_OFFSET_LENGTH = 2000;

export function batchProgressOf(
  progress: StreamingQueryProgress,
  redactor: Redactor,
): BatchProgress {
  const { id, runId, name, timestamp, batchId, batchDuration, sources, sink } = progress;
  const textOf = (offset: Offset | null) =>
    offset === null ? null : redactor.text(JSON.stringify(offset)).slice(0, MOST_OFFSET_LENGTH);
  return {
    id,
    runId,
    name: name && redactor.text(name),
    timestamp,
    batchId,
    batchDuration,
    // The program gets the original, and may change it.
    durationMs: { ...progress.durationMs },
    eventTime: { ...progress.eventTime },
    stateOperators: progress.stateOperators.map((operator) => ({ ...operator })),
    sources: sources.map((source) => ({
      ...source,
      description: redactor.text(source.description),
      startOffset: textOf(source.startOffset),
      endOffset: textOf(source.endOffset),
    })),
    sink: { ...sink, description: redactor.text(sink.description) },
  };
}

/** A batch's figures, summed over its sources and its stateful operators. */
export function totalsOf({ sources, stateOperators, eventTime }: BatchProgress) {
  const ofState = (figure: Exclude<keyof (typeof stateOperators)[0], 'operatorName'>) =>
    stateOperators.reduce((sum, operator) => sum + operator[figure], 0);
  const watermark = Date.parse(eventTime.watermark ?? '');
  return {
    inputRows: sources.reduce((sum, { numInputRows }) => sum + numInputRows, 0),
    lateRows: ofState('numRowsDroppedByWatermark'),
    removedRows: ofState('numRowsRemoved'),
    stateRows: ofState('numRowsTotal'),
    stateBytes: ofState('memoryUsedBytes'),
    /** Absent also while it is at 1970, where it waits for the first rows. */
    watermark: watermark > 0 ? watermark : undefined,
  };
}
