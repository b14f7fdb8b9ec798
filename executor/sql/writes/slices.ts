/**
 * Divides a task's rows into files. The rows are stored, on disk if need be, and copied out a file
 * at a time, so memory does not grow with the number of partitions and rows keep their order.
 */
import { duckLiteral, duckString } from '../../../common/sql/duck.ts';
import { sortable } from '../../../common/sql/sortable.ts';
import { BIGINT, type SqlType } from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';
import type { FileWrite } from '../../../common/sql/writes.ts';
import { columnNames } from '../columns.ts';
import type { TaskKernel } from '../task-kernel.ts';

/** With more, one sort costs less than passing over all rows for each group. */
const MOST_UNSORTED_GROUPS = 20;

/** The rows of one file. */
export interface Slice {
  /** The values of the partition columns, and then perhaps the bucket. */
  keys: Value[];
  query(): string;
}

interface Group {
  keys: Value[];
  rows: number;
}

export async function sliceRows(
  kernel: TaskKernel,
  query: () => string,
  types: SqlType[],
  { fields, buckets, maxRecords = Infinity }: FileWrite,
): Promise<Slice[]> {
  const names = columnNames(types);
  const [keyNames, keyTypes] = [names.slice(fields.length), types.slice(fields.length)];
  if (keyNames.length === 0 && maxRecords === Infinity) return [{ keys: [], query }];

  const columns = names.slice(0, fields.length).join(', ');
  // Empty text is in the folder of nulls.
  const keys = keyNames.map((name, i) =>
    keyTypes[i]!.kind === 'string' ? `nullif(${name}, ${duckString('')}) AS ${name}` : name,
  );
  const stored = await kernel.store(`SELECT ${[columns, ...keys].join(', ')} FROM (${query()})`);
  const groups = await groupsOf(kernel, stored, keyNames, keyTypes);

  const sortKeys = (buckets?.sortBy ?? []).map((i) => sortable(names[i]!, types[i]!));
  const isFew = groups.length <= MOST_UNSORTED_GROUPS;
  if (isFew && sortKeys.length === 0 && groups.every(({ rows }) => rows <= maxRecords)) {
    return groups.map((group) => {
      const tests = group.keys.map((key, i) => equality(keyNames[i]!, key, keyTypes[i]!));
      const sql = `SELECT ${columns} FROM ${stored} WHERE ${tests.join(' AND ') || 'true'}`;
      return { keys: group.keys, query: () => sql };
    });
  }

  const order = orderOf([...keyNames, ...sortKeys]);
  const sorted = order
    ? await kernel.store(`SELECT ${columns} FROM ${stored} ORDER BY ${order}, rowid`)
    : stored;
  return [...rangesOf(groups, maxRecords)].map(({ group, start, end }) => ({
    keys: group.keys,
    query: () => `SELECT ${columns} FROM ${sorted} WHERE rowid >= ${start} AND rowid < ${end}`,
  }));
}

const orderOf = (keys: string[]) => keys.map((key) => `${key} NULLS FIRST`).join(', ');

function equality(name: string, value: Value, type: SqlType): string {
  return value === null ? `${name} IS NULL` : `${name} = ${duckLiteral(value, type)}`;
}

/** In the order of their keys. Without keys there is one, even if it has no rows. */
async function groupsOf(kernel: TaskKernel, table: string, names: string[], types: SqlType[]) {
  const grouping = names.length > 0 ? `GROUP BY ALL ORDER BY ${orderOf(names)}` : '';
  const sql = `SELECT ${['count(*)', ...names].join(', ')} FROM ${table} ${grouping}`;
  const groups: Group[] = [];
  for await (const batch of kernel.batches(sql, [BIGINT, ...types])) {
    for (const [rows, ...keys] of batch) groups.push({ keys, rows: Number(rows) });
  }
  return groups;
}

function* rangesOf(groups: Group[], maxRecords: number) {
  let start = 0;
  for (const group of groups) {
    const last = start + group.rows;
    do {
      const end = Math.min(last, start + maxRecords);
      yield { group, start, end };
      start = end;
    } while (start < last);
  }
}
