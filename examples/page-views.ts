// Counts made-up page views in windows of two seconds, and prints each window once it is complete.
//
//   kindling submit examples/page-views.ts [SECONDS] [CHECKPOINT]
//
// With a checkpoint folder, a second run goes on where the first has stopped.
import { SparkSession } from 'kindling';
import { col, window } from 'kindling/functions';

const [seconds = '10', checkpointLocation] = process.argv.slice(2);
const spark = SparkSession.builder().appName('page-views').getOrCreate();

const views = spark.readStream
  .format('rate')
  .option('rowsPerSecond', 1000)
  .load()
  .selectExpr('timestamp AS time', "elt(1 + int(sqrt(value % 9)), '/buy', '/about', '/') AS page");

const query = await views
  .withWatermark('time', '500 milliseconds')
  .groupBy(window('time', '2 seconds'), 'page')
  .count()
  .select(col('window.start').alias('since'), 'page', 'count')
  .writeStream.format('console')
  .options({ checkpointLocation })
  .start();

await query.awaitTermination(Number(seconds) * 1000);
await spark.stop();
