import { messageOf, SparkException } from '../../../common/errors.ts';

/** A streaming query has ended because of its `cause`. */
export class StreamingQueryException extends SparkException {
  override name = 'StreamingQueryException';

  /** @internal */
  constructor(query: string, cause: unknown) {
    super(`The streaming query ${query} has failed: ${messageOf(cause)}`, { cause });
  }
}
