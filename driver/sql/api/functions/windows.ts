/** Functions that need `.over(window)`. */
import { Column, type ColumnOrName, type ColumnOrValue } from '../column.ts';
import { callOf, columnar, nullary, value } from './declare.ts';

/** 1, 2, 3… within the partition. */
export const row_number = nullary('row_number');
/** Ties share a rank, and leave a gap after it. */
export const rank = nullary('rank');
/** Ties share a rank, and leave no gap. */
export const dense_rank = nullary('dense_rank');
/** The rank, scaled to run from 0 to 1. */
export const percent_rank = nullary('percent_rank');
/** The share of the partition's rows that do not sort after this one. */
export const cume_dist = nullary('cume_dist');
/** The row's bucket, from 1, when the partition is cut into nearly equal ones. */
export const ntile = columnar<[buckets: number]>('ntile');

const shifted =
  (name: string) =>
  (column: ColumnOrName, offset = 1, fallback: ColumnOrValue = null, ignoreNulls = false): Column =>
    new Column({
      ...callOf(name, [column, offset, value(fallback)]),
      ignoreNulls: ignoreNulls || undefined,
    });

/** The value `offset` rows before this one. */
export const lag = shifted('lag');
/** The value `offset` rows after this one. */
export const lead = shifted('lead');

/** The value at a position of the frame, counted from 1. */
export const nth_value = (column: ColumnOrName, position: number, ignoreNulls = false): Column =>
  new Column({ ...callOf('nth_value', [column, position]), ignoreNulls: ignoreNulls || undefined });

/** How much a counter rose since the row before, or null where it was reset. */
export const counter_diff =
  columnar<[counter: ColumnOrName, startTime?: ColumnOrName]>('counter_diff');
