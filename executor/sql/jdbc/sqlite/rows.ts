import type { DatabaseSyncInstance } from '@photostructure/sqlite';
import type { JdbcScan } from '../../../../common/sql/jdbc/tasks.ts';
import type { ValueRow } from '../../../../common/sql/values.ts';
import { BATCH_BYTES } from '../reading.ts';
import { type Cell, cellDecoder, type Conventions } from './decode.ts';

const MOST_ARGUMENTS = 100;

/**
 * SQLite hands the cells to a function, which costs less than half as much as stepping through
 * rows. The function's condition holds once a batch is full, so each step gives one batch.
 */
export function* readRows(
  file: DatabaseSyncInstance,
  { sql, columns, batchRows }: JdbcScan,
  conventions: Conventions,
): Generator<ValueRow[]> {
  const decoders = columns.map((column) => cellDecoder(column, conventions));
  const width = Math.max(1, columns.length);
  let cells: Cell[] = [];
  let bytes = 0;
  file.function(
    'kindling_take',
    { varargs: true, useBigIntArguments: true },
    (...given: Cell[]) => {
      for (const cell of given) {
        cells.push(cell);
        if (typeof cell === 'string' || cell instanceof Uint8Array) bytes += cell.length;
      }
      const isFull = cells.length >= batchRows * width || bytes >= BATCH_BYTES;
      return isFull && cells.length % width === 0 ? 1 : 0;
    },
  );
  const batch = () => {
    const rows: ValueRow[] = [];
    for (let start = 0; start < cells.length; start += width) {
      const row: ValueRow = [];
      for (let i = 0; i < decoders.length; i++) row.push(decoders[i]!(cells[start + i]!));
      rows.push(row);
    }
    [cells, bytes] = [[], 0];
    return rows;
  };

  const steps = file.prepare(takingAll(sql, columns, width)).iterate();
  try {
    while (!steps.next().done) yield batch();
  } finally {
    steps.return?.();
  }
  yield batch();
}

function takingAll(sql: string, columns: JdbcScan['columns'], width: number): string {
  const names = Array.from({ length: width }, (_, i) => `c${i}`);
  // The binding would end a string at its first NUL.
  const cells = names.map((name, i) =>
    ['string', 'binary'].includes(columns[i]?.type.kind ?? '')
      ? `CASE WHEN instr(${name}, char(0)) THEN CAST(${name} AS BLOB) ELSE ${name} END`
      : name,
  );
  let calls = '';
  for (let start = 0; start < width; start += MOST_ARGUMENTS) {
    calls += ` WHEN kindling_take(${cells.slice(start, start + MOST_ARGUMENTS).join(', ')}) THEN 1`;
  }
  // With an offset the query stays whole, so the function sees only the rows of its result.
  const rows = `kindling_rows(${names.join(', ')}) AS (SELECT * FROM (${sql}) LIMIT -1 OFFSET 0)`;
  return `WITH ${rows} SELECT 1 FROM kindling_rows WHERE CASE${calls} END`;
}
