/** How the driver describes the reading of a source to tasks. Everything here is plain data. */
import type { FileSplit } from '../files.ts';
import type { KafkaScan } from '../kafka/tasks.ts';
import type { JdbcInspection, JdbcScan } from './jdbc/tasks.ts';
import type { Field, SqlType } from './types.ts';
import type { Value } from './values.ts';

/** A condition on columns of the schema, with values of their types. The engine checks it again. */
export type SourceFilter =
  | { kind: '=' | '<' | '<=' | '>' | '>='; column: number; value: Value }
  | { kind: 'in'; column: number; values: Value[] }
  | { kind: 'isNull' | 'isNotNull'; column: number }
  | { kind: 'startsWith'; column: number; value: string }
  | { kind: 'and' | 'or'; operands: SourceFilter[] }
  | { kind: 'not'; operand: SourceFilter };

export interface ScanFile extends FileSplit {
  /** The file's value for each of the scan's constant columns, in their order. */
  constants: Value[];
}

export interface FileScan {
  kind: 'files';
  format: string;
  options: Record<string, string>;
  /** The columns that the files hold, which leaves out those of their folders. */
  schema: Field[];
  /** Positions in `schema`. A constant is the same throughout a file, as its name or its partition is. */
  columns: (number | 'constant')[];
  /** They may name columns past `schema`, of which a file's content says nothing. */
  filters: SourceFilter[];
  /** Rows after this many are not wanted. */
  limit?: number;
  files: ScanFile[];
}

/** What one task reads of a table. */
export type ScanTask = FileScan | JdbcScan | KafkaScan;

export interface FileInspection {
  kind: 'files';
  format: string;
  options: Record<string, string>;
  files: FileSplit[];
  /** For a format that has several questions. */
  question?: unknown;
}

/** A question about a source, such as its schema, that only a task can answer. */
export type Inspection = FileInspection | JdbcInspection;

/** What the inspection of a columnar format learns from one file's footer. */
export interface FooterSummary {
  url: string;
  schema: Field[];
  rows: number;
  /** The stored size of each column of `schema`. */
  columnBytes: number[];
}

/** What the inspection of CSV files learns. Its question is whether to infer types. */
export interface CsvSummary {
  /** The first records of the first file that has any. */
  sample?: { url: string; lines: string[]; records: (string | null)[][] };
  types: SqlType[];
  /** For a column of strings, the first value that made it one. */
  culprits: (string | undefined)[];
}
