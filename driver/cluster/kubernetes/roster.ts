import {
  MAX_LISTED_EXECUTORS,
  MAX_LISTED_FAILURES,
  MAX_MESSAGE_LENGTH,
  type DriverReport,
} from '../../../common/kubernetes/driver-report.ts';
import type { Cause, Ending, PodState } from '../../../common/kubernetes/pod-state.ts';

export interface Executor {
  id: string;
  podName: string;
  state: PodState;
  requestedAt: number;
  /** Settles when the request to create the pod has been answered, either way. */
  created: Promise<void>;
  /** Set once the engine has removed the executor or been told of its end. */
  dismissed: boolean;
  /** Set once something other than this driver has begun to end the pod. */
  disruption?: Ending;
  deadline?: NodeJS.Timeout;
}

/** A refusal that has not recurred for this long no longer holds anything up. */
const REFUSAL_LIFE_MS = 120_000;

function clipped({ reason, message }: Cause): Cause {
  return { reason: reason.slice(0, 128), message: message.slice(0, MAX_MESSAGE_LENGTH) };
}

/** The executor pods that may still exist, and a bounded account of those that went wrong. */
export class Roster {
  /** By pod name. */
  readonly executors = new Map<string, Executor>();
  #failed = 0;
  #failures: DriverReport['executorFailures'] = [];
  #refusal: { cause: Cause; at: number } | undefined;

  recordFailure(podName: string, cause: Cause & { exitCode?: number }): void {
    const failure = { podName, ...clipped(cause), exitCode: cause.exitCode };
    this.#failed++;
    this.#failures = [...this.#failures, failure].slice(-MAX_LISTED_FAILURES);
  }

  /** Notes why the last pod was not created, or with no cause that it was. */
  recordRefusal(cause: Cause | undefined): void {
    this.#refusal = cause && { cause, at: performance.now() };
  }

  summary(): Omit<DriverReport, 'version' | 'progress'> {
    const wanted = [...this.executors.values()].filter(
      ({ dismissed, state }) => !dismissed && state.phase !== 'ended',
    );
    const running = wanted.filter(({ state }) => state.phase === 'running').length;
    const listed = wanted
      .slice(0, MAX_LISTED_EXECUTORS)
      .map(({ podName, state }) => [podName, state.phase === 'running' ? 'RUNNING' : 'PENDING']);

    const obstacles = wanted.map(({ state }) => state.phase === 'starting' && state.obstacle);
    const refusal = this.#refusal;
    const refused = refusal && performance.now() - refusal.at < REFUSAL_LIFE_MS && refusal.cause;
    const obstacle = obstacles.find(Boolean) || refused;
    return {
      executors: { pending: wanted.length - running, running, failed: this.#failed },
      executorState: Object.fromEntries(listed),
      executorFailures: this.#failures,
      obstacle: obstacle ? clipped(obstacle) : undefined,
    };
  }
}
