import { kubernetesSettings } from '../settings/kubernetes.ts';
import type { RawSettings } from '../settings/setting.ts';
import type { Cause, Starting } from './pod-state.ts';

export interface StartDeadline {
  /** Infinite for a pod that may wait for ever. */
  at: number;
  /** What to say of the pod once the deadline has passed. */
  cause: Cause;
}

/**
 * When to give up on a pod that has been wanted since `since`. A wait for room and a slow start
 * have separate limits, since the first is how a busy cluster queues its work.
 */
export function startDeadline(
  { scheduledAt, obstacle }: Omit<Starting, 'phase'>,
  since: number,
  settings: RawSettings,
): StartDeadline {
  const { schedulingTimeout, startTimeout } = kubernetesSettings;
  const setting = scheduledAt === undefined ? schedulingTimeout : startTimeout;
  const limitMs = setting.read(settings) ?? Infinity;
  const { reason, message } = obstacle ?? { reason: 'StartTimeout', message: 'has not started' };
  return {
    at: (scheduledAt ?? since) + limitMs,
    cause: {
      reason,
      message: `${message.replace(/\.$/, '')}. It was given up after ${limitMs / 1000} s (${setting.key})`,
    },
  };
}
