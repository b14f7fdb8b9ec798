import type { ColumnVector, DataFrame } from 'kindling';
import { expect, test } from 'vitest';
import { sessionForFile } from './support/session.ts';

const { spark, folder } = sessionForFile();

function valueAt(column: ColumnVector, row: number): unknown {
  if (column.nulls?.[row]) return null;
  switch (column.kind) {
    case 'array': {
      const [start, end] = [column.offsets[row]!, column.offsets[row + 1]!];
      return Array.from({ length: end - start }, (_, i) => valueAt(column.elements, start + i));
    }
    case 'struct':
      return Object.fromEntries(column.fields.map((it, i) => [`col${i + 1}`, valueAt(it, row)]));
    case 'boolean':
      return column.values[row] === 1;
    case 'bigint':
      return Number(column.values[row]);
    default:
      return column.values[row];
  }
}

async function expectSameRows(df: DataFrame) {
  const batches = await df.toColumnarBatches().collect();
  const rows = batches.flatMap(({ numRows, columns }) =>
    Array.from({ length: numRows }, (_, row) => columns.map((column) => valueAt(column, row))),
  );
  const expected = (await df.collect()).map((row) => Object.values(row));
  expect(expected).not.toHaveLength(0);
  expect(JSON.stringify(rows)).toBe(JSON.stringify(expected));
}

const COLUMNS = [
  'id',
  'id % 2 = 0',
  'tinyint(id % 100)',
  'smallint(nullif(id % 7, 3))',
  'int(id)',
  'float(id / 4)',
  'if(id % 5 = 0, null, id / 3)',
  "if(id % 9 = 0, null, concat('a text of more than twelve bytes ', id))",
  "date_add(date'2024-01-01', int(id))",
  'if(id % 4 = 0, null, array_repeat(nullif(id % 6, 1) / 2, int(id % 3)))',
  'if(id % 3 = 0, null, struct(id + 1, array(array(string(id)), null), struct(id / 2)))',
  'cast(array() as array<array<double>>)',
].map((text, i) => `${text} AS c${i}`);

test('batches hold the values of the rows, nulls and nested types too', async () => {
  await expectSameRows(spark.range(0, 5000, 1, 2).selectExpr(...COLUMNS));
});

test('a filter leaves no gaps between the elements of arrays', async () => {
  const path = `${folder}/nested`;
  await spark
    .range(5000)
    .selectExpr(...COLUMNS)
    .write.parquet(path);
  await expectSameRows(spark.read.parquet(path).where('(c0 * 7) % 11 < 4'));
});

test('a null number is zero, and a column without nulls has no mask', async () => {
  const df = spark.range(1, 4, 1, 1).selectExpr('int(id)', 'double(nullif(id, 2))');
  expect(await df.toColumnarBatches().collect()).toEqual([
    {
      numRows: 3,
      columns: [
        { kind: 'int', nulls: null, values: Int32Array.of(1, 2, 3) },
        { kind: 'double', nulls: Uint8Array.of(0, 1, 0), values: Float64Array.of(1, 0, 3) },
      ],
    },
  ]);
  expect(await df.where('false').toColumnarBatches().count()).toBe(0);
});
