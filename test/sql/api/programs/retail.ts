/** What tutorials do with a shop's sales. */
import { type Kit, ordered, type Programs } from '../support/program.ts';
import { allDays, oneDay } from './inputs.ts';

const COLOURS = ['BLACK', 'WHITE', 'RED', 'GREEN', 'BLUE'];

const dated = (k: Kit) => allDays(k).withColumn('date', k.F.to_date('InvoiceDate'));

const words = ({ F }: Kit) => F.split(F.col('description'), ' ');

export const retailPrograms: Programs = {
  'infers timestamps and doubles': (k) => oneDay(k).showString(5, false),
  'sums by customer and day': (k) =>
    allDays(k)
      .selectExpr('CustomerId', 'UnitPrice * Quantity as cost', 'InvoiceDate')
      .groupBy(k.F.col('CustomerId'), k.F.window(k.F.col('InvoiceDate'), '1 day'))
      .sum('cost'),
  'counts in sliding windows': (k) =>
    oneDay(k)
      .groupBy(k.F.window('InvoiceDate', '2 hours', '1 hour'))
      .count(),
  'prepares features': (k) =>
    allDays(k)
      .na.fill(0)
      .withColumn('weekday', k.F.date_format('InvoiceDate', 'EEEE'))
      .coalesce(5)
      .where("InvoiceDate < '2010-12-02'"),
  'makes constants': (k) =>
    oneDay(k)
      .select(
        k.F.lit('five'),
        k.F.lit(5),
        k.F.lit(5.5),
        k.F.lit(2 ** 40),
        k.F.lit(null),
        k.F.lit(true),
      )
      .limit(1),
  'compares text with a number': (k) =>
    oneDay(k)
      .where(k.F.col('InvoiceNo').equalTo(536365))
      .select('InvoiceNo', 'Description')
      .showString(2, false),
  'combines conditions': (k) => {
    const { col } = k.F;
    const isDear = col('UnitPrice').gt(600).or(col('Description').contains('POSTAGE'));
    return oneDay(k)
      .where(col('StockCode').isin('DOT'))
      .withColumn('dear', col('StockCode').eq('DOT').and(isDear))
      .where('dear')
      .select('unitPrice', 'dear', isDear);
  },
  'computes and rounds': (k) => {
    const { bround, col, expr, pow, round } = k.F;
    const made = pow(col('Quantity').multiply(col('UnitPrice')), 2).plus(5);
    return oneDay(k).select(
      expr('CustomerId'),
      made.alias('made'),
      round(made, 2),
      round(made),
      bround(made),
    );
  },
  describes: ordered((k) => oneDay(k).describe()),
  summarizes: ordered((k) => oneDay(k).select('Quantity', 'Country').summary()),
  correlates: async (k) => [
    await oneDay(k).stat.corr('Quantity', 'UnitPrice'),
    await oneDay(k).stat.cov('Quantity', 'CustomerID'),
  ],
  'changes case and pads': (k) => {
    const { initcap, lit, lower, lpad, ltrim, rpad, rtrim, trim, upper } = k.F;
    const hi = lit(' hi ');
    return oneDay(k).select(
      initcap('Description'),
      lower('Description'),
      upper('Description'),
      trim(hi),
      ltrim(hi),
      rtrim(hi),
      lpad(hi, 3, ' '),
      rpad(hi, 7, '.'),
    );
  },
  'replaces and extracts': (k) => {
    const { regexp_extract, regexp_replace, translate } = k.F;
    const any = COLOURS.join('|');
    return oneDay(k).select(
      regexp_replace('Description', any, 'HUE'),
      regexp_extract('Description', `(${any})`, 1),
      translate('description', 'LEET', '1337'),
    );
  },
  'makes a column for each colour': (k) => {
    const { col, expr } = k.F;
    const flags = COLOURS.map((it) => col('description').contains(it).alias(`is_${it}`));
    return oneDay(k)
      .select([...flags, expr('*')])
      .where(col('is_white').or(col('is_red')))
      .select('description')
      .showString(3, false);
  },
  'counts days and months': ({ spark, F }) =>
    spark
      .range(2)
      .withColumn('today', F.current_date())
      .withColumn('now', F.current_timestamp())
      .select(
        F.datediff(F.date_sub('today', 7), F.date_add('now', 5)),
        F.months_between(F.to_date(F.lit('2017-05-22')), F.to_date(F.lit('2016-01-01'))),
        F.to_date(F.lit('2016-20-12')),
      ),
  'takes the first value': (k) =>
    oneDay(k).select(
      k.F.coalesce('description', 'customerId'),
      k.F.expr("ifnull(null, 'a')"),
      k.F.expr("nullif('a', 'a')"),
      k.F.expr("nvl2('a', 'b', \"c\")"),
    ),
  'drops rows with nulls': async (k) => [
    await oneDay(k).na.drop().count(),
    await oneDay(k).na.drop('any').count(),
  ],
  'drops rows where all are null': {
    run: (k) => oneDay(k).na.drop('all', ['Description', 'CustomerID']),
    twin: (k) => oneDay(k).where('Description is not null or CustomerID is not null'),
  },
  'builds and opens structs': (k) =>
    oneDay(k)
      .selectExpr('(Description, InvoiceNo) as a', 'struct(Description, InvoiceNo) as b')
      .select('a.description', k.F.col('b').getField('invoiceno'), 'b.*', 'a'),
  'splits into arrays': (k) =>
    oneDay(k)
      .select(words(k).alias('all'), k.F.size(words(k)), k.F.array_contains(words(k), 'WHITE'))
      .selectExpr('*', 'all[0]'),
  explodes: (k) =>
    oneDay(k)
      .withColumn('all', words(k))
      .withColumn('word', k.F.explode('all'))
      .select('description', 'InvoiceNo', 'word')
      .showString(10),
  'builds and opens maps': (k) =>
    oneDay(k)
      .where('Description is not null')
      .select(k.F.map('description', 'InvoiceNo').alias('m'))
      .selectExpr('m', "m['RED WOOL SCARF']"),
  'reads JSON text': ({ spark, F }) =>
    spark
      .range(2)
      .selectExpr(`'{"a": {"b": [1, 2, 3]}}' as text`)
      .select(F.get_json_object('text', '$.a.b[1]').as('column'), F.json_tuple('text', 'a')),
  'writes and parses JSON text': (k) => {
    const { from_json, json_tuple, to_json } = k.F;
    return oneDay(k)
      .selectExpr('(InvoiceNo, Description) as s')
      .select(to_json('s').alias('text'))
      .select(
        from_json('text', 'InvoiceNo string, Description string'),
        'text',
        json_tuple('text', 'InvoiceNo'),
      );
  },
  'calls a UDF': {
    run: ({ spark, F }) =>
      spark
        .range(5)
        .toDF('n')
        .select('n', F.udf((n: number) => n ** 3, 'double')('n').alias('cube')),
    twin: ({ spark, F }) =>
      spark
        .range(5)
        .toDF('n')
        .select('n', F.nullif(F.pow('n', 3), F.lit(-1)).alias('cube')),
  },
  'calls a registered aggregate': {
    run: ({ spark, F }) => {
      const both = (a: boolean, b: boolean) => a && b;
      const all = spark.udf.register(
        'all_true',
        F.udaf({ zero: true, reduce: both, merge: both }, 'boolean'),
      );
      return spark
        .range(1)
        .selectExpr('explode(array(true, true)) as t')
        .selectExpr('explode(array(true, false)) as f', 't')
        .select(all('t'), F.expr('all_true(f)'));
    },
    twin: ({ spark }) =>
      spark.sql('select bool_and(true) as `all_true(t)`, bool_and(false) as `all_true(f)`'),
  },
  'aggregates a cached DataFrame': (k) => {
    const { avg, count, countDistinct, max, min, sum, sumDistinct } = k.F;
    return allDays(k)
      .coalesce(5)
      .cache()
      .select(
        count('StockCode'),
        countDistinct('StockCode'),
        min('StockCode'),
        max('StockCode'),
        sum('StockCode'),
        sumDistinct('Quantity'),
        avg('StockCode'),
      );
  },
  'estimates a distinct count': (k) =>
    allDays(k).select(k.F.approx_count_distinct('StockCode', 0.1)),
  'takes the first and the last': (k) =>
    oneDay(k).select(k.F.first('StockCode'), k.F.last('StockCode')),
  'measures spread': (k) => {
    const { corr, covar_pop, kurtosis, skewness, stddev_pop, stddev_samp, var_pop, var_samp } = k.F;
    const measures = [var_pop, var_samp, stddev_pop, stddev_samp, skewness, kurtosis].map((f) =>
      f('Quantity'),
    );
    return allDays(k).select(
      ...measures,
      corr('Quantity', 'UnitPrice'),
      covar_pop('InvoiceNo', 'Quantity'),
    );
  },
  'collects sets and lists': (k) =>
    oneDay(k).agg(
      k.F.sort_array(k.F.collect_set('Country')),
      k.F.size(k.F.collect_list('Country')),
    ),
  'aggregates groups': (k) =>
    allDays(k)
      .groupBy('InvoiceNo')
      .agg(k.F.count('Quantity').alias('lines'), k.F.expr('count(Quantity)')),
  'aggregates by name': (k) => allDays(k).groupBy('InvoiceNo').agg({ Quantity: 'stddev_pop' }),
  'ranks within windows': (k) => {
    const { col, dense_rank, max, rank } = k.F;
    const { currentRow, unboundedPreceding } = k.Window;
    const spec = k.Window.partitionBy('CustomerId', 'date')
      .orderBy(col('Quantity').desc())
      .rowsBetween(unboundedPreceding, currentRow);
    return dated(k)
      .where('CustomerId is not null')
      .orderBy('CustomerId')
      .select(
        'CustomerId',
        'date',
        'Quantity',
        rank().over(spec),
        dense_rank().over(spec).alias('dense'),
        max('Quantity').over(spec),
      );
  },
  'pivots every number': (k) =>
    dated(k).groupBy('date').pivot('Country').sum().where("date > '2010-12-01'"),
  'picks a pivoted column': (k) =>
    dated(k).groupBy('date').pivot('Country').sum().select('date', '`France_sum(Quantity)`'),
  'rolls up': (k) =>
    dated(k)
      .rollup('date', 'Country')
      .agg(k.F.sum('Quantity'), k.F.grouping_id(), k.F.grouping('date')),
  'averages over a cube': (k) =>
    oneDay(k).cube('Country', 'CustomerID').avg().drop('avg(CustomerID)'),
};
