import type { BatchProgress, EventOf } from '../../events/events.ts';
import type { StreamBatch } from '../api/stream-data.ts';
import { pointOf, StreamPoints } from './stream-points.ts';

const MOST_BATCHES = 100;

/** One run of a streaming query. */
export class StreamRun {
  readonly start: EventOf<'streamStart'>;
  readonly points = new StreamPoints();
  /** The latest, oldest first. */
  readonly batches: Omit<StreamBatch, 'jobIds'>[] = [];
  end: EventOf<'streamEnd'> | undefined;
  lastProgress: BatchProgress | undefined;
  /** When it last ended a batch, or found no rows. */
  lastActive: number;
  /** It has found no rows since its last batch. */
  isIdle = false;
  /** That of the batch which is running. */
  #executionId: number | undefined;

  constructor(start: EventOf<'streamStart'>) {
    this.start = start;
    this.lastActive = start.time;
  }

  startExecution(executionId: number): void {
    this.#executionId ??= executionId;
  }

  endBatch({ time, progress }: EventOf<'streamProgress'>): void {
    const point = pointOf(progress, this.batches.at(-1));
    const { numOutputRows } = progress.sink;
    const outputRows = numOutputRows < 0 ? undefined : numOutputRows;
    this.points.add(point);
    this.batches.push({ ...point, outputRows, executionId: this.#executionId });
    if (this.batches.length > MOST_BATCHES) this.batches.shift();
    this.#executionId = undefined;
    this.lastProgress = progress;
    this.lastActive = time;
    this.isIdle = false;
  }

  idle(time: number): void {
    this.lastActive = time;
    this.isIdle = true;
  }
}
