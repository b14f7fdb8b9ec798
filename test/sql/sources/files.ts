import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { duckString } from '../../../common/sql/duck.ts';

/** Text, bytes, or a Parquet file that DuckDB writes from a query. */
export type Content = string | Buffer | { query: string; rowsPerGroup?: number };

export async function writeFiles(folder: string, files: Record<string, Content>): Promise<void> {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === 'string' || Buffer.isBuffer(content)) {
      writeFileSync(path, content);
      continue;
    }
    const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
    const connection = await instance.connect();
    const settings = `FORMAT parquet, ROW_GROUP_SIZE ${content.rowsPerGroup ?? 100_000}`;
    await connection.run(`COPY (${content.query}) TO ${duckString(path)} (${settings})`);
    connection.closeSync();
    instance.closeSync();
  }
}
