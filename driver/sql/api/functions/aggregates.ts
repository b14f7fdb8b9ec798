import { Column, type ColumnOrName } from '../column.ts';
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

/** It takes the first or last value that it meets, which is settled only where the rows are sorted. */
const picking = columnar<[column: ColumnOrName, ignoreNulls?: boolean]>;

/** The values that are not null, or with `'*'`, the rows. */
export function count(column: ColumnOrName | number): Column {
  const { args } = callOf('count', [column]);
  const [term] = args;
  const isAll = term?.kind === 'star' && term.qualifier.length === 0 && term.pattern === undefined;
  return invoke('count', isAll ? 1 : column);
}

/** It skips the rows in which any of the columns is null. */
export const count_distinct = distinct('count');
export const countDistinct = count_distinct;
export const sum_distinct = distinct('sum');
export const sumDistinct = sum_distinct;
export const count_if = unary('count_if');
export const approx_count_distinct =
  columnar<[column: ColumnOrName, relativeSD?: number]>('approx_count_distinct');

export const sum = unary('sum');
export const try_sum = unary('try_sum');
export const avg = unary('avg');
export const try_avg = unary('try_avg');
export const product = unary('product');
export const min = unary('min');
export const max = unary('max');
export const median = unary('median');
export const mean = avg;
export const mode = columnar<[column: ColumnOrName, deterministic?: boolean]>('mode');
/** The value in the row where `order` is greatest, or an array of the top `count`. */
export const max_by =
  columnar<[column: ColumnOrName, order: ColumnOrName, count?: number]>('max_by');
export const min_by =
  columnar<[column: ColumnOrName, order: ColumnOrName, count?: number]>('min_by');
export const first = picking('first');
export const first_value = picking('first_value');
export const last = picking('last');
export const last_value = picking('last_value');
export const any_value = picking('any_value');

export const every = unary('every');
export const bool_and = unary('bool_and');
export const some = unary('some');
export const bool_or = unary('bool_or');
export const bit_and = unary('bit_and');
export const bit_or = unary('bit_or');
export const bit_xor = unary('bit_xor');

/** That of a sample, as is `variance`. */
export const stddev = unary('stddev');
export const std = unary('std');
export const stddev_samp = unary('stddev_samp');
export const stddev_pop = unary('stddev_pop');
export const variance = unary('variance');
export const var_samp = unary('var_samp');
export const var_pop = unary('var_pop');
export const skewness = unary('skewness');
export const kurtosis = unary('kurtosis');
export const corr = binary('corr');
export const covar_pop = binary('covar_pop');
export const covar_samp = binary('covar_samp');

type Regression = [y: ColumnOrName, x: ColumnOrName];

export const regr_avgx = columnar<Regression>('regr_avgx');
export const regr_avgy = columnar<Regression>('regr_avgy');
export const regr_count = columnar<Regression>('regr_count');
export const regr_intercept = columnar<Regression>('regr_intercept');
export const regr_r2 = columnar<Regression>('regr_r2');
export const regr_slope = columnar<Regression>('regr_slope');
export const regr_sxx = columnar<Regression>('regr_sxx');
export const regr_sxy = columnar<Regression>('regr_sxy');
export const regr_syy = columnar<Regression>('regr_syy');

type Percentages = Column | number | readonly number[];

/** Exact, and interpolated. A percentage is from 0 to 1. */
export const percentile =
  withValues<[percentage: Percentages, frequency?: Column | number]>('percentile');
export const percentile_approx =
  withValues<[percentage: Percentages, accuracy?: Column | number]>('percentile_approx');
export const approx_percentile =
  withValues<[percentage: Percentages, accuracy?: Column | number]>('approx_percentile');
export const histogram_numeric =
  columnar<[column: ColumnOrName, bins: Numeric]>('histogram_numeric');

/** It drops nulls, as does `collect_set`. */
export const collect_list = unary('collect_list');
export const array_agg = unary('array_agg');
export const collect_set = unary('collect_set');
export const collect_union = unary('collect_union');
export const listagg = withValues<[delimiter?: Text | Uint8Array]>('listagg');
export const string_agg = withValues<[delimiter?: Text | Uint8Array]>('string_agg');
export const listagg_distinct = (column: ColumnOrName, delimiter?: Text | Uint8Array): Column =>
  distinct('listagg')(column, value(delimiter)!);
export const string_agg_distinct = (column: ColumnOrName, delimiter?: Text | Uint8Array): Column =>
  distinct('string_agg')(column, value(delimiter)!);

/** 1 in the rows of a rollup or cube that sum over this column, and otherwise 0. */
export const grouping = unary('grouping');
export const grouping_id = variadic('grouping_id');
