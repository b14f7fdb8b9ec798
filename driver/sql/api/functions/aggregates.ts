import { randomInt } from 'node:crypto';
import { Column, type ColumnOrName, termOf } from '../column.ts';
import {
  binary,
  callOf,
  columnar,
  invoke,
  type Numeric,
  type Text,
  unary,
  value,
  variadic,
  withValues,
} from './declare.ts';

const distinct =
  (name: string) =>
  (column: ColumnOrName, ...more: ColumnOrName[]): Column =>
    new Column({ ...callOf(name, [column, ...more]), distinct: true });

const picking = columnar<[column: ColumnOrName, ignoreNulls?: boolean]>;

/** The values that are not null, or with `'*'`, the rows. */
export function count(column: ColumnOrName | number): Column {
  const { args } = callOf('count', [column]);
  const [term] = args;
  const isAll = term?.kind === 'star' && term.qualifier.length === 0 && term.pattern === undefined;
  return invoke('count', isAll ? 1 : column);
}

/** The number of distinct combinations. It skips the rows in which any of the columns is null. */
export const count_distinct = distinct('count');
/** The same as `count_distinct`. */
export const countDistinct = count_distinct;
/** The total of the distinct values. */
export const sum_distinct = distinct('sum');
/** The same as `sum_distinct`. */
export const sumDistinct = sum_distinct;
/** The number of rows in which a condition is true. */
export const count_if = unary('count_if');
/** An estimate of the number of distinct values, by default with a standard error of 5%. */
export const approx_count_distinct =
  columnar<[column: ColumnOrName, relativeSD?: number]>('approx_count_distinct');

/** The total, or null for no values. */
export const sum = unary('sum');
/** Like `sum`, but null on overflow. */
export const try_sum = unary('try_sum');
/** The mean, or null for no values. */
export const avg = unary('avg');
/** Like `avg`, but null on overflow. */
export const try_avg = unary('try_avg');
/** The values multiplied together, as a double. */
export const product = unary('product');
/** The least value. */
export const min = unary('min');
/** The greatest value. */
export const max = unary('max');
/** The exact middle value, or the mean of the middle two. */
export const median = unary('median');
/** The same as `avg`. */
export const mean = avg;
/** The most frequent value. If `deterministic`, the lowest of those that tie. */
export const mode = columnar<[column: ColumnOrName, deterministic?: boolean]>('mode');
/** The value in the row where `order` is greatest, or an array of the top `count`. */
export const max_by =
  columnar<[column: ColumnOrName, order: ColumnOrName, count?: number]>('max_by');
/** The value in the row where `order` is least, or an array of the bottom `count`. */
export const min_by =
  columnar<[column: ColumnOrName, order: ColumnOrName, count?: number]>('min_by');
/** The first value met, which is settled only where the rows are sorted. */
export const first = picking('first');
/** The same as `first`. */
export const first_value = picking('first_value');
/** The last value met, which is settled only where the rows are sorted. */
export const last = picking('last');
/** The same as `last`. */
export const last_value = picking('last_value');
/** The value of some row of the group. */
export const any_value = picking('any_value');

/** Whether all the values are true. */
export const every = unary('every');
/** The same as `every`. */
export const bool_and = unary('bool_and');
/** Whether any value is true. */
export const some = unary('some');
/** The same as `some`. */
export const bool_or = unary('bool_or');
/** The same as `some`. */
export const any = unary('any');
/** The bits that are set in every value. */
export const bit_and = unary('bit_and');
/** The bits that are set in any value. */
export const bit_or = unary('bit_or');
/** The bits that are set in an odd number of values. */
export const bit_xor = unary('bit_xor');
/** A bitmap with the bits that `bitmap_bit_position` gave. */
export const bitmap_construct_agg = unary('bitmap_construct_agg');
/** The union of bitmaps. */
export const bitmap_or_agg = unary('bitmap_or_agg');
/** The intersection of bitmaps. */
export const bitmap_and_agg = unary('bitmap_and_agg');

/** The standard deviation of a sample. */
export const stddev = unary('stddev');
/** The same as `stddev`. */
export const std = unary('std');
/** The same as `stddev`. */
export const stddev_samp = unary('stddev_samp');
/** The standard deviation of a whole population. */
export const stddev_pop = unary('stddev_pop');
/** The variance of a sample. */
export const variance = unary('variance');
/** The same as `variance`. */
export const var_samp = unary('var_samp');
/** The variance of a whole population. */
export const var_pop = unary('var_pop');
/** The skewness of a whole population. */
export const skewness = unary('skewness');
/** The excess kurtosis of a whole population, which is 0 for a normal one. */
export const kurtosis = unary('kurtosis');
/** Pearson's correlation. */
export const corr = binary('corr');
/** The covariance of a whole population. */
export const covar_pop = binary('covar_pop');
/** The covariance of a sample. */
export const covar_samp = binary('covar_samp');

type Regression = [y: ColumnOrName, x: ColumnOrName];

/** The mean of `x`, in the rows that have both values. */
export const regr_avgx = columnar<Regression>('regr_avgx');
/** The mean of `y`, in the rows that have both values. */
export const regr_avgy = columnar<Regression>('regr_avgy');
/** The number of rows that have both values. */
export const regr_count = columnar<Regression>('regr_count');
/** Where the least-squares line meets the `y` axis. */
export const regr_intercept = columnar<Regression>('regr_intercept');
/** The share of the variance of `y` that the least-squares line explains. */
export const regr_r2 = columnar<Regression>('regr_r2');
/** The slope of the least-squares line. */
export const regr_slope = columnar<Regression>('regr_slope');
/** The sum of the squared deviations of `x`. */
export const regr_sxx = columnar<Regression>('regr_sxx');
/** The sum of the products of the deviations of `x` and `y`. */
export const regr_sxy = columnar<Regression>('regr_sxy');
/** The sum of the squared deviations of `y`. */
export const regr_syy = columnar<Regression>('regr_syy');

type Percentages = Column | number | readonly number[];

/** Exact, and interpolated. A percentage is from 0 to 1. */
export const percentile =
  withValues<[percentage: Percentages, frequency?: Column | number]>('percentile');
/** One of the values, whose rank is within 1 / `accuracy` of the percentage. */
export const percentile_approx =
  withValues<[percentage: Percentages, accuracy?: Column | number]>('percentile_approx');
/** The same as `percentile_approx`. */
export const approx_percentile =
  withValues<[percentage: Percentages, accuracy?: Column | number]>('approx_percentile');

const ranked =
  (name: string) =>
  (column: ColumnOrName, percentage: Percentages): Column =>
    new Column({
      ...callOf(name, [percentage]),
      withinGroup: [{ term: termOf(name, column), ascending: true, nullsFirst: true }],
    });

/** SQL's `percentile_cont(percentage) WITHIN GROUP (ORDER BY column)`, which interpolates. */
export const percentile_cont = ranked('percentile_cont');
/** Like `percentile_cont`, but always one of the values. */
export const percentile_disc = ranked('percentile_disc');

/** The most frequent values, by default 5, as structs of `item` and `count`. */
export const approx_top_k =
  columnar<[column: ColumnOrName, count?: Column | number, tracked?: Column | number]>(
    'approx_top_k',
  );
/** A count-min sketch of the values, in the bytes that Spark's `CountMinSketch` reads. */
export const count_min_sketch = (
  column: ColumnOrName,
  error: Column | number,
  confidence: Column | number,
  seed: Column | number = randomInt(2 ** 31),
): Column => invoke('count_min_sketch', column, error, confidence, seed);
/** An approximate histogram, as structs of a centre `x` and a height `y`. */
export const histogram_numeric =
  columnar<[column: ColumnOrName, bins: Numeric]>('histogram_numeric');

/** An array of the values that are not null. */
export const collect_list = unary('collect_list');
/** The same as `collect_list`. */
export const array_agg = unary('array_agg');
/** An array of the distinct values that are not null. */
export const collect_set = unary('collect_set');
/** The distinct elements of all the arrays. */
export const collect_union = unary('collect_union');
/** The values joined into one string or binary. */
export const listagg = withValues<[delimiter?: Text | Uint8Array]>('listagg');
/** The same as `listagg`. */
export const string_agg = withValues<[delimiter?: Text | Uint8Array]>('string_agg');
/** The distinct values joined into one string or binary. */
export const listagg_distinct = (column: ColumnOrName, delimiter?: Text | Uint8Array): Column =>
  distinct('listagg')(column, value(delimiter)!);
/** The same as `listagg_distinct`. */
export const string_agg_distinct = (column: ColumnOrName, delimiter?: Text | Uint8Array): Column =>
  distinct('string_agg')(column, value(delimiter)!);

/** 1 in the rows of a rollup or cube that sum over this column, and otherwise 0. */
export const grouping = unary('grouping');
/** The `grouping` of each column as a bit, with the first the highest. */
export const grouping_id = variadic('grouping_id');
