/** The figures of a streaming query over time, in bounded memory. */
import type { BatchProgress } from '../../events/events.ts';
import { totalsOf } from '../../events/streams.ts';
import type { StreamPoint } from '../api/stream-data.ts';

const MOST_POINTS = 300;
const RECENT_STEP_MS = 1000;

/** `previous` is the batch before, in the same run. */
export function pointOf(progress: BatchProgress, previous: StreamPoint | undefined): StreamPoint {
  const { watermark, ...totals } = totalsOf(progress);
  const time = Date.parse(progress.timestamp);
  const spent = (...phases: string[]) =>
    phases.reduce((sum, phase) => sum + (progress.durationMs[phase] ?? 0), 0);
  return {
    time,
    firstBatchId: progress.batchId,
    batches: 1,
    ...totals,
    arrivedRows: previous ? totals.inputRows : 0,
    arrivalTime: previous ? Math.max(time - previous.time, 0) : 0,
    duration: progress.batchDuration,
    phases: {
      sources: spent('latestOffset', 'getBatch'),
      planning: spent('queryPlanning'),
      running: spent('addBatch'),
      checkpoint: spent('walCommit', 'commitOffsets'),
    },
    watermarkLag: watermark && time - watermark,
  };
}

export function joined(earlier: StreamPoint, later: StreamPoint): StreamPoint {
  return {
    ...later,
    time: earlier.time,
    firstBatchId: earlier.firstBatchId,
    batches: earlier.batches + later.batches,
    inputRows: earlier.inputRows + later.inputRows,
    arrivedRows: earlier.arrivedRows + later.arrivedRows,
    arrivalTime: earlier.arrivalTime + later.arrivalTime,
    duration: earlier.duration + later.duration,
    phases: {
      sources: earlier.phases.sources + later.phases.sources,
      planning: earlier.phases.planning + later.phases.planning,
      running: earlier.phases.running + later.phases.running,
      checkpoint: earlier.phases.checkpoint + later.phases.checkpoint,
    },
    lateRows: earlier.lateRows + later.lateRows,
    removedRows: earlier.removedRows + later.removedRows,
  };
}

/** Batches that start in one step of time share a point. */
function append(points: StreamPoint[], point: StreamPoint, step: number): void {
  const last = points.at(-1);
  const isInStep = last && Math.floor(point.time / step) <= Math.floor(last.time / step);
  if (isInStep) points[points.length - 1] = joined(last, point);
  else points.push(point);
}

export class StreamPoints {
  /** The latest seconds in which a batch started. */
  readonly recent: StreamPoint[] = [];
  /** The whole run. Its step doubles whenever the points become too many. */
  readonly all: StreamPoint[] = [];
  total: StreamPoint | undefined;
  #step = 1;

  add(point: StreamPoint): void {
    this.total = this.total ? joined(this.total, point) : point;
    append(this.recent, point, RECENT_STEP_MS);
    if (this.recent.length > MOST_POINTS) this.recent.shift();
    append(this.all, point, this.#step);
    while (this.all.length > MOST_POINTS) {
      this.#step *= 2;
      for (const each of this.all.splice(0)) append(this.all, each, this.#step);
    }
  }
}
