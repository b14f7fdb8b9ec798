// Makes up a year of orders, and reports on them with DataFrames, SQL and a JavaScript function.
import { SparkSession, Window } from 'kindling';
import {
  col,
  countDistinct,
  date_add,
  desc,
  expr,
  hash,
  lit,
  pmod,
  rank,
  sum,
  udf,
} from 'kindling/functions';

const [orderCount = '1000000'] = process.argv.slice(2);
const spark = SparkSession.builder().appName('sales-report').getOrCreate();

const products = spark.createDataFrame(
  [
    [0, 'green tea', '4.50'],
    [1, 'coffee beans', '12.90'],
    [2, 'dark chocolate', '2.75'],
    [3, 'olive oil', '9.99'],
  ],
  'product int, name string, price decimal(6,2)',
);

/** A number below `bound` that looks random, and is the same in every run. */
const drawn = (salt: string, bound: number) => pmod(hash('id', lit(salt)), bound);

const orders = spark
  .range(Number(orderCount))
  .select(
    drawn('customer', 50_000).alias('customer'),
    drawn('product', 4).alias('product'),
    drawn('quantity', 5).plus(1).alias('quantity'),
    date_add(expr("date'2025-01-01'"), drawn('day', 365)).alias('day'),
  );

const sales = orders
  .join(products, 'product')
  .withColumn('total', col('price').multiply(col('quantity')));

const titleCase = udf((text: string) => text.replace(/\b\w/g, (letter) => letter.toUpperCase()));

await sales
  .groupBy('name')
  .agg(sum('total').alias('revenue'), countDistinct('customer').alias('customers'))
  .select(
    rank()
      .over(Window.orderBy(desc('revenue')))
      .alias('rank'),
    titleCase('name').alias('name'),
    'revenue',
    'customers',
  )
  .orderBy('rank')
  .show();

sales.createOrReplaceTempView('sales');
const quarters = spark
  .sql(
    'SELECT quarter(day) AS quarter, count(*) AS orders FROM sales WHERE total > :least GROUP BY 1 ORDER BY 1',
    { least: 40 },
  )
  .as<{ quarter: number; orders: number }>();

for (const { quarter, orders } of await quarters.collect()) {
  console.log(`Q${quarter}: ${orders} large orders`);
}
await spark.stop();
