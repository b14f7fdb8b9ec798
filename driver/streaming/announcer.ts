import { failureOf } from '../events/failures.ts';
import { batchProgressOf } from '../events/streams.ts';
import type { Engine } from '../jobs/engine.ts';
import { describeCall } from '../rdd/lineage/call.ts';
import type { StreamingQueryListener } from './api/progress.ts';
import type { StreamingQuery } from './api/query.ts';
import type { Execution } from './execution.ts';
import type { StartRequest } from './start.ts';

/** Tells both the user's listeners and the application's events. */
export function listenerOf(
  { spark: { streams }, trigger, call }: StartRequest,
  { events, redactor }: Engine,
  run: () => { execution: Execution; handle: StreamingQuery },
): Required<StreamingQueryListener> {
  return {
    onQueryStarted(event) {
      const { id, runId } = event;
      const name = event.name && redactor.text(event.name);
      events.post({
        type: 'streamStart',
        time: Date.now(),
        id,
        runId,
        name,
        triggerInterval: trigger.interval,
      });
      streams.tell('onQueryStarted', event);
    },
    onQueryProgress(event) {
      const progress = batchProgressOf(event.progress, redactor);
      events.post({ type: 'streamProgress', time: Date.now(), progress });
      streams.tell('onQueryProgress', event);
    },
    onQueryIdle(event) {
      events.post({ type: 'streamIdle', time: Date.now(), id: event.id, runId: event.runId });
      streams.tell('onQueryIdle', event);
    },
    onQueryTerminated(event) {
      const { id, runId } = event;
      // Not the handle's, which would count as the program having seen it.
      const exception = run().execution.failure;
      const failure = exception
        ? failureOf(exception.cause, describeCall(call), redactor)
        : undefined;
      events.post({ type: 'streamEnd', time: Date.now(), id, runId, failure });
      streams.tell('onQueryTerminated', event);
      streams.remove(run().handle, event.exception !== null);
    },
  };
}
