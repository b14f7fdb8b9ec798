import type { Batch } from '../../common/records/batches.ts';

/** Turns one partition's records into the bytes of a file. It does no I/O. */
export interface RecordWriter {
  write(batch: Batch): Iterable<Buffer>;
  end(): Iterable<Buffer>;
  /** For a format whose files must all hold one type: this file's, once it has a record. */
  readonly recordType?: string;
}
