/** The text format of `COPY`: a line for each row, with tabs between its cells. */
import type { Environment } from '../../../../common/sql/environment.ts';
import { postgresPrinter, type Printer } from '../../../../common/sql/jdbc/postgres-text.ts';
import type { Column } from '../../../../common/sql/jdbc/tasks.ts';
import type { ValueRow } from '../../../../common/sql/values.ts';
import { misfit } from '../failures.ts';
import { BATCH_BYTES } from '../reading.ts';
import { postgresParser } from './values.ts';

const NULL = '\\N';
const NEWLINE = 10;

const UNESCAPED: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const ESCAPED: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

const unescaped = (cell: string) =>
  cell.replace(/\\(.)/gs, (_, code: string) => UNESCAPED[code] ?? code);

/** Text that ends with a whole line, so that no character is cut in two. */
async function* wholeLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let held: Buffer[] = [];
  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, end)]).toString();
      held = [];
    }
    held.push(chunk.subarray(end));
  }
}

export async function* decodeRows(
  chunks: AsyncIterable<Buffer>,
  columns: Column[],
  batchRows: number,
  env: Environment,
): AsyncGenerator<ValueRow[]> {
  const parsers = columns.map(({ type, stored }) => postgresParser(type, stored, env));
  const rowAt = (text: string, start: number, end: number): ValueRow => {
    const row: ValueRow = [];
    for (let i = 0; i < parsers.length; i++) {
      const cellEnd = i + 1 < parsers.length ? text.indexOf('\t', start) : end;
      let cell = text.slice(start, cellEnd);
      start = cellEnd + 1;
      if (cell === NULL) {
        row.push(null);
        continue;
      }
      if (cell.includes('\\')) cell = unescaped(cell);
      const value = parsers[i]!(cell);
      if (value === undefined) throw misfit(columns[i]!, cell);
      row.push(value);
    }
    return row;
  };

  let batch: ValueRow[] = [];
  let bytes = 0;
  for await (const text of wholeLines(chunks)) {
    for (let start = 0, end; start < text.length; start = end + 1) {
      end = text.indexOf('\n', start);
      bytes += end - start;
      if (batch.push(rowAt(text, start, end)) < batchRows && bytes < BATCH_BYTES) continue;
      yield batch;
      [batch, bytes] = [[], 0];
    }
  }
  yield batch;
}

function cellPrinter({ type, stored }: Column, env: Environment): Printer {
  const print = postgresPrinter(type, env.timeZone);
  if (type.kind === 'decimal' && /^(smallint|integer|bigint)$/.test(stored)) {
    return (value) => print(value).replace(/\.0+$/, '');
  }
  if (type.kind === 'boolean' && stored === 'bit(1)') return (value) => (value ? '1' : '0');
  if (!['string', 'binary', 'array'].includes(type.kind)) return print;
  return (value) => print(value).replace(/[\\\n\r\t]/g, (character) => ESCAPED[character]!);
}

export function rowEncoder(columns: Column[], env: Environment): (rows: ValueRow[]) => Buffer {
  const printers = columns.map((column) => cellPrinter(column, env));
  return (rows) => {
    let text = '';
    for (const row of rows) {
      for (let i = 0; i < printers.length; i++) {
        const value = row[i]!;
        text += value === null ? NULL : printers[i]!(value);
        text += i + 1 < printers.length ? '\t' : '\n';
      }
    }
    return Buffer.from(text);
  };
}
