/** What tutorials do with flight counts. */
import { type Kit, ordered, type Programs } from '../support/program.ts';
import { FLIGHT_SCHEMA, flights, flightsCsv, flightsParquet } from './inputs.ts';

interface Flight {
  DEST_COUNTRY_NAME: string;
  ORIGIN_COUNTRY_NAME: string;
  count: number;
}

const [TO, FROM] = ['DEST_COUNTRY_NAME', 'ORIGIN_COUNTRY_NAME'];

function sql(k: Kit, text: string) {
  flights(k).createOrReplaceTempView('trips');
  return k.spark.sql(text);
}

const typed = (k: Kit) => flightsParquet(k).as<Flight>();

/** Columns that come from JavaScript may always be null, which a twin must say too. */
const nullable = ({ F }: Kit, name: string, as = name) =>
  F.when(F.rand().lt(2), F.expr(name)).alias(as);

export const flightPrograms: Programs = {
  'infers a schema from CSV': async (k) => (await flightsCsv(k).schema()).treeString(),
  'infers a schema from JSON': async (k) => (await flights(k).schema()).json(),
  'counts by destination in SQL': (k) =>
    sql(k, 'select dest_country_name, count(1) from trips group by dest_country_name'),
  'counts by destination': (k) => flightsCsv(k).groupBy(TO).count(),
  'finds the top destinations in SQL': (k) =>
    sql(
      k,
      `select ${TO}, sum(count) from trips group by 1 order by sum(count) desc limit 3`,
    ).showString(),
  'finds the top destinations': (k) =>
    flightsCsv(k)
      .groupBy(TO)
      .sum('count')
      .withColumnRenamed('sum(count)', 'total')
      .sort(k.F.desc('total'))
      .limit(3)
      .showString(),
  'filters the result of SQL': (k) =>
    sql(k, `select ${TO}, sum(count) from trips group by ${TO}`)
      .where(`${TO} like 'S%'`)
      .where('`sum(count)` > 10')
      .count(),
  'reads with a given schema': ({ spark, data }) =>
    spark.read
      .schema(FLIGHT_SCHEMA)
      .option('mode', 'FAILFAST')
      .json(`${data}/flight-data/json/2010-summary.json`),
  'reads CSV with a given schema': ({ spark, data }) =>
    spark.read
      .option('header', true)
      .schema(FLIGHT_SCHEMA)
      .csv(`${data}/flight-data/csv/*.csv`)
      .showString(0),
  'refers to a column in every way': (k) => {
    const { col, column, expr } = k.F;
    return flights(k).select(
      col(TO),
      column(TO),
      expr(TO),
      TO,
      expr(`${TO} as place`).alias('again'),
    );
  },
  'selects expressions': (k) =>
    flights(k).selectExpr('*', `${TO} = ${FROM} as domestic`).showString(2),
  'aggregates in selectExpr': (k) => flights(k).selectExpr('avg(count)', `count(distinct(${TO}))`),
  'adds constants': (k) =>
    flights(k).select(k.F.expr('*'), k.F.lit(1).as('One')).withColumn('two', k.F.lit(2)),
  'adds a condition': (k) =>
    flights(k).withColumn('domestic', k.F.expr('dest_country_name == origin_country_name')),
  'renames and drops in any case': (k) =>
    flights(k).withColumnRenamed('dest_country_name', 'to').drop('COUNT').columns(),
  'quotes a long name': (k) =>
    flights(k)
      .withColumn('A long-ish name', k.F.expr(FROM))
      .selectExpr('`A long-ish name`', '`A long-ish name` as `b c`'),
  'casts a column': (k) => flights(k).withColumn('count2', k.F.col('count').cast('int')).dtypes(),
  'filters twice': (k) =>
    flights(k).where(k.F.col('count').lt(2)).filter(k.F.col(TO).neq('Croatia')),
  'counts distinct rows': (k) => flights(k).select(TO, FROM).distinct().count(),
  'appends rows': (k) => {
    const more = k.spark.createDataFrame(
      [
        ['Oz', 'Mu', 5],
        ['Mu', 'Oz', 1],
      ],
      FLIGHT_SCHEMA,
    );
    return flights(k).union(more).where('count = 1').where(k.F.col(FROM).neq('Croatia'));
  },
  'sorts by two columns': (k) => flights(k).orderBy('count', TO, FROM).showString(5),
  'takes desc in expr for an alias': ordered((k) =>
    flights(k).orderBy(k.F.expr('count desc')).select('count'),
  ),
  'sorts both ways': ordered((k) =>
    flights(k).orderBy(k.F.desc('count'), k.F.asc(TO), FROM).limit(7),
  ),
  'limits in the order of the file': (k) => flights(k).limit(3).showString(),
  'repartitions by a column': (k) => flights(k).repartition(5, k.F.col(TO)).rdd.getNumPartitions(),
  'places rows as Spark does': (k) =>
    flights(k).repartition(3, TO).select(TO, k.F.spark_partition_id()),
  coalesces: (k) => flights(k).repartition(5).coalesce(2).rdd.getNumPartitions(),
  'builds structs in SQL': (k) => sql(k, `select (${TO}, ${FROM}) as route, count from trips`),
  'collects lists in SQL': (k) =>
    sql(
      k,
      `select ${TO} as place, sort_array(collect_list(count)) as counts, sort_array(collect_set(${FROM})), array(1, 2, 3), size(collect_list(count)) from trips group by ${TO}`,
    ),
  'indexes a collected list': (k) =>
    sql(k, `select ${TO}, collect_list(count)[0] from trips group by 1 having count(*) = 1`),
  'filters by a subquery': (k) =>
    sql(k, `select * from trips where ${TO} in (select ${FROM} from trips where count >= '100')`),
  'shares a global view': (k) => {
    flights(k).createOrReplaceGlobalTempView('api_trips');
    return k.spark.newSession().sql('select * from global_temp.api_trips');
  },
  'queries a file': ({ spark, data }) =>
    spark.sql(`select * from parquet.\`${data}/flight-data/parquet/2010-summary.parquet\``),
  'splits lines of text': ({ spark, data }) =>
    spark.read
      .text(`${data}/flight-data/csv/2015-summary.csv`)
      .selectExpr("split(value, ',') as parts")
      .showString(5),

  ...Object.fromEntries(
    ['csv', 'json', 'parquet', 'orc'].map((format) => [
      `writes and reads ${format}`,
      async (k: Kit) => {
        const write = () =>
          flights(k).repartition(3).write.format(format).mode('overwrite').option('sep', '\t');
        await write().save(`${k.scratch}/out`);
        await write().save(`${k.scratch}/out`);
        return k.spark.read.format(format).option('sep', '\t').load(`${k.scratch}/out`);
      },
    ]),
  ),
  'writes partitioned Parquet by default': async (k) => {
    await flights(k).limit(4).write.partitionBy(TO).save(`${k.scratch}/out`);
    await flights(k).limit(1).write.mode('append').partitionBy(TO).save(`${k.scratch}/out`);
    await flights(k).write.mode('ignore').save(`${k.scratch}/out`);
    return k.spark.read.load(`${k.scratch}/out`);
  },
  'refuses to write over files': async (k) => {
    await flights(k).write.json(`${k.scratch}/out`);
    await flights(k).write.json(`${k.scratch}/out`);
  },
  'writes partitioned text': async (k) => {
    await flights(k)
      .limit(4)
      .select(TO, 'count')
      .write.partitionBy('count')
      .text(`${k.scratch}/out`);
    return k.spark.read.text(`${k.scratch}/out`);
  },
  'saves a bucketed table and inserts into it': async (k) => {
    await flights(k)
      .write.format('parquet')
      .mode('overwrite')
      .bucketBy(3, 'count')
      .sortBy(TO)
      .saveAsTable('api_buckets');
    await flights(k).limit(2).write.insertInto('api_buckets');
    const text = await k.spark.table('api_buckets').orderBy(TO, FROM).showString();
    k.spark.sql('drop table api_buckets');
    return text;
  },
  'creates tables in SQL': async ({ spark, data }) => {
    const columns = `${TO} string, ${FROM} string comment "where it left", count long`;
    spark.sql(
      `create table api_a (${columns}) using json options (path '${data}/flight-data/json/2015-summary.json')`,
    );
    spark.sql(
      `create table api_b (${columns}) using csv options (header true, path '${data}/flight-data/csv/2015-summary.csv')`,
    );
    spark.sql('create table api_c using parquet as select * from api_a');
    spark.sql('create table if not exists api_c as select * from api_b limit 1');
    spark.sql(
      `create table api_d using parquet partitioned by (${TO}) as select * from api_b limit 5`,
    );
    spark.sql(
      `create table if not exists api_e as select (${TO}, ${FROM}) as route, count from api_a`,
    );
    const texts = [];
    for (const name of ['a', 'b', 'c', 'd', 'e']) {
      texts.push(await spark.sql(`select * from api_${name} order by all`).showString(4, false));
      spark.sql(`drop table api_${name}`);
    }
    return texts;
  },

  'maps a range to objects and filters both ways': {
    run: ({ spark }) =>
      spark
        .range(40)
        .map(({ id }) => ({ value: id, doubled: id * 2 }))
        .filter((it) => it.doubled % 4 === 0)
        .where('value % 3 = 0')
        .showString(),
    twin: ({ spark }) =>
      spark
        .range(40)
        .selectExpr('id as value', 'id * 2 as doubled')
        .where('value % 6 = 0')
        .showString(),
  },
  'filters typed rows': {
    run: (k) => typed(k).filter((it) => it.ORIGIN_COUNTRY_NAME === it.DEST_COUNTRY_NAME),
    twin: (k) => flightsParquet(k).where(`${TO} = ${FROM}`),
  },
  'maps to strings': {
    run: (k) => typed(k).map((it) => `To: ${it.DEST_COUNTRY_NAME}`),
    twin: (k) => flightsParquet(k).selectExpr(`concat('To: ', ${TO}) as value`),
  },
  'joins with typed pairs': {
    run: (k) => {
      const meta = k.spark
        .range(50)
        .map(({ id }) => [id, id * id])
        .withColumnRenamed('_1', 'count')
        .withColumnRenamed('_2', 'square');
      const all = typed(k);
      return all
        .joinWith(meta, all.col('count').eq(meta.col('count')))
        .selectExpr(`_1.${TO}`, '_2.square', '_1');
    },
    twin: (k) =>
      flightsParquet(k)
        .where('count < 50')
        .select(TO, nullable(k, 'count * count', 'square'), k.F.struct('*').alias('_1')),
  },
  'joins a Dataset by a name': {
    run: (k) =>
      typed(k).join(
        k.spark.range(50).map(({ id }) => ({ count: id, label: `#${id}` })),
        ['count'],
      ),
    twin: (k) =>
      flightsParquet(k)
        .where('count < 50')
        .select('count', TO, FROM, k.F.expr("concat('#', count) as label")),
  },
  'counts by a key function': {
    run: (k) =>
      typed(k)
        .groupByKey((it) => it.DEST_COUNTRY_NAME)
        .count(),
    twin: (k) =>
      flightsParquet(k)
        .groupBy(TO)
        .count()
        .select(nullable(k, TO, 'key'), nullable(k, 'count', 'count(1)')),
  },
  'flat-maps groups': {
    run: (k) =>
      typed(k)
        .groupByKey((it) => it.DEST_COUNTRY_NAME)
        .flatMapGroups((place, all) => all.filter((it) => it.count >= 5).map((it) => [place, it])),
    twin: (k) =>
      flightsParquet(k)
        .where('count >= 5')
        .select(nullable(k, TO, '_1'), nullable(k, 'struct(*)', '_2')),
  },
  'adds to an accumulator': {
    run: async (k) => {
      const china = k.spark.sparkContext.longAccumulator();
      await typed(k).foreach((it) => china.add(it.DEST_COUNTRY_NAME === 'China' ? it.count : 0));
      return china.value;
    },
    twin: async (k) =>
      ((await flightsParquet(k).where(`${TO} = 'China'`).groupBy().sum().first()) as never)[0],
  },
  'goes to an RDD and back': {
    run: (k) =>
      typed(k)
        .rdd.map((it) => [it.DEST_COUNTRY_NAME, it.count])
        .reduceByKey((a, b) => a + b)
        .toDF('place', 'total'),
    twin: (k) => flightsParquet(k).groupBy(TO).sum().toDF('place', 'total'),
  },
  'applies a schema to an RDD of text': {
    run: ({ spark, data }) => {
      const lines = spark.sparkContext.textFile(`${data}/flight-data/json/2015-summary.json`);
      const rows = lines.map((line) => JSON.parse(line)).map((it) => [it[TO], String(it.count)]);
      return spark.createDataFrame(rows, 'place string, total string');
    },
    twin: (k) => flights(k).selectExpr(`${TO} as place`, 'string(count) as total'),
  },
};

/** The sample data has no such files. Spark has no driver for SQLite, so it reads the same rows as Parquet. */
export const foreignFlightPrograms: Programs = {
  'reads ORC': ({ spark, data }) =>
    spark.read.format('orc').load(`${data}/flight-data/orc/2010-summary.orc`),
  'reads SQLite': {
    run: ({ spark, data }) =>
      spark.read
        .jdbc(`jdbc:sqlite:${data}/flight-data/jdbc/my-sqlite.db`, 'flight_info')
        .selectExpr(TO, FROM, 'bigint(count)'),
    twin: flightsParquet,
  },
};
