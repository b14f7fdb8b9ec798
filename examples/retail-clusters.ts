// Clusters purchases by price, quantity and day of the week. It makes up a year of them, or reads
// CSV files with the columns InvoiceDate, UnitPrice and Quantity:
//   kindling submit examples/retail-clusters.ts ['retail-data/by-day/*.csv' [2011-07-01]]
import { SparkSession } from 'kindling';
import {
  avg,
  col,
  count,
  date_format,
  desc,
  expr,
  hash,
  lit,
  pmod,
  round,
} from 'kindling/functions';
import { KMeans, OneHotEncoder, Pipeline, StringIndexer, VectorAssembler } from 'kindling/ml';

const [files, firstTestDay = '2011-07-01'] = process.argv.slice(2);
const spark = SparkSession.builder().appName('retail-clusters').getOrCreate();

/** A number below `bound` that looks random, and is the same in every run. */
const drawn = (salt: string, bound: number) => pmod(hash('id', lit(salt)), bound);

/** Most are small. One in ten is wholesale, and one in a hundred is costly. */
function madeUpPurchases() {
  return spark
    .range(20_000)
    .select(
      expr("timestamp'2011-01-01' + make_dt_interval(0, 0, id * 26)").alias('InvoiceDate'),
      drawn('price', 900).divide(100).plus(expr('if(id % 100 = 1, 400, 1)')).alias('UnitPrice'),
      drawn('quantity', 12).plus(expr('if(id % 10 = 0, 200, 1)')).alias('Quantity'),
    );
}

const purchases = (
  files ? spark.read.options({ header: true, inferSchema: true }).csv(files) : madeUpPurchases()
).na
  .fill(0)
  .withColumn('day_of_week', date_format('InvoiceDate', 'EEEE'))
  .coalesce(5)
  .cache();

const training = purchases.where(col('InvoiceDate').lt(firstTestDay));
const test = purchases.where(col('InvoiceDate').geq(firstTestDay));

const pipeline = new Pipeline().setStages([
  new StringIndexer().setInputCol('day_of_week').setOutputCol('day_of_week_index'),
  new OneHotEncoder().setInputCol('day_of_week_index').setOutputCol('day_of_week_encoded'),
  new VectorAssembler()
    .setInputCols(['UnitPrice', 'Quantity', 'day_of_week_encoded'])
    .setOutputCol('features'),
  new KMeans().setK(3).setSeed(1),
]);
const model = await pipeline.fit(training);

await model
  .transform(test)
  .groupBy('prediction')
  .agg(
    count('*').alias('purchases'),
    round(avg('UnitPrice')).alias('price'),
    round(avg('Quantity')).alias('quantity'),
  )
  .orderBy(desc('purchases'))
  .show();
await spark.stop();

// A fitted pipeline needs no session for one object, so a web service can call it.
const purchase = model.transformOne({ UnitPrice: 2.5, Quantity: 240, day_of_week: 'Friday' })!;
console.log(`${purchase.features} is in cluster ${purchase.prediction}`);
