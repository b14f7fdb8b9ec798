/** What the planner needs of a data source. */
import type { ScanTask } from '../../../common/sql/scans.ts';
import type { Field } from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';

/** Stands among a scan's columns for the text of `input_file_name()`. */
export const FILE_NAME_COLUMN = -1;

/** A condition on columns of the schema, with values of their types. The engine checks it again. */
export type SourceFilter =
  | { kind: '=' | '<' | '<=' | '>' | '>='; column: number; value: Value }
  | { kind: 'in'; column: number; values: Value[] }
  | { kind: 'isNull' | 'isNotNull'; column: number }
  | { kind: 'startsWith'; column: number; value: string }
  | { kind: 'and' | 'or'; operands: SourceFilter[] }
  | { kind: 'not'; operand: SourceFilter };

export interface ScanRequest {
  /** Positions in the schema, in the order wanted. With none, only the number of rows matters. */
  columns: number[];
  /** All of them hold for every row that is wanted. */
  filters: SourceFilter[];
}

export interface Scan {
  /** About how many bytes the wanted columns take in storage, after pruning. */
  bytes: number;
  rows?: number;
  /** Whether one task can read it on many cores. */
  isMultiThreaded: boolean;
  /** All of it as one task, unless the user has asked for certain partitions. */
  whole(): ScanTask | undefined;
  /** Tasks for a cluster with this many cores, in the order of the rows. */
  split(cores: number): ScanTask[];
}

export interface Table {
  /** For plans, such as `parquet [s3://bucket/sales]`. It holds no secret. */
  description: string;
  schema: Field[];
  scan(request: ScanRequest): Scan;
}
