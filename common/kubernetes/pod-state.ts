/** Reads from a pod what its main container is doing, and why, in words for the user. */
import { MAIN_CONTAINER } from './names.ts';
import type { Pod } from './objects.ts';

/** `reason` is one word for programs. `message` is a phrase whose subject is the pod. */
export interface Cause {
  reason: string;
  message: string;
}

export interface Ending extends Cause {
  phase: 'ended';
  /** `disrupted`: the cluster or a person ended the pod, through no fault of its own. */
  outcome: 'succeeded' | 'failed' | 'disrupted';
  exitCode?: number;
}

export interface Starting {
  phase: 'starting';
  /** When the pod was given a node. */
  scheduledAt?: number;
  /** Unset while the start is taking its ordinary course. */
  obstacle?: Cause;
}

export type PodState = Starting | { phase: 'running' } | Ending;

type ContainerStatus = NonNullable<NonNullable<Pod['status']>['containerStatuses']>[number];

const ORDINARY_WAITS = new Set(['ContainerCreating', 'PodInitializing']);
const SIGNAL_EXIT_CODES = new Set([137, 143]);

/** `gone` says that `pod` is the last that was seen of a pod which no longer exists. */
export function podState(pod: Pod, gone = false): PodState {
  const { phase, containerStatuses, initContainerStatuses = [] } = pod.status ?? {};
  // The main container decides, because an injected sidecar can keep a pod running for ever.
  const main = containerStatuses?.find(({ name }) => name === MAIN_CONTAINER);
  if (main?.state?.terminated) return endingOf(pod, main);
  if (phase === 'Failed') {
    const failed = initContainerStatuses.find(({ state }) => state?.terminated?.exitCode);
    if (failed) return endingOf(pod, failed);
  }
  if (gone || phase === 'Failed') return disruptionOf(pod) ?? deletion();
  if (main?.state?.running) return { phase: 'running' };

  const scheduled = conditionOf(pod, 'PodScheduled');
  const since = scheduled?.lastTransitionTime ?? pod.metadata?.creationTimestamp;
  const scheduledAt = pod.spec?.nodeName && since ? Date.parse(since) : undefined;
  return { phase: 'starting', scheduledAt, obstacle: obstacleOf(pod) };
}

export function deletion(): Ending {
  return { phase: 'ended', outcome: 'disrupted', reason: 'Deleted', message: 'was deleted' };
}

/** Set as soon as something outside the pod has begun to end it. */
export function disruptionOf(pod: Pod): Ending | undefined {
  const target = conditionOf(pod, 'DisruptionTarget');
  const { reason, message } = target?.status === 'True' ? target : (pod.status ?? {});
  if (!reason) return pod.metadata?.deletionTimestamp ? deletion() : undefined;
  return {
    ...deletion(),
    reason,
    message: detailed(`was stopped by the cluster (${reason})`, message),
  };
}

function endingOf(pod: Pod, { name, state }: ContainerStatus): Ending {
  const { exitCode, reason, message = '' } = state!.terminated!;
  const where = name === MAIN_CONTAINER ? '' : ` in its container ${name}`;
  const failure = (why: string, phrase: string): Ending => ({
    phase: 'ended',
    outcome: 'failed',
    exitCode,
    reason: why,
    message: phrase,
  });

  // A container that lost only a child process is marked OOMKilled too, however it ends.
  if (reason === 'OOMKilled' && exitCode !== 0) {
    const { containers = [], initContainers = [] } = pod.spec ?? {};
    const container = [...containers, ...initContainers].find((each) => each.name === name);
    const limit = container?.resources?.limits?.memory;
    const at = limit ? ` at its memory limit of ${limit}` : '';
    const fix = 'raise its memory or memoryOverhead';
    return failure(reason, `was OOMKilled${where}${at} (exit code ${exitCode}); ${fix}`);
  }
  if (exitCode === 0) return { ...failure('Completed', 'exited'), outcome: 'succeeded' };

  const disruption = disruptionOf(pod);
  if (disruption && SIGNAL_EXIT_CODES.has(exitCode)) return { ...disruption, exitCode };
  if (message.includes('JavaScript heap out of memory')) {
    return failure('OutOfMemory', `ran out of JavaScript heap${where}; raise its memory`);
  }
  return failure('Error', detailed(`failed${where} with exit code ${exitCode}`, message));
}

function obstacleOf(pod: Pod): Cause | undefined {
  const scheduled = conditionOf(pod, 'PodScheduled');
  if (scheduled?.status === 'False') {
    const { reason = 'Unschedulable', message } = scheduled;
    return { reason, message: detailed('cannot be scheduled', message) };
  }
  const { initContainerStatuses = [], containerStatuses = [] } = pod.status ?? {};
  for (const { state } of [...initContainerStatuses, ...containerStatuses]) {
    const { reason, message } = state?.waiting ?? {};
    if (reason && !ORDINARY_WAITS.has(reason)) {
      return { reason, message: detailed(`cannot start (${reason})`, message) };
    }
  }
  return undefined;
}

function conditionOf(pod: Pod, type: string) {
  return pod.status?.conditions?.find((condition) => condition.type === type);
}

function detailed(phrase: string, detail: string | undefined): string {
  return detail?.trim() ? `${phrase}: ${detail.trim()}` : phrase;
}

/** Keeps what `podState` reads, which is a fraction of a pod. */
export function trimPod<T extends Pod>(pod: T): T {
  const { nodeName, containers = [], initContainers = [] } = pod.spec ?? {};
  const limitsOnly = (all: typeof containers) =>
    all.map(({ name, resources }) => ({ name, resources: { limits: resources?.limits } }));
  return {
    ...pod,
    spec: {
      nodeName,
      containers: limitsOnly(containers),
      initContainers: limitsOnly(initContainers),
    },
  };
}
