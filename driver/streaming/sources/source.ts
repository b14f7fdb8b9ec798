/** What a streaming query needs of its input. */
import type { Field } from '../../../common/sql/types.ts';
import type { QuerySession } from '../../sql/execution/session.ts';
import type { Origin, Projected } from '../../sql/plan/plan.ts';

/** A position in a stream. It is stored in the checkpoint as JSON, so its form is a stored format. */
export type Offset = number | string | Offset[] | { [name: string]: Offset };

/** What `readStream` was told. */
export interface StreamSpec {
  format: string;
  path: string | undefined;
  options: Record<string, string>;
  schema: Field[] | undefined;
}

/** A stream that no query has opened yet. Each query that reads it opens it for itself. */
export interface Stream {
  /** Its format. A checkpoint is refused to a query whose streams have other formats. */
  format: string;
  /** For plans and progress reports. It holds no secret. */
  description: string;
  fields: Field[];
  /** Whether its batches are tables that know `input_file_name()`. */
  hasFiles?: boolean;
  /** Checks what it has stored in the checkpoint, and changes nothing there. */
  open(context: SourceContext): Promise<Source>;
}

export interface SourceContext {
  session: QuerySession;
  /** A folder of the checkpoint that is this source's own. */
  folder: string;
  /** Where the checkpoint's latest batch ends, if it has one. */
  latest: Offset | undefined;
}

/** One query's use of a stream. It gets one call at a time. */
export interface Source {
  /** Where the batch after `last` should end, or nothing if no rows have come since. */
  next(last: Offset | undefined): Promise<Offset | undefined>;
  /** The rows after `start` and up to `end`, which must be the same whenever it is asked. */
  read(start: Offset | undefined, end: Offset): Promise<SourceBatch>;
  /** For `Trigger.AvailableNow`: from now on, `next` goes no further than what has come so far. */
  freeze(): Promise<void>;
  /** For `Trigger.Once`: from now on, `next` ignores any limit on the size of a batch. */
  unlimit?(): void;
  /** The rows up to `end` will not be asked for again. */
  commit?(end: Offset): Promise<void>;
  /** For a source that is told of new rows: has `wake` called for them, which spares a poll's wait. */
  onRows?(wake: () => void): void;
  close?(): Promise<void>;
}

export interface SourceBatch {
  /** Its columns are the stream's fields. */
  origin: Origin | Projected;
  /** Without it, the tasks count them. */
  rows?: number;
}
