import { dirname } from 'node:path';
import { DuckDBInstance, quotedString } from '@duckdb/node-api';
import { readAssignment, timeQueries } from '../../tpch/job.ts';

const assignment = await readAssignment();
const instance = await DuckDBInstance.create(':memory:', {
  threads: '2',
  memory_limit: `${assignment.memoryMiB}MiB`,
  temp_directory: dirname(assignment.output),
  autoinstall_known_extensions: 'false',
});
const connection = await instance.connect();

for (const [name, path] of Object.entries(assignment.tables)) {
  await connection.run(`CREATE VIEW ${name} AS FROM read_parquet(${quotedString(path)})`);
}

await timeQueries(assignment, async (sql) => (await connection.runAndReadAll(sql)).getRows());
instance.closeSync();
