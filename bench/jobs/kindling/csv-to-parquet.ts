import { SparkSession } from 'kindling';
import { awaitExecutors } from './ready.ts';

const [input, output, schema] = process.argv.slice(2) as [string, string, string];
const spark = SparkSession.builder().getOrCreate();
await awaitExecutors(spark.sparkContext);

const startedAt = performance.now();
const shipments = spark.read.schema(schema).option('header', true).csv(input);
await shipments.write.partitionBy('region').parquet(output);
const seconds = (performance.now() - startedAt) / 1000;

console.log(`RESULT ${JSON.stringify({ seconds, answer: [] })}`);
await spark.stop();
