/**
 * Functions that take a function of columns. That one runs once, on the driver, to build an
 * expression. For a JavaScript function of values, there is `udf`.
 */
import { check, checkSynchronous } from '../../../../common/arguments.ts';
import { columnTerm } from '../../plan/syntax.ts';
import { Column, type ColumnOrName, type ColumnOrValue, valueTerm } from '../column.ts';
import { invoke, type Numeric } from './declare.ts';

type Unary = (value: Column) => ColumnOrValue;
type Indexed = (element: Column, index: Column) => ColumnOrValue;
type Pairwise = (left: Column, right: Column) => ColumnOrValue;
type Entrywise = (key: Column, value: Column) => ColumnOrValue;

const VARIABLES = ['x', 'y', 'z'];

/** Keeps the variables of nested lambdas apart, from each other and from columns. */
let lambdas = 0;

/** It has `least` variables, or more if `f` declares more. */
function lambda(name: string, f: (...variables: Column[]) => ColumnOrValue, least: number): Column {
  checkSynchronous(name, f);
  const id = ++lambdas;
  const variables = VARIABLES.slice(0, Math.max(least, f.length)).map((it) => `${it}_${id}`);
  const body = f(...variables.map((variable) => new Column(columnTerm(variable))));
  check(body !== undefined, `The result of the function passed to ${name}()`, body, 'a Column');
  return new Column({ kind: 'lambda', variables, body: valueTerm(body) });
}

const applying =
  <F extends (...variables: Column[]) => ColumnOrValue>(name: string, variables: number) =>
  (column: ColumnOrName, f: F): Column =>
    invoke(name, column, lambda(name, f, variables));

/**
 * The array of what `f` makes of each element.
 *
 * @example
 * transform('prices', (price) => price.multiply(1.2));
 */
export const transform = applying<Indexed>('transform', 1);
/** The elements for which `f` is true. */
export const filter = applying<Indexed>('filter', 1);
/** Whether `f` is true for some element. */
export const exists = applying<Unary>('exists', 1);
/** Whether `f` is true for every element. */
export const forall = applying<Unary>('forall', 1);
/** The map with the keys that `f` makes. */
export const transform_keys = applying<Entrywise>('transform_keys', 2);
/** The map with the values that `f` makes. */
export const transform_values = applying<Entrywise>('transform_values', 2);
/** The entries for which `f` is true. */
export const map_filter = applying<Entrywise>('map_filter', 2);

const folding =
  (name: string) =>
  (column: ColumnOrName, zero: Numeric, merge: Pairwise, finish?: Unary): Column =>
    invoke(name, column, zero, lambda(name, merge, 2), finish && lambda(name, finish, 1));

/**
 * Folds an array into one value.
 *
 * @example
 * aggregate('counts', lit(0), (total, count) => total.plus(count));
 */
export const aggregate = folding('aggregate');
/** The same as `aggregate`. */
export const reduce = folding('reduce');

/** Ascending with nulls last, or by a comparator that gives a negative, zero or positive `int`. */
export const array_sort = (column: ColumnOrName, compare?: Pairwise): Column =>
  invoke('array_sort', column, compare && lambda('array_sort', compare, 2));

/** Combines two arrays position by position. The shorter is padded with nulls. */
export const zip_with = (left: ColumnOrName, right: ColumnOrName, f: Pairwise): Column =>
  invoke('zip_with', left, right, lambda('zip_with', f, 2));

/** Combines two maps key by key. A value that one lacks is null. */
export const map_zip_with = (
  left: ColumnOrName,
  right: ColumnOrName,
  f: (key: Column, left: Column, right: Column) => ColumnOrValue,
): Column => invoke('map_zip_with', left, right, lambda('map_zip_with', f, 3));
