import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';

/** Waits for some seconds, or until the signal aborts. */
export async function pause(seconds: number, signal: AbortSignal): Promise<void> {
  await delay(seconds * 1000, undefined, { signal }).catch(() => {});
}

export async function whenAborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}

/** The kubelet's wait, in seconds, after the given number of earlier waits. */
export function backOff(waits: number): number {
  return Math.min(10 * 2 ** waits, 300);
}

/**
 * Runs `work` one call at a time. Calls made while it runs share a single further run, so that each
 * call resolves after a run that started later than it did. Errors are logged.
 */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let last = Promise.resolve();
  let queued = false;
  return () => {
    if (queued) return last;
    queued = true;
    last = last
      .then(() => {
        queued = false;
        return work();
      })
      .catch(console.error);
    return last;
  };
}
