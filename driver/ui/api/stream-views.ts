import type { ApplicationStatus } from '../status/application-status.ts';
import { findingsOfStream } from '../status/stream-findings.ts';
import type { StreamRun } from '../status/stream-run.ts';
import type { StreamData, StreamDetails } from './stream-data.ts';

function streamStatus({ end }: StreamRun, { state }: ApplicationStatus): StreamData['status'] {
  if (end) return end.failure ? 'FAILED' : 'STOPPED';
  return state === 'ended' || state === 'lost' ? 'UNKNOWN' : 'RUNNING';
}

export function streamView(run: StreamRun, application: ApplicationStatus): StreamData {
  const { id, runId, name, time, triggerInterval } = run.start;
  const status = streamStatus(run, application);
  return {
    id,
    runId,
    name,
    status,
    startTime: time,
    duration: Math.max((run.end?.time ?? application.now) - time, 0),
    triggerInterval,
    total: run.points.total,
    lastProgress: run.lastProgress,
    failure: run.end?.failure,
    findings: findingsOfStream(run, status === 'RUNNING' ? application.now : undefined),
  };
}

export function streamDetails(
  run: StreamRun,
  status: ApplicationStatus,
  isRecent: boolean,
): StreamDetails {
  const batches = run.batches.toReversed().map((batch) => {
    const execution = status.executions.get(batch.executionId ?? -1);
    const jobIds = execution?.jobs.map(({ start }) => start.jobId) ?? [];
    return {
      ...batch,
      executionId: execution?.start.executionId,
      jobIds: jobIds.filter((jobId) => status.jobs.byId.has(jobId)),
    };
  });
  return {
    ...streamView(run, status),
    points: isRecent ? run.points.recent : run.points.all,
    batches,
  };
}
