/** The events of Spark's `StreamingQueryListener`. */
import type { BatchProgress, EventOf } from '../events.ts';
import { failureText } from './encode-tasks.ts';
import { STREAM_EVENTS } from './format.ts';

type StreamEvent =
  EventOf<'streamStart'> | EventOf<'streamProgress'> | EventOf<'streamIdle'> | EventOf<'streamEnd'>;

/** Spark's pages expect its maps to be there, even if they are empty. */
function progressJson(progress: BatchProgress) {
  return {
    ...progress,
    stateOperators: progress.stateOperators.map((operator) => ({ ...operator, customMetrics: {} })),
    sources: progress.sources.map((source) => ({ ...source, metrics: {} })),
    sink: { ...progress.sink, metrics: {} },
    observedMetrics: {},
  };
}

export function streamJson(event: StreamEvent): object {
  const { time } = event;
  if (event.type === 'streamProgress') {
    return {
      Event: STREAM_EVENTS.progress,
      progress: progressJson(event.progress),
      Kindling: { time },
    };
  }
  const { id, runId } = event;
  const timestamp = new Date(time).toISOString();
  switch (event.type) {
    case 'streamStart': {
      const { name, triggerInterval } = event;
      return {
        Event: STREAM_EVENTS.start,
        id,
        runId,
        name,
        timestamp,
        jobTags: [],
        Kindling: { triggerInterval },
      };
    }
    case 'streamIdle':
      return { Event: STREAM_EVENTS.idle, id, runId, timestamp };
    case 'streamEnd': {
      const { failure } = event;
      const exception = failure ? failureText(failure) : null;
      return {
        Event: STREAM_EVENTS.end,
        id,
        runId,
        exception,
        errorClassOnException: null,
        Kindling: { time, failure },
      };
    }
  }
}
