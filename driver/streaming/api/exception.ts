import { messageOf, SparkException } from '../../../common/errors.ts';

/** A streaming query has ended because of its `cause`. */
export class StreamingQueryException extends SparkException {
  override name = 'StreamingQueryException';

  /** @internal */
  constructor(query: string, cause: unknown) {
    super(`The streaming query ${query} has failed: ${messageOf(cause)}`, { cause });
    if (unseen.size === 0) process.on('beforeExit', failProgram);
    unseen.add(this);
  }
}

const unseen = new Set<StreamingQueryException>();

/** A program that has only started a query must not pass for a success when that fails. */
function failProgram(): void {
  process.exitCode ||= 1;
}

export function markSeen(failure: StreamingQueryException): void {
  if (unseen.delete(failure) && unseen.size === 0) process.off('beforeExit', failProgram);
}
