/** What a file format gives the scans. */
import type { FileSplit } from '../../../common/files.ts';
import type { SourceFilter } from '../../../common/sql/scans.ts';
import type { Options } from '../../../common/sql/sources/options.ts';
import { type Field, INT } from '../../../common/sql/types.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import type { Kernel } from '../kernel.ts';
import { tolerating } from './tolerance.ts';

export interface FileRequest {
  kernel: Kernel;
  options: Options;
  files: FileSplit[];
}

export interface FileRead extends FileRequest {
  schema: Field[];
  /** The positions in `schema` that are wanted, each once. There may be none. */
  columns: number[];
  /** They may name columns past `schema`, of which nothing is known. */
  filters: SourceFilter[];
}

export interface FileReader {
  /**
   * SQL for a query of the wanted columns, of exactly their DuckDB types, and then of the position
   * in `files` of each row's file. Nothing, if it is known that there are no rows.
   */
  read(read: FileRead): Promise<string | undefined>;
  inspect?(request: FileRequest, question: unknown): Promise<unknown>;
}

/** Reads a format that is decoded in JavaScript. `rowsOf` gives the wanted columns of one split. */
export function loadRows(
  read: FileRead,
  rowsOf: (file: FileSplit) => AsyncIterable<ValueRow[]>,
): Promise<string> {
  const types = read.columns.map((column) => read.schema[column]!.type);
  async function* batches() {
    for (const [position, file] of read.files.entries()) {
      try {
        for await (const rows of rowsOf(file)) {
          for (const row of rows) row.push(position);
          yield rows;
        }
      } catch (error) {
        tolerating(read, error);
      }
    }
  }
  return read.kernel.load([...types, INT], batches());
}
