/** What the driver needs of a file format. */
import type { FileSplit } from '../../../common/files.ts';
import type { Environment } from '../../../common/sql/environment.ts';
import type { Options } from '../../../common/sql/sources/options.ts';
import type { Field } from '../../../common/sql/types.ts';

export interface FileSource {
  env: Environment;
  options: Options;
  /** Whole files, in order. None is empty. */
  files: FileSplit[];
  /** The user's schema, without the partition columns. */
  schema: Field[] | undefined;
  /** The files, divided among the cluster's cores as for a scan. */
  split(): FileSplit[][];
  /** Asks the format's reader, in one task for each list of files. */
  inspect<Answer>(tasks: FileSplit[][], question?: unknown): Promise<Answer[]>;
}

export interface Content {
  schema: Field[];
  /** Options for the scans, besides the user's. */
  options?: Record<string, string>;
  /** For a columnar format: what a byte of its files holds, by a sample of them. */
  density?: { rows: number; columnBytes: number[] };
}

export interface FileFormat {
  /** Whether DuckDB reads it itself, on as many cores as the task has. */
  isMultiThreaded: boolean;
  isSplittable(url: string, options: Options): boolean;
  /** Checks the options and the schema. It gives nothing if it has no schema and finds none. */
  describe(source: FileSource): Promise<Content | undefined>;
}
