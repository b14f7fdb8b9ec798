import duckdb, { type Connection } from '@duckdb/node-bindings';
import { MB } from '../../common/executor-memory.ts';
import type { SqlType } from '../../common/sql/types.ts';
import type { ValueRow } from '../../common/sql/values.ts';
import { estimateSize } from '../memory/size-estimate.ts';
import type { Stream } from '../pipeline/streams.ts';
import { CHUNK_ROWS, logicalType, withDummy } from './vectors/layout.ts';
import { writeRows } from './vectors/write.ts';

/** What an appender has not yet flushed cannot spill, and it counts only rows. */
const FLUSH_BYTES = 16 * MB;

/** Adds rows to a temporary table. `explain` translates DuckDB's errors, but not the input's. */
export async function appendRows(
  connection: Connection,
  table: string,
  types: SqlType[],
  batches: Stream<ValueRow[]>,
  explain: (error: unknown) => unknown,
): Promise<void> {
  const appender = duckdb.appender_create_ext(connection, 'temp', 'main', table);
  const chunk = duckdb.create_data_chunk(withDummy(types).map(logicalType));
  const explained = (step: () => void) => {
    try {
      step();
    } catch (error) {
      throw explain(error);
    }
  };
  let unflushedBytes = 0;
  try {
    for await (const batch of batches) {
      for (let start = 0; start < batch.length; start += CHUNK_ROWS) {
        writeRows(chunk, types, batch.slice(start, start + CHUNK_ROWS));
        explained(() => duckdb.append_data_chunk(appender, chunk));
        duckdb.data_chunk_reset(chunk);
      }
      unflushedBytes += estimateSize(batch);
      if (unflushedBytes < FLUSH_BYTES) continue;
      explained(() => duckdb.appender_flush_sync(appender));
      unflushedBytes = 0;
    }
    explained(() => duckdb.appender_flush_sync(appender));
  } finally {
    // Otherwise the garbage collector would flush it, in the middle of another task's query.
    duckdb.appender_clear(appender);
    duckdb.appender_close_sync(appender);
  }
}
