import type { Batch, Batches } from '../../common/records/batches.ts';
import { duckLiteral } from '../../common/sql/duck.ts';
import type { FragmentInput, InputData } from '../../common/sql/fragment.ts';
import { BIGINT } from '../../common/sql/types.ts';
import type { ValueRow } from '../../common/sql/values.ts';
import { columnNames, noRows } from './columns.ts';
import type { Kernel } from './kernel.ts';
import { openPieces } from './pieces.ts';

/** Opens one of the task's input parts. */
export type OpenPart = () => Promise<Batches>;

/** Reads what has to be read, and gives the definitions of `input_0`, `input_1`… */
export async function defineInputs(
  kernel: Kernel,
  inputs: FragmentInput[],
  data: InputData[],
  parts: OpenPart[],
): Promise<string[]> {
  const remaining = [...parts];
  const definitions: string[] = [];
  for (const [i, input] of inputs.entries()) {
    const share = data[i]!;
    const records = concatenated(remaining.splice(0, 'parts' in share ? share.parts : 0));
    const sql = await openInput(kernel, input, share, records);
    definitions.push(`input_${i} AS NOT MATERIALIZED (${sql})`);
  }
  return definitions;
}

export const withClause = (definitions: string[]) =>
  definitions.length > 0 ? `WITH ${definitions.join(', ')} ` : '';

async function* concatenated(parts: OpenPart[]): AsyncGenerator<Batch> {
  for (const open of parts) yield* await open();
}

async function openInput(
  kernel: Kernel,
  input: FragmentInput,
  data: InputData,
  records: AsyncIterable<Batch>,
): Promise<string> {
  switch (data.kind) {
    case 'pieces':
      return openPieces(kernel, records, input);
    case 'rows':
      return kernel.load(input.types, records as AsyncIterable<ValueRow[]>);
    case 'inline': {
      const { types } = input;
      const rows = data.rows.map(
        (row) => `(${types.map((type, i) => duckLiteral(row[i]!, type))})`,
      );
      return `FROM (VALUES ${rows.join(', ')}) AS inline_rows(${columnNames(types)})`;
    }
    case 'scan': {
      const { openScan } = await import('./scans/index.ts');
      return openScan(kernel, data.scan, input.types);
    }
    case 'range':
      return data.count > 0n ? rangeSql(data) : noRows(input.types);
    case 'nothing':
      return noRows(input.types);
  }
}

/** It names the last number, since the one after it may not be a bigint. */
function rangeSql({ start, step, count }: Extract<InputData, { kind: 'range' }>): string {
  const bounds = [start, start + (count - 1n) * step, step].map((n) => duckLiteral(n, BIGINT));
  return `SELECT c0 FROM generate_series(${bounds.join(', ')}) AS numbers(c0)`;
}
