import { MemoryStream, type SparkSession } from 'kindling';
import { window } from 'kindling/functions';

/** Starts a windowed count. `view` gives it a row for each time, in seconds ago, and waits for them. */
export async function startCounting(spark: SparkSession, name = 'views') {
  const input = new MemoryStream(spark, 'time timestamp');
  const query = await input
    .toDF()
    .withWatermark('time', '10 seconds')
    .groupBy(window('time', '10 seconds'))
    .count()
    .writeStream.outputMode('update')
    .format('noop')
    .queryName(name)
    .start();
  async function view(...ages: number[]): Promise<void> {
    input.addData(...ages.map((age) => ({ time: new Date(Date.now() - 1000 * age) })));
    await query.processAllAvailable();
  }
  return { query, view };
}

/** Runs a query without a name, whose first batch throws. */
export async function failStream(spark: SparkSession, message: string): Promise<void> {
  const input = new MemoryStream(spark, 'n int');
  input.addData({ n: 1 });
  const query = await input
    .toDF()
    .writeStream.foreachBatch(() => {
      throw new RangeError(message);
    })
    .start();
  await query.awaitTermination().catch(() => {});
}
