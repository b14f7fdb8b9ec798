import { SparkSession } from 'kindling';
import { readAssignment, timeQueries } from '../../tpch/job.ts';
import { awaitExecutors } from './ready.ts';

const assignment = await readAssignment();
const spark = SparkSession.builder().getOrCreate();
await awaitExecutors(spark.sparkContext);

for (const [name, path] of Object.entries(assignment.tables)) {
  const table = spark.read.parquet(path);
  // Spark also reads a table's schema before the clock starts.
  await table.schema();
  table.createOrReplaceTempView(name);
}

await timeQueries(assignment, async (sql) => {
  const rows = await spark.sql(sql).collect();
  return rows.map((row) => Object.values(row));
});
await spark.stop();
