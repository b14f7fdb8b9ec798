/** What the driver and the executors both know of a checkpoint's files. */
import { PermanentError } from '../errors.ts';

/** Of every file in a checkpoint. */
export const CHECKPOINT_FORMAT = 1;

/** The name of a file of state starts with its batch. */
export const batchOfFile = (name: string) => parseInt(name, 10);

export function damagedCheckpoint(url: string, problem: string): PermanentError {
  return new PermanentError(
    `The checkpoint is damaged: ${url} ${problem}. Restore that file, or start again with a new checkpointLocation.`,
  );
}

export function checkFormat(url: string, format: number): void {
  if (format <= CHECKPOINT_FORMAT) return;
  throw new PermanentError(
    `The checkpoint file ${url} has format ${format}, but this Kindling reads format ${CHECKPOINT_FORMAT}. Upgrade Kindling.`,
  );
}
