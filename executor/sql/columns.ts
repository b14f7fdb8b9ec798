/** The columns of a fragment's relations, which are `c0`, `c1`… or one dummy. */
import { duckType } from '../../common/sql/duck.ts';
import type { SqlType } from '../../common/sql/types.ts';
import { withDummy } from './vectors/layout.ts';

export function columnNames(types: SqlType[]): string[] {
  return withDummy(types).map((_, i) => `c${i}`);
}

/** A select list that gives `valueAt(i)` as each column, with exactly its type. */
export function typedColumns(types: SqlType[], valueAt: (i: number) => string): string {
  const columns = types.map((type, i) => `CAST(${valueAt(i)} AS ${duckType(type)}) AS c${i}`);
  return columns.join(', ') || 'true AS c0';
}

export function noRows(types: SqlType[]): string {
  return `SELECT ${typedColumns(types, () => 'NULL')} WHERE false`;
}
