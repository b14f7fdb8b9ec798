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

/** An array of the columns, in a type that holds them all. */
export const array = variadic('array');
/** A struct whose fields have the columns' names. */
export const struct = variadic('struct');
/** Names and values in turn. The names need `lit`. */
export const named_struct = variadic('named_struct');
/** Keys and values in turn. */
export const map = variadic('map');
/** The same as `map`. */
export const create_map = map;
/** Numbers, dates or timestamps from `start` up to and including `stop`. */
export const sequence = columnar<[start: Numeric, stop: Numeric, step?: Numeric]>('sequence');
/** An array of one value, `count` times. */
export const array_repeat = columnar<[element: Numeric, count: Numeric]>('array_repeat');

/** The number of elements or entries. For null it is -1, or in ANSI mode null. */
export const size = unary('size');
/** The same as `size`. */
export const cardinality = unary('cardinality');
/** The number of elements, or null for null. */
export const array_size = unary('array_size');
/** The least element that is not null. */
export const array_min = unary('array_min');
/** The greatest element that is not null. */
export const array_max = unary('array_max');
/** The first occurrence of each element. */
export const array_distinct = unary('array_distinct');
/** Without its nulls. */
export const array_compact = unary('array_compact');
/** Joins an array of arrays into one. */
export const flatten = unary('flatten');
/** An array or a string, backwards. */
export const reverse = unary('reverse');
/** Whether it has the element. If not, and it holds a null, the result is null. */
export const array_contains = withValues<[element: ColumnOrValue]>('array_contains');
/** The position of an element, from 1, or 0 if it is absent. */
export const array_position = withValues<[element: ColumnOrValue]>('array_position');
/** With one more element at the end. */
export const array_append = withValues<[element: ColumnOrValue]>('array_append');
/** With one more element at the start. */
export const array_prepend = withValues<[element: ColumnOrValue]>('array_prepend');
/** Without any occurrence of an element. */
export const array_remove = withValues<[element: ColumnOrValue]>('array_remove');
/** With an element at a position, counted from 1 or back from -1. Nulls fill any gap. */
export const array_insert = (
  column: ColumnOrName,
  position: Numeric,
  element: ColumnOrValue,
): Column => invoke('array_insert', column, position, value(element));
/** An array's element, counted from 1 or back from -1, or a map's value. */
export const element_at = withValues<[indexOrKey: ColumnOrValue]>('element_at');
/** Like `element_at`, but null past the end in ANSI mode too. A string names a column. */
export const try_element_at =
  columnar<[column: ColumnOrName, indexOrKey: Numeric]>('try_element_at');
/** An array's element, counted from 0. */
export const get = columnar<[column: ColumnOrName, index: Numeric]>('get');
/** A part of an array. `start` counts from 1, or back from -1. */
export const slice = columnar<[column: ColumnOrName, start: Numeric, length: Numeric]>('slice');
/** The elements as one string. Nulls are skipped unless they have a replacement. */
export const array_join = withValues<[delimiter: Text, nullReplacement?: Text]>('array_join');
/** The distinct elements of either. */
export const array_union = binary('array_union');
/** The distinct elements that are in both. */
export const array_intersect = binary('array_intersect');
/** The distinct elements of the first that the second lacks. */
export const array_except = binary('array_except');
/** Whether they share an element that is not null. */
export const arrays_overlap = binary('arrays_overlap');
/** An array of structs, each with the arrays' elements at one position. */
export const arrays_zip = variadic('arrays_zip');
/** Ascending with nulls first, or descending with nulls last. */
export const sort_array = columnar<[column: ColumnOrName, ascending?: boolean]>('sort_array');
/** The elements in a random order. */
export const shuffle = columnar<[column: ColumnOrName, seed?: Column | number]>('shuffle');

/** An array of the keys. */
export const map_keys = unary('map_keys');
/** An array of the values. */
export const map_values = unary('map_values');
/** An array of structs of `key` and `value`. */
export const map_entries = unary('map_entries');
/** A map from an array of structs of a key and a value. */
export const map_from_entries = unary('map_from_entries');
/** A map from two arrays of one length. */
export const map_from_arrays =
  columnar<[keys: ColumnOrName, values: ColumnOrName]>('map_from_arrays');
/** The entries of all the maps. By default a repeated key is an error. */
export const map_concat = variadic('map_concat');
/** Whether the map has the key. */
export const map_contains_key = withValues<[key: ColumnOrValue]>('map_contains_key');
/** Splits text such as `a:1,b:2` into a map. The delimiters are regular expressions. */
export const str_to_map =
  columnar<[text: ColumnOrName, pairDelimiter?: ColumnOrName, keyDelimiter?: ColumnOrName]>(
    'str_to_map',
  );

/** A row for each element of an array, or entry of a map. */
export const explode = unary('explode');
/** Like `explode`, but null or nothing gives one row of nulls. */
export const explode_outer = unary('explode_outer');
/** Like `explode`, with a first column `pos` that counts from 0. */
export const posexplode = unary('posexplode');
/** Like `posexplode`, but null or nothing gives one row of nulls. */
export const posexplode_outer = unary('posexplode_outer');
/** A row for each struct of an array, with a column for each field. */
export const inline = unary('inline');
/** Like `inline`, but null or nothing gives one row of nulls. */
export const inline_outer = unary('inline_outer');
/** Lays the values out in a number of rows. */
export const stack = columnar<[rows: Column | number, ...values: Numeric[]]>('stack');
