import { SparkSession } from 'kindling';
import { KMeans, LogisticRegression } from 'kindling/ml';
import { awaitExecutors } from './ready.ts';

const [input, estimator, json] = process.argv.slice(2) as [string, string, string];
const spark = SparkSession.builder().getOrCreate();
await awaitExecutors(spark.sparkContext);

async function fit(): Promise<number[]> {
  const rows = spark.read.parquet(input);
  if (estimator === 'KMeans') {
    const { summary } = await new KMeans(JSON.parse(json)).fit(rows);
    return [summary.numIter, summary.trainingCost];
  }
  const { summary } = await new LogisticRegression(JSON.parse(json)).fit(rows);
  return [summary.totalIterations, summary.objectiveHistory.at(-1)!];
}

const startedAt = performance.now();
const answer = await fit();
const seconds = (performance.now() - startedAt) / 1000;

console.log(`RESULT ${JSON.stringify({ seconds, answer })}`);
await spark.stop();
