import { z } from 'zod';
import type { KubernetesObject, Resource } from '../../common/kubernetes/objects.ts';
import { applicationSpec } from './application-spec.ts';
import { API_VERSION } from './application.ts';
import { condition, time } from './conditions.ts';
import { fields } from './core-schemas.ts';

const historyLimit = z.int().min(0);

export const scheduleSpec = z.object({
  schedule: z
    .string()
    .regex(/^((CRON_)?TZ=\S+ +)?(@[a-z]+|@every +([0-9.]+[hms])+|(\S+ +){4}\S+)$/)
    .describe('Five cron fields, a name such as `@daily`, or an interval such as `@every 1h30m`.'),
  template: applicationSpec.describe('The spec of each run.'),
  ...fields({
    timeZone: z.string().min(1).describe('An IANA name, such as `Europe/Paris`. If unset, UTC.'),
    concurrencyPolicy: z
      .enum(['Allow', 'Forbid', 'Replace'])
      .describe(
        'If a run is due while another is going: start it (`Allow`, the default), hold it until the other ends (`Forbid`), or delete the other first (`Replace`).',
      ),
    suspend: z.boolean().describe('Starts no runs. Those that fall due meanwhile are skipped.'),
    successfulRunHistoryLimit: historyLimit.describe('Completed runs to keep. If unset, 1.'),
    failedRunHistoryLimit: historyLimit.describe('Failed runs to keep. If unset, 1.'),
  }).shape,
});

export const scheduleStatus = fields({
  scheduleState: z.enum(['Scheduled', 'FailedValidation']).describe('Whether the spec is usable.'),
  reason: z.string().describe('Why the spec is not usable, or why a run is late.'),
  conditions: z.array(condition).describe('`Ready`.'),
  observedGeneration: z.int().describe('The generation that this status is about.'),
  observedSchedule: z.string().describe('The schedule and time zone that gave `nextRun`.'),
  nextRun: time.describe('When the next run is due.'),
  lastRun: time.describe('When the last run was started.'),
  lastRunName: z.string().describe('The SparkApplication of the last run.'),
  pastSuccessfulRunNames: z.array(z.string()).describe('Completed runs, newest first.'),
  pastFailedRunNames: z.array(z.string()).describe('Failed runs, newest first.'),
});

export type ScheduleSpec = z.infer<typeof scheduleSpec>;
export type ScheduleStatus = z.infer<typeof scheduleStatus>;

export interface ScheduledSparkApplication extends KubernetesObject {
  spec: ScheduleSpec;
  status?: ScheduleStatus;
}

export const SCHEDULES: Resource<ScheduledSparkApplication> = {
  apiVersion: API_VERSION,
  kind: 'ScheduledSparkApplication',
  plural: 'scheduledsparkapplications',
};
