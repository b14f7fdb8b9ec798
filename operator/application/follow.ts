/** Decides for an application whose driver pod has been created. */
import { parseReport, REPORT_ANNOTATION } from '../../common/kubernetes/driver-report.ts';
import { timestamp } from '../../common/kubernetes/objects.ts';
import {
  deletion,
  disruptionOf,
  podState,
  type Ending,
  type Starting,
} from '../../common/kubernetes/pod-state.ts';
import { startDeadline } from '../../common/kubernetes/start-deadline.ts';
import type { ApplicationStatus } from '../api/application.ts';
import { settingsOf } from '../pods/settings.ts';
import { about, inState, type Decision, type Observation } from './decision.ts';
import { isOfAttempt } from './launch.ts';

/** A pod that has had a node for this long, and has not started, has its events looked at. */
export const SLOW_START_MS = 5000;

/** How the engine tells of a task or an executor that vanished, as against one that threw. */
const LOSS_OF_A_PROCESS = /OOMKilled|SIGKILL|closed its connection/;

export function follow(observed: Observation, before: ApplicationStatus): Decision {
  const { app, driver, departed } = observed;
  const pod = [driver, departed].find((each) => isOfAttempt(each, before));
  if (!pod) return ended(observed, before, deletion());

  const report = parseReport(pod.metadata.annotations?.[REPORT_ANNOTATION]);
  const { version: _, obstacle, ...reported } = report ?? {};
  const status = { ...before, ...reported };

  const state = podState(pod, pod !== driver);
  if (state.phase === 'ended') return ended(observed, status, state);
  // On a lost node a deleted pod never reports its end.
  const disruption = pod.metadata.deletionTimestamp && disruptionOf(pod);
  if (disruption) return ended(observed, status, disruption);

  if (app.spec.suspend) return { status: inState(status, 'SUSPENDING') };
  if (pod.status?.phase === 'Unknown') {
    const message = "The driver's node has stopped reporting.";
    return { status: inState(status, 'UNKNOWN', { reason: 'NodeLost', message }) };
  }
  if (state.phase === 'starting') return starting(observed, status, state);
  return { status: inState(status, 'RUNNING', obstacle && about('An executor', obstacle)) };
}

function starting(observed: Observation, status: ApplicationStatus, state: Starting): Decision {
  const { app, podWarning, defaults, now } = observed;
  const obstacle = state.obstacle ?? podWarning;
  const since = Date.parse(status.lastSubmissionAttemptTime!);
  const deadline = startDeadline({ ...state, obstacle }, since, settingsOf(app.spec, defaults));
  if (now >= deadline.at) {
    return ended(observed, status, { phase: 'ended', outcome: 'failed', ...deadline.cause });
  }
  // A pod's events do not wake the operator, so it comes back to look for them.
  const unexplained = state.scheduledAt !== undefined && !state.obstacle;
  return {
    status: inState(status, 'SUBMITTED', obstacle && about('The driver', obstacle)),
    wakeAt: Math.min(deadline.at, unexplained ? now + SLOW_START_MS : Infinity),
  };
}

/** Only records. Nothing is deleted until the cause is safely in the status. */
function ended({ now }: Observation, before: ApplicationStatus, ending: Ending): Decision {
  const status: ApplicationStatus = {
    ...withoutExecutors(before),
    terminationTime: timestamp(now),
    driverInfo: { ...before.driverInfo, exitCode: ending.exitCode },
  };
  if (ending.outcome === 'succeeded') return { status: inState(status, 'SUCCEEDING') };

  // The driver may have seen only a broken connection where the cluster saw a memory limit.
  const cause = about('The driver', ending);
  const starved = status.executorFailures?.findLast(({ reason }) => reason === 'OOMKilled');
  if (starved && ending.reason === 'Error' && LOSS_OF_A_PROCESS.test(ending.message)) {
    cause.reason = 'ExecutorOOMKilled';
    const { message } = about(`The executor ${starved.podName}`, starved);
    if (!cause.message.includes(starved.message)) cause.message = `${message} ${cause.message}`;
  }
  const lastFailure = { ...cause, time: timestamp(now) };
  return { status: inState({ ...status, lastFailure }, 'FAILING', cause) };
}

export function withoutExecutors(status: ApplicationStatus): ApplicationStatus {
  const executors = status.executors && { ...status.executors, pending: 0, running: 0 };
  // A driver that fails has no time for a last report.
  const progress = status.progress && {
    jobs: { ...status.progress.jobs, running: 0 },
    tasks: { ...status.progress.tasks, running: 0 },
  };
  return { ...status, executors, progress, executorState: undefined };
}
