/** What a file format gives the scans. */
import type { FileSplit } from '../../../common/files.ts';
import type { SourceFilter } from '../../../common/sql/scans.ts';
import type { Options } from '../../../common/sql/sources/options.ts';
import type { Field } from '../../../common/sql/types.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import type { Kernel } from '../kernel.ts';
import { Stage } from './stage/stage.ts';
import { forEachFile } from './tolerance.ts';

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
  /** Reading may stop once it has given this many rows. */
  limit: number;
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
export async function loadRows(
  read: FileRead,
  rowsOf: (file: FileSplit) => AsyncIterable<ValueRow[]>,
): Promise<string | undefined> {
  const stage = stageFor(read);
  await fillStage(read, stage, rowsOf, (rows, file) => {
    for (const row of rows) stage.addRow(row, file);
  });
  return stage.finish();
}

/** Has `add` stage each part of each file in turn, until there are rows enough. */
export async function fillStage<Part>(
  read: FileRead,
  stage: Stage,
  partsOf: (split: FileSplit) => AsyncIterable<Part>,
  add: (part: Part, file: number) => unknown,
): Promise<void> {
  await forEachFile(read, async (split, position) => {
    if (stage.isFull) return;
    for await (const part of partsOf(split)) {
      await add(part, position);
      if (stage.isFull) return;
      stage.spill();
    }
  });
}

export function stageFor({ kernel, schema, columns, limit }: FileRead): Stage {
  return new Stage(
    kernel,
    columns.map((column) => schema[column]!.type),
    limit,
  );
}
