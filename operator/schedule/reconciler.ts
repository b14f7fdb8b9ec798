import { messageOf } from '../../common/errors.ts';
import { CONFLICT, tolerate } from '../../common/kubernetes/api-error.ts';
import { controllerOf } from '../../common/kubernetes/objects.ts';
import { APPLICATIONS, type SparkApplication } from '../api/application.ts';
import type { ScheduledSparkApplication, ScheduleStatus } from '../api/schedule.ts';
import type { Cache } from '../runtime/cache.ts';
import { publish, type Context } from '../runtime/context.ts';
import { normal, warning, type Notice } from '../runtime/event-recorder.ts';
import { decide } from './decide.ts';

/** Observes a schedule, asks `decide`, and carries out the answer. */
export async function reconcileSchedule(
  context: Context,
  schedules: Cache<ScheduledSparkApplication>,
  applications: Cache<SparkApplication>,
  key: string,
): Promise<number | undefined> {
  const { client, defaults } = context;
  const schedule = schedules.get(key);
  if (!schedule || schedule.metadata.deletionTimestamp) return undefined;

  const { uid } = schedule.metadata;
  const runs = applications.values().filter((app) => controllerOf(app)?.uid === uid);
  const observed = { schedule, runs, defaults, now: Date.now() };
  let decision = decide(observed);

  for (const { metadata } of decision.remove ?? []) {
    // In the foreground a run stays until its driver has stopped, so its successor never overlaps.
    const preconditions = { uid: metadata.uid };
    await client.delete(APPLICATIONS, metadata, { preconditions, propagationPolicy: 'Foreground' });
  }
  if (decision.start) {
    try {
      const run = await client.create(APPLICATIONS, decision.start).catch(tolerate(CONFLICT));
      if (run) applications.remember(run);
    } catch (error) {
      decision = decide({ ...observed, refusal: messageOf(error) });
    }
  }

  const { status, wakeAt } = decision;
  await publish(context, schedules, schedule, status, noticesFor(schedule.status ?? {}, status));
  return wakeAt;
}

function noticesFor(
  before: ScheduleStatus,
  { lastRunName, reason, scheduleState }: ScheduleStatus,
) {
  const notices: Notice[] = [];
  if (lastRunName !== before.lastRunName) {
    notices.push(normal('RunStarted', `Created the SparkApplication ${lastRunName}.`));
  }
  if (reason && reason !== before.reason) {
    notices.push(warning(scheduleState === 'Scheduled' ? 'RunDelayed' : 'InvalidSpec', reason));
  }
  return notices;
}
