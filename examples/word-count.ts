// Counts the words of INPUT, prints the commonest, and saves all the counts to OUTPUT if given.
import { SparkSession } from 'kindling';

const [input = 'LICENSE', output] = process.argv.slice(2);
const spark = SparkSession.builder().appName('word-count').getOrCreate();

const counts = spark.sparkContext
  .textFile(input)
  .flatMap((line) => line.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [])
  .map((word) => [word, 1])
  .reduceByKey((a, b) => a + b);

if (output) await counts.map(([word, count]) => `${word}\t${count}`).saveAsTextFile(output);

for (const [word, count] of await counts.takeOrdered(
  10,
  (a, b) => b[1] - a[1] || a[0].localeCompare(b[0]),
)) {
  console.log(`${word}\t${count}`);
}
await spark.stop();
