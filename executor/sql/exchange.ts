/** Divides a query's rows among the partitions of an exchange. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Batch } from '../../common/records/batches.ts';
import type { FragmentOutput } from '../../common/sql/fragment.ts';
import { INT, type SqlType } from '../../common/sql/types.ts';
import { columnNames } from './columns.ts';
import { internalError, isOutOfMemory } from './failures.ts';
import { copyRows, cutFile, GROUP_ROWS, writeFile } from './pieces.ts';
import type { TaskKernel } from './task-kernel.ts';

type Exchange = Extract<FragmentOutput, { kind: 'exchange' }>;

/** Files of rows, each with its partition. */
interface Written {
  rows: number;
  files: [partition: number, path: string][];
}

/** The column that names each row's partition. */
export const TARGET = 'target';

/** DuckDB keeps no more files open than this. */
const MOST_SCATTERED_PARTITIONS = 100;

/** The open row groups of all partitions together. */
const SCATTERED_ROWS = 400_000;

/** With more, one sort costs less than passing over all rows for each partition. */
const MOST_UNSORTED_PARTITIONS = 4;

/** Gives `[partition, piece]` pairs. */
export async function* exchangeRows(
  kernel: TaskKernel,
  query: () => string,
  types: SqlType[],
  exchange: Exchange,
): AsyncGenerator<Batch> {
  const { rows, files } = await write(kernel, query, types, exchange);
  kernel.workspace.rowsOut = rows;
  const bytes = new Array<number>(exchange.partitions).fill(0);
  for (const [partition, path] of files) {
    if (!(partition in bytes)) {
      throw internalError(`A row belongs to partition ${partition} of ${bytes.length}.`, query());
    }
    for (const piece of cutFile({ path, rows })) {
      bytes[partition]! += piece.length;
      yield [[partition, piece]];
    }
  }
  if (rows > 0) exchange.sizes.add({ rows, bytes });
}

async function write(
  kernel: TaskKernel,
  query: () => string,
  types: SqlType[],
  { partitions, keepsOrder }: Exchange,
): Promise<Written> {
  if (partitions === 1) {
    const { path, rows } = await writeFile(kernel, query);
    return { rows, files: [[0, path]] };
  }
  if (!keepsOrder && partitions <= MOST_SCATTERED_PARTITIONS) {
    try {
      return await scatter(kernel, query(), partitions);
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
    }
  }
  return copyInTurn(kernel, query(), types, partitions);
}

/** Writes all partitions in one pass. It is twice as fast, but reorders rows even on one thread. */
async function scatter(kernel: TaskKernel, sql: string, partitions: number): Promise<Written> {
  const root = kernel.scratchPath();
  const groupRows = Math.min(GROUP_ROWS.usual, Math.floor(SCATTERED_ROWS / partitions));
  const rows = await copyRows(kernel, sql, root, groupRows, `PARTITION_BY (${TARGET})`);
  const files: Written['files'] = [];
  for (const folder of existsSync(root) ? readdirSync(root) : []) {
    const partition = Number(folder.slice(`${TARGET}=`.length));
    for (const name of readdirSync(join(root, folder))) {
      files.push([partition, join(root, folder, name)]);
    }
  }
  return { rows, files: files.sort(([a], [b]) => a - b) };
}

/** Stores the rows, and copies them out a partition at a time. */
async function copyInTurn(
  kernel: TaskKernel,
  sql: string,
  types: SqlType[],
  partitions: number,
): Promise<Written> {
  const stablySorted = `FROM (${sql}) ORDER BY (CAST(${TARGET} AS BIGINT) << 40) + row_number() OVER ()`;
  const table = await kernel.store(partitions > MOST_UNSORTED_PARTITIONS ? stablySorted : sql);
  const targets: number[] = [];
  const present = `SELECT DISTINCT ${TARGET} FROM ${table} ORDER BY ${TARGET}`;
  for await (const batch of kernel.batches(present, [INT])) {
    targets.push(...batch.map(([target]) => target as number));
  }
  const written: Written = { rows: 0, files: [] };
  const columns = columnNames(types).join(', ');
  for (const target of targets) {
    const rowsOfTarget = `SELECT ${columns} FROM ${table} WHERE ${TARGET} = ${target}`;
    const { path, rows } = await writeFile(kernel, () => rowsOfTarget);
    written.rows += rows;
    written.files.push([target, path]);
  }
  return written;
}
