import { SparkSession, Trigger } from 'kindling';
import { window } from 'kindling/functions';

const [input, format, filesPerBatch, scratch] = process.argv.slice(2);
const spark = SparkSession.builder()
  .config('spark.sql.streaming.numRecentProgressUpdates', 1000)
  .getOrCreate();

const query = await spark.readStream
  .format(format!)
  .schema('time timestamp, ad string, id bigint')
  .option('maxFilesPerTrigger', filesPerBatch)
  .load(input)
  .withWatermark('time', '5 seconds')
  .groupBy(window('time', '10 seconds'), 'ad')
  .count()
  .writeStream.format('memory')
  .queryName('counts')
  .option('checkpointLocation', `${scratch}/checkpoint`)
  .trigger(Trigger.AvailableNow())
  .start();
await query.awaitTermination();

const starts = query.recentProgress.map(({ timestamp }) => Date.parse(timestamp));
const warm = starts.slice(Math.floor(starts.length / 2));
const seconds = (warm.at(-1)! - warm[0]!) / (warm.length - 1) / 1000;
const totals = await spark
  .sql(
    'SELECT count(*), sum(count), sum(count * (hash(ad, unix_seconds(window.start)) % 1000)) FROM counts',
  )
  .first();
console.log(`RESULT ${JSON.stringify({ seconds, answer: Object.values(totals) })}`);
await spark.stop();
