import type { Batch } from '../../common/records/batches.ts';
import type { FragmentOutput } from '../../common/sql/fragment.ts';
import { INT, type SqlType } from '../../common/sql/types.ts';
import { columnNames } from './columns.ts';
import { internalError } from './failures.ts';
import { cutFile, writeFile } from './pieces.ts';
import type { TaskKernel } from './task-kernel.ts';

type Exchange = Extract<FragmentOutput, { kind: 'exchange' }>;

/** The column that names each row's partition. */
export const TARGET = 'target';

/** With more, one sort costs less than passing over all rows for each partition. */
const MOST_UNSORTED_PARTITIONS = 20;

/**
 * Gives `[partition, piece]` pairs. The rows are stored and then copied out a partition at a time:
 * `COPY … PARTITION_BY` is hardly faster, and it reorders rows even on one thread.
 */
export async function* exchangeRows(
  kernel: TaskKernel,
  query: () => string,
  types: SqlType[],
  { partitions, sizes }: Exchange,
): AsyncGenerator<Batch> {
  const queries = partitions === 1 ? [query] : await split(kernel, query(), types, partitions);
  for (const [partition, rows] of queries.entries()) {
    if (!rows) continue;
    const file = await writeFile(kernel, rows);
    let bytes = 0;
    for (const piece of cutFile(file)) {
      bytes += piece.length;
      yield [[partition, piece]];
    }
    if (file.rows > 0) sizes.add([partition, bytes, file.rows]);
  }
}

/** A query for each partition that has rows. */
async function split(kernel: TaskKernel, sql: string, types: SqlType[], partitions: number) {
  const stablySorted = `FROM (${sql}) ORDER BY (CAST(${TARGET} AS BIGINT) << 40) + row_number() OVER ()`;
  const table = await kernel.store(partitions > MOST_UNSORTED_PARTITIONS ? stablySorted : sql);
  const columns = columnNames(types).join(', ');
  const queries = new Array<(() => string) | undefined>(partitions);
  const targets = `SELECT DISTINCT ${TARGET} FROM ${table}`;
  for await (const batch of kernel.batches(targets, [INT])) {
    for (const [target] of batch as [number | null][]) {
      if (target === null || target < 0 || target >= partitions) {
        throw internalError(`A row belongs to partition ${target} of ${partitions}.`, sql);
      }
      queries[target] = () => `SELECT ${columns} FROM ${table} WHERE ${TARGET} = ${target}`;
    }
  }
  return queries;
}
