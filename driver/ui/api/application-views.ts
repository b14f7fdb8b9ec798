import type { ApplicationStatus, ApplicationSummary } from '../status/application-status.ts';
import { findingsOfApplication } from '../status/findings.ts';
import { sparkTime } from './spark-time.ts';
import type { ApplicationInfo, EnvironmentInfo, Overview } from './views.ts';

/** `now` is the time up to which an application that has not ended is counted. */
export function applicationView(summary: ApplicationSummary, now: number): ApplicationInfo {
  const { id, name, startTime, endTime, lastUpdated } = summary;
  const attempt = {
    startTime: sparkTime(startTime),
    endTime: sparkTime(endTime ?? -1),
    lastUpdated: sparkTime(lastUpdated),
    duration: Math.max((endTime ?? now) - startTime, 0),
    sparkUser: summary.user,
    completed: endTime !== undefined,
    appSparkVersion: summary.version,
    startTimeEpoch: startTime,
    endTimeEpoch: endTime ?? -1,
    lastUpdatedEpoch: lastUpdated,
    driverLost: summary.isLost,
  };
  return { id, name, attempts: [attempt] };
}

interface ApplicationFilter {
  status: ('COMPLETED' | 'RUNNING')[];
  minDate: number;
  maxDate: number;
  minEndDate: number;
  maxEndDate: number;
}

export function isWantedApplication(
  { startTime, endTime }: ApplicationSummary,
  { status, minDate, maxDate, minEndDate, maxEndDate }: ApplicationFilter,
  now: number,
): boolean {
  const own = endTime === undefined ? 'RUNNING' : 'COMPLETED';
  if (status.length > 0 && !status.includes(own)) return false;
  if (startTime < minDate || startTime > maxDate) return false;
  if (endTime === undefined) return maxEndDate > now;
  return endTime >= minEndDate && endTime <= maxEndDate;
}

export function overview(status: ApplicationStatus, summary: ApplicationSummary): Overview {
  const { now, jobs, stages, executors, executions, streams } = status;
  const { running, succeeded, failed, killed } = status.totals;
  return {
    application: applicationView(summary, now),
    state: status.state,
    now,
    notices: status.notices,
    findings: findingsOfApplication(status),
    jobs: { running: jobs.running.size, ...jobs.counts },
    tasks: { running, succeeded, failed, killed },
    executors: {
      active: executors.active.size,
      removed: executors.removed.size + executors.removed.dropped,
      cores: executors.usage.cores,
    },
    queries: executions.size + executions.dropped,
    streams: streams.size + streams.dropped,
    cachedRdds: status.cachedRdds.all().length,
    dropped: {
      jobs: jobs.byId.dropped,
      stages: stages.dropped,
      queries: executions.dropped,
      streams: streams.dropped,
    },
  };
}

export function environmentView({ environment }: ApplicationStatus): EnvironmentInfo {
  const settings = Object.entries(environment?.settings ?? {});
  return {
    runtime: environment?.runtime ?? {},
    sparkProperties: settings.sort(([a], [b]) => (a < b ? -1 : 1)),
    hadoopProperties: [],
    systemProperties: [],
    metricsProperties: [],
    classpathEntries: [],
  };
}
