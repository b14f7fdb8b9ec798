/** What `decide` is given and what it returns, and the steps that its parts share. */
import type { Refusal } from '../../common/kubernetes/api-error.ts';
import { shortHash } from '../../common/kubernetes/names.ts';
import { timestamp, type Pod, type Stored } from '../../common/kubernetes/objects.ts';
import type { Cause } from '../../common/kubernetes/pod-state.ts';
import type { ApplicationState, ApplicationStatus, SparkApplication } from '../api/application.ts';
import type { JobDefaults } from '../api/job-defaults.ts';

export interface Observation {
  app: Stored<SparkApplication>;
  /** The pod that has the driver's name, if an application of this name made it. */
  driver?: Stored<Pod>;
  /** The last state of a driver that has just been deleted. */
  departed?: Stored<Pod>;
  /** The kubelet's latest complaint about a driver that is slow to start. */
  podWarning?: Cause;
  /** The API server's answer, if a submission has just been refused. */
  refusal?: Refusal;
  defaults: JobDefaults;
  now: number;
}

/** Every action may be repeated, because a crash can come before the status is written. */
export type Action =
  | { kind: 'submit'; submissionId: string }
  | { kind: 'deleteDriver'; pod: Stored<Pod> }
  /** Removes what an attempt leaves behind, except its driver's pod, which holds the log. */
  | { kind: 'release'; submissionId: string }
  | { kind: 'expire' };

export interface Decision {
  status: ApplicationStatus;
  /** To be done before the status is written. */
  actions?: Action[];
  /** When to look again if nothing changes. */
  wakeAt?: number;
}

const MAX_MESSAGE_LENGTH = 4096;

export function inState(
  status: ApplicationStatus,
  state: ApplicationState,
  cause?: Cause,
): ApplicationStatus {
  const errorMessage = cause?.message.slice(0, MAX_MESSAGE_LENGTH);
  return { ...status, applicationState: { state, reason: cause?.reason, errorMessage } };
}

export function causeIn({ applicationState }: ApplicationStatus): Cause | undefined {
  const { reason, errorMessage: message = '' } = applicationState ?? {};
  return reason === undefined ? undefined : { reason, message };
}

/** A pod's phrase as a sentence. */
export function about(subject: string, { reason, message }: Cause): Cause {
  return { reason, message: `${subject} ${message}${/\n|\.$/.test(message) ? '' : '.'}` };
}

/** Ids are derived, not drawn, so that an operator which takes over arrives at the same one. */
export function nextSubmissionId({ app }: Observation, status: ApplicationStatus): string {
  return shortHash([app.metadata.uid, status.specHash, status.submissionID].join(), 12);
}

/** Ends the current attempt's record, and names the attempt that follows it. */
export function awaitingAttempt(
  observed: Observation,
  status: ApplicationStatus,
  dueAt?: number,
): ApplicationStatus {
  return {
    ...status,
    submissionID: nextSubmissionId(observed, status),
    submissionAttempts: 0,
    nextSubmissionTime: dueAt === undefined ? undefined : timestamp(dueAt),
  };
}

const DEFAULT_RETRY_SECONDS = 5;
const LONGEST_BACK_OFF_SECONDS = 300;

/** As in Kubeflow, the pause grows by the interval with each attempt. */
export function retryTime(now: number, attempts: number, interval = DEFAULT_RETRY_SECONDS): number {
  const seconds = Math.min(interval * attempts, Math.max(interval, LONGEST_BACK_OFF_SECONDS));
  return (Math.ceil(now / 1000) + seconds) * 1000;
}

export function deleting(driver: Stored<Pod> | undefined): Action[] {
  return driver && !driver.metadata.deletionTimestamp
    ? [{ kind: 'deleteDriver', pod: driver }]
    : [];
}

export function releasing({ submissionID }: ApplicationStatus): Action[] {
  return submissionID ? [{ kind: 'release', submissionId: submissionID }] : [];
}
