/** Arrays, maps and structs, and the generators that make rows of them. */
import type { Column, ColumnOrName, ColumnOrValue } from '../column.ts';
import {
  binary,
  columnar,
  invoke,
  type Numeric,
  type Text,
  unary,
  value,
  variadic,
  withValues,
} from './declare.ts';

export const array = variadic('array');
export const struct = variadic('struct');
/** Names and values in turn. The names need `lit`. */
export const named_struct = variadic('named_struct');
/** Keys and values in turn. */
export const map = variadic('map');
export const create_map = map;
export const sequence = columnar<[start: Numeric, stop: Numeric, step?: Numeric]>('sequence');
export const array_repeat = columnar<[element: Numeric, count: Numeric]>('array_repeat');

export const size = unary('size');
export const cardinality = unary('cardinality');
export const array_size = unary('array_size');
export const array_min = unary('array_min');
export const array_max = unary('array_max');
export const array_distinct = unary('array_distinct');
export const array_compact = unary('array_compact');
export const flatten = unary('flatten');
export const reverse = unary('reverse');
export const array_contains = withValues<[element: ColumnOrValue]>('array_contains');
export const array_position = withValues<[element: ColumnOrValue]>('array_position');
export const array_append = withValues<[element: ColumnOrValue]>('array_append');
export const array_prepend = withValues<[element: ColumnOrValue]>('array_prepend');
export const array_remove = withValues<[element: ColumnOrValue]>('array_remove');
export const array_insert = (
  column: ColumnOrName,
  position: Numeric,
  element: ColumnOrValue,
): Column => invoke('array_insert', column, position, value(element));
/** An array's element, counted from 1 or back from -1, or a map's value. */
export const element_at = withValues<[indexOrKey: ColumnOrValue]>('element_at');
export const try_element_at =
  columnar<[column: ColumnOrName, indexOrKey: Numeric]>('try_element_at');
/** An array's element, counted from 0. */
export const get = columnar<[column: ColumnOrName, index: Numeric]>('get');
export const slice = columnar<[column: ColumnOrName, start: Numeric, length: Numeric]>('slice');
export const array_join = withValues<[delimiter: Text, nullReplacement?: Text]>('array_join');
export const array_union = binary('array_union');
export const array_intersect = binary('array_intersect');
export const array_except = binary('array_except');
export const arrays_overlap = binary('arrays_overlap');
export const arrays_zip = variadic('arrays_zip');
export const sort_array = columnar<[column: ColumnOrName, ascending?: boolean]>('sort_array');
export const shuffle = columnar<[column: ColumnOrName, seed?: Column | number]>('shuffle');

export const map_keys = unary('map_keys');
export const map_values = unary('map_values');
export const map_entries = unary('map_entries');
export const map_from_entries = unary('map_from_entries');
export const map_from_arrays =
  columnar<[keys: ColumnOrName, values: ColumnOrName]>('map_from_arrays');
export const map_concat = variadic('map_concat');
export const map_contains_key = withValues<[key: ColumnOrValue]>('map_contains_key');
export const str_to_map =
  columnar<[text: ColumnOrName, pairDelimiter?: ColumnOrName, keyDelimiter?: ColumnOrName]>(
    'str_to_map',
  );

/** A row for each element of an array, or entry of a map. */
export const explode = unary('explode');
/** Like `explode`, but null or nothing gives one row of nulls. */
export const explode_outer = unary('explode_outer');
export const posexplode = unary('posexplode');
export const posexplode_outer = unary('posexplode_outer');
/** A row for each struct of an array, with a column for each field. */
export const inline = unary('inline');
export const inline_outer = unary('inline_outer');
export const stack = columnar<[rows: Column | number, ...values: Numeric[]]>('stack');
