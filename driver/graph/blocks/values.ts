/**
 * The attributes or messages of one partition. Blocks are plain objects and functions throughout:
 * each task gets its own copy of a class, which would cost V8 its optimised code and keep the block
 * out of the cache of decoded records.
 */

/** A Float64Array for as long as it has held only numbers, and otherwise an array. */
export interface Values<T> extends Iterable<T> {
  readonly length: number;
  [index: number]: T;
  slice(start?: number, end?: number): Values<T>;
}

/** Some members of a `Values`, with their positions in ascending order. */
export interface Sparse<T> {
  at: Int32Array;
  values: Values<T>;
}

export function newValues<T>(length: number): Values<T> {
  return new Float64Array(length) as Values<unknown> as Values<T>;
}

/** Gives the values to go on with, which are a copy if `value` is the first that is no number. */
export function put<T>(values: Values<T>, index: number, value: T): Values<T> {
  const target = typeof value === 'number' || Array.isArray(values) ? values : Array.from(values);
  target[index] = value;
  return target;
}

export function tabulate<T>(length: number, valueAt: (index: number) => T): Values<T> {
  let values = newValues<T>(length);
  for (let i = 0; i < length; i++) values = put(values, i, valueAt(i));
  return values;
}

export function gather<T>(values: Values<T>, positions: Int32Array): Values<T> {
  const { length } = positions;
  if (Array.isArray(values)) return tabulate(length, (i) => values[positions[i]!]!);
  const numbers = newValues<T>(length);
  for (let i = 0; i < length; i++) numbers[i] = values[positions[i]!]!;
  return numbers;
}

/** Like `put`, for a run of values. */
export function putAll<T>(values: Values<T>, start: number, run: Values<T>): Values<T> {
  if (values instanceof Float64Array && run instanceof Float64Array) values.set(run, start);
  else for (let i = 0; i < run.length; i++) values = put(values, start + i, run[i]!);
  return values;
}

export function concat<T>(runs: Values<T>[]): Values<T> {
  let values = newValues<T>(runs.reduce((total, { length }) => total + length, 0));
  let start = 0;
  for (const run of runs) {
    values = putAll(values, start, run);
    start += run.length;
  }
  return values;
}

/** `values` with the changes made, in a copy if there are any. */
export function patched<T>(values: Values<T>, changes: Sparse<T>[]): Values<T> {
  if (changes.every(({ at }) => at.length === 0)) return values;
  let copy = values.slice();
  for (const { at, values: changed } of changes) {
    for (let i = 0; i < at.length; i++) copy = put(copy, at[i]!, changed[i]!);
  }
  return copy;
}

/** A flag for each of `length` positions, which is 1 for those in the lists. */
export function flagged(length: number, ...lists: Int32Array[]): Uint8Array {
  const flags = new Uint8Array(length);
  for (const list of lists) for (let i = 0; i < list.length; i++) flags[list[i]!] = 1;
  return flags;
}

export function positionsOf(flags: Uint8Array): Int32Array {
  let count = 0;
  for (let i = 0; i < flags.length; i++) count += flags[i]!;
  const positions = new Int32Array(count);
  for (let i = 0, found = 0; found < count; i++) if (flags[i]) positions[found++] = i;
  return positions;
}

export function sparse<T>(values: Values<T>, flags: Uint8Array): Sparse<T> {
  const at = positionsOf(flags);
  return { at, values: gather(values, at) };
}

/** Where `value` is in an ascending run of numbers, or -1. */
export function search(sorted: ArrayLike<number>, value: number, low = 0, high = sorted.length) {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] === value) return middle;
    if (sorted[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/**
 * A stable counting sort of positions by their keys, which are below `keyCount`. Those with key `k`
 * are in `order` from `starts[k]` to `starts[k + 1]`.
 */
export function sortByKey(keys: Int32Array, keyCount: number) {
  const starts = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i]! + 1]!++;
  for (let key = 0; key < keyCount; key++) starts[key + 1]! += starts[key]!;
  const next = starts.slice();
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[next[keys[i]!]!++] = i;
  return { order, starts };
}

export function gatherIndices(indices: Int32Array, positions: Int32Array): Int32Array {
  const gathered = new Int32Array(positions.length);
  for (let i = 0; i < positions.length; i++) gathered[i] = indices[positions[i]!]!;
  return gathered;
}
