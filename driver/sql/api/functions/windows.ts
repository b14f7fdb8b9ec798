/** Functions that need `.over(window)`. */
import { Column, type ColumnOrName, type ColumnOrValue } from '../column.ts';
import { callOf, columnar, nullary, value } from './declare.ts';

export const row_number = nullary('row_number');
export const rank = nullary('rank');
export const dense_rank = nullary('dense_rank');
export const percent_rank = nullary('percent_rank');
export const cume_dist = nullary('cume_dist');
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
