/** What a ScheduledSparkApplication does next, as a pure function of what was observed. */
import { messageOf } from '../../common/errors.ts';
import { fitName, LABELS } from '../../common/kubernetes/names.ts';
import { ownedBy, timestamp, type Stored } from '../../common/kubernetes/objects.ts';
import { isFinal, stateOf, type SparkApplication } from '../api/application.ts';
import { conditionsFor } from '../api/conditions.ts';
import type { JobDefaults } from '../api/job-defaults.ts';
import {
  SCHEDULES,
  scheduleSpec,
  type ScheduledSparkApplication,
  type ScheduleStatus,
} from '../api/schedule.ts';
import { problemWith, schemaProblem } from '../pods/validation.ts';
import { nextRunAfter } from './timetable.ts';

type Run = Stored<SparkApplication>;

export interface Observation {
  schedule: Stored<ScheduledSparkApplication>;
  /** The applications that the schedule owns. */
  runs: Run[];
  /** Why the run that is due could not be created just now. */
  refusal?: string;
  defaults: JobDefaults;
  now: number;
}

export interface Decision {
  status: ScheduleStatus;
  start?: SparkApplication;
  remove?: Run[];
  wakeAt?: number;
}

const RECHECK_MS = 10_000;

export function decide(observed: Observation): Decision {
  const { schedule, now } = observed;
  const problem = problemOf(observed);
  const { lastRun, lastRunName } = schedule.status ?? {};
  const decision: Decision = problem ? { status: { reason: problem } } : advance(observed);
  const history = historyOf(observed);

  const scheduleState = problem ? 'FailedValidation' : 'Scheduled';
  const observedGeneration = schedule.metadata.generation;
  const conditions = conditionsFor(
    { Ready: !problem },
    { reason: scheduleState, message: '', observedGeneration },
    schedule.status?.conditions,
    now,
  );
  const fixed = { scheduleState, observedGeneration, conditions } as const;
  return {
    ...decision,
    status: { lastRun, lastRunName, ...decision.status, ...history.names, ...fixed },
    remove: [...(decision.remove ?? []), ...history.surplus].filter(
      ({ metadata }) => !metadata.deletionTimestamp,
    ),
  };
}

/** Asked every time, so that a correction always takes effect. */
function problemOf({ schedule: { spec }, defaults, now }: Observation): string | undefined {
  const problem = schemaProblem(scheduleSpec, spec) ?? problemWith(spec.template, defaults);
  if (problem) return problem;
  try {
    nextRunAfter(now, spec);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** A run is named after the time it was due, so starting it twice makes it once. */
function dueRunName({ metadata, status }: Stored<ScheduledSparkApplication>): string | undefined {
  return status?.nextRun && fitName(metadata.name, `-${Date.parse(status.nextRun) / 1000}`);
}

function advance({ schedule, runs, refusal, now }: Observation): Decision {
  const { spec, status = {} } = schedule;
  if (spec.suspend) return { status: {} };

  const observedSchedule = [spec.schedule, spec.timeZone].join(' ').trim();
  const dueAt = (time: number): Decision => ({
    status: { observedSchedule, nextRun: timestamp(time) },
    wakeAt: time,
  });
  const name = dueRunName(schedule);
  if (!name || status.observedSchedule !== observedSchedule) return dueAt(nextRunAfter(now, spec));
  const due = Date.parse(status.nextRun!);
  if (now < due) return dueAt(due);

  const late = (reason: string): Decision => ({
    status: { ...dueAt(due).status, reason },
    wakeAt: now + RECHECK_MS,
  });
  if (refusal) return late(`The run ${name} could not be created: ${refusal}`);

  const started = runs.some(({ metadata }) => metadata.name === name);
  const active = runs.filter((run) => !isFinal(stateOf(run.status)));
  const { concurrencyPolicy = 'Allow' } = spec;
  if (!started && active[0] && concurrencyPolicy !== 'Allow') {
    const remove = concurrencyPolicy === 'Replace' ? active : [];
    return { ...late(`The run ${name} waits for ${active[0].metadata.name} to end.`), remove };
  }

  // However many times were missed, one run makes up for them.
  const following = nextRunAfter(due, spec);
  const next = dueAt(following > now ? following : nextRunAfter(now, spec));
  return {
    ...next,
    status: { ...next.status, lastRun: timestamp(now), lastRunName: name },
    start: started ? undefined : runOf(schedule, name),
  };
}

function runOf(schedule: Stored<ScheduledSparkApplication>, name: string): SparkApplication {
  const { metadata, spec } = schedule;
  return {
    metadata: {
      name,
      namespace: metadata.namespace,
      labels: { ...metadata.labels, [LABELS.scheduleName]: fitName(metadata.name) },
      ownerReferences: [ownedBy(SCHEDULES, schedule)],
    },
    spec: spec.template,
  };
}

function historyOf({ schedule, runs }: Observation) {
  const { successfulRunHistoryLimit = 1, failedRunHistoryLimit = 1 } = schedule.spec;
  // Until the status tells of a run, that run is the only proof that it was started.
  const recorded = runs.filter(({ metadata }) => metadata.name !== dueRunName(schedule));
  const newestFirst = recorded.toSorted((a, b) => (a.metadata.name < b.metadata.name ? 1 : -1));
  const completed = newestFirst.filter((run) => stateOf(run.status) === 'COMPLETED');
  const failed = newestFirst.filter((run) => stateOf(run.status) === 'FAILED');
  const namesOf = (kept: Run[]) => kept.map(({ metadata }) => metadata.name);
  return {
    names: {
      pastSuccessfulRunNames: namesOf(completed.slice(0, successfulRunHistoryLimit)),
      pastFailedRunNames: namesOf(failed.slice(0, failedRunHistoryLimit)),
    },
    surplus: [
      ...completed.slice(successfulRunHistoryLimit),
      ...failed.slice(failedRunHistoryLimit),
    ],
  };
}
