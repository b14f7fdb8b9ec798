import type { DataFrame } from 'kindling';
import type { Kit } from '../support/program.ts';

/** Without `escape`, Spark garbles a doubled quote, which Kindling does not. */
const inferring = ({ spark }: Kit) =>
  spark.read.option('header', true).option('inferSchema', 'true').option('escape', '"');

export const FLIGHT_SCHEMA =
  'DEST_COUNTRY_NAME string, ORIGIN_COUNTRY_NAME string, count long not null';

export const flightsCsv = (k: Kit) =>
  inferring(k).csv(`${k.data}/flight-data/csv/2015-summary.csv`);

export const flights = ({ spark, data }: Kit) =>
  spark.read.format('json').load(`file://${data}/flight-data/json/2015-summary.json`);

export const flightsParquet = ({ spark, data }: Kit) =>
  spark.read.parquet(`${data}/flight-data/parquet/2010-summary.parquet/`);

export const oneDay = (k: Kit) =>
  inferring(k).format('CSV').load(`${k.data}/retail-data/by-day/2010-12-01.csv`);

export const allDays = (k: Kit) =>
  inferring(k).format('csv').load(`${k.data}/retail-data/by-day/2010*.csv`);

export const staff = ({ spark }: Kit) =>
  spark.createDataFrame(
    [
      [1, 'Ada', 10, null, 5200.5, [1, 3]],
      [2, 'Bo', 10, 1, 3100.25, [2]],
      [3, 'Cy', 20, 1, NaN, []],
      [4, null, null, 3, null, null],
      [5, 'Eve', 40, 3, 3100.25, [3, 1, 2]],
    ],
    'id int, name string, team int, boss int, pay double, badges array<int>',
  );

export const teams = ({ spark }: Kit) =>
  spark.createDataFrame(
    [
      [10, 'Tools'],
      [20, 'Sales'],
      [30, 'Legal'],
    ],
    'id int, title string',
  );

/** PySpark has no `col` method, and Kindling no indexing. */
export const own = (frame: DataFrame, name: string) =>
  typeof frame === 'function'
    ? (frame as never as Record<string, DataFrame['col']>).__getitem__!(name)
    : frame.col(name);
