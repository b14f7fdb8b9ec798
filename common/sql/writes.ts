/** How the driver describes a write to its tasks. */
import type { OutputFolder } from '../files.ts';
import type { KafkaWrite } from '../kafka/tasks.ts';
import type { JdbcWrite } from './jdbc/tasks.ts';
import type { Field } from './types.ts';

export type FileFormatName = 'parquet' | 'orc' | 'csv' | 'json' | 'text' | 'libsvm';

/**
 * Each task gives a `PendingFile` for each file that it wrote. Its query has the columns of
 * `fields`, then those of `partitionBy`, and then with `buckets` each row's bucket.
 */
export interface FileWrite {
  kind: 'files';
  target: OutputFolder;
  format: FileFormatName;
  options: Record<string, string>;
  /** One of the format's own, in lower case, or `none`. */
  codec: string;
  /** Such as `.snappy.parquet`. */
  extension: string;
  fields: Field[];
  partitionBy: Field[];
  /** `sortBy` has positions in `fields`. */
  buckets?: { sortBy: number[] };
  maxRecords?: number;
}

export type WriteTask = FileWrite | JdbcWrite | KafkaWrite;
