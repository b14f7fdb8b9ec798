import type { Connection } from '@duckdb/node-bindings';
import type { Environment } from '../../common/sql/environment.ts';
import type { SqlType } from '../../common/sql/types.ts';
import type { Value, ValueRow } from '../../common/sql/values.ts';
import type { Storage } from '../../common/storage/storage.ts';
import type { Stream } from '../pipeline/streams.ts';
import type { Workspace } from '../workspace.ts';

/**
 * One task's connection to DuckDB. It runs one statement at a time: read a result to its end, or
 * leave its loop, before the next call.
 */
export interface Kernel {
  readonly connection: Connection;
  readonly storage: Storage;
  readonly env: Environment;
  readonly cores: number;
  readonly partition: number;
  readonly attemptId: number;
  readonly workspace: Workspace;

  /** Gives the number of rows that a `COPY` or an `INSERT` wrote. */
  run(sql: string): Promise<number>;
  /** Streams a query whose columns are of exactly the types `duckType(types)`. Further columns are ignored. */
  batches(sql: string, types: SqlType[]): AsyncIterable<ValueRow[]>;
  /** Stores rows, on disk if need be, and gives a `SELECT` of them in order, as `c0`, `c1`… */
  load(types: SqlType[], batches: Stream<ValueRow[]>): Promise<string>;
  /** Names a function for this task's SQL. It is also called for nulls, and takes at least one argument. */
  register(parameters: SqlType[], returns: SqlType, compute: (...args: never[]) => Value): string;
  /** If a statement fails in a way that an input may explain, `check` is called, and may throw why. */
  suspect(check: () => Promise<void>): void;
  /** A new path for a file or a folder, which is removed when the task ends. */
  scratchPath(): string;
}
