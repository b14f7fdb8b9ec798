import { expect, test } from 'vitest';
import { Random } from '../../../common/shared/random.ts';
import { twoSidedTail } from '../../../driver/ml/linear/student-t.ts';
import type { Block } from '../../../driver/ml/training/block.ts';
import { kernelFor } from '../../../driver/ml/training/kernel.ts';
import { Products } from '../../../driver/ml/training/products.ts';

function blockOf(rows: number[][], kind: Block['kind']): Block {
  const numRows = rows.length;
  const [labels, weights] = [new Float64Array(numRows), new Float64Array(numRows)];
  const shape = { numRows, numFeatures: rows[0]!.length, labels, weights };
  if (kind === 'dense') return { kind, ...shape, values: Float64Array.from(rows.flat()) };
  const stored = rows.map((row) => [...row.keys()].filter((j) => row[j] !== 0));
  let end = 0;
  return {
    kind,
    ...shape,
    offsets: Int32Array.from([0, ...stored.map(({ length }) => (end += length))]),
    indices: Int32Array.from(stored.flat()),
    values: Float64Array.from(rows.flat().filter((value) => value !== 0)),
  };
}

// Small whole numbers add up exactly, in any order.
test.each([
  [0, 2],
  [1, 1],
  [2, 3],
  [7, 2],
  [50, 5],
  [3, 1500],
  [1501, 2],
])('rows of %i features times %i vectors, in tiles of any length', async (size, count) => {
  const random = new Random(size);
  const matrix = (numRows: number) =>
    Array.from({ length: numRows }, () => Array.from({ length: size }, () => random.below(7) - 3));
  const [vectors, groups] = [matrix(count), [90, 1, 7, 2, 5].map(matrix)];
  const blocks = groups.map((rows, i) => blockOf(rows, i === 2 ? 'sparse' : 'dense'));

  const products = new Products(await kernelFor(size), count);
  products.vectors.set(vectors.flat());
  const cells: number[] = [];
  for (const tile of products.tiles(blocks)) {
    products.cells.fill(NaN);
    products.multiply(tile);
    cells.push(...products.cells.subarray(0, tile.numRows * count));
    products.addRows(tile);
    for (let row = 0; row < tile.numRows; row++) products.addRow(tile, row, 10, count - 1);
  }

  const rows = groups.flat();
  const dot = (a: number[], b: number[]) => a.reduce((sum, value, j) => sum + value * b[j]!, 0);
  const dots = rows.map((row) => vectors.map((vector) => dot(row, vector)));
  const columns = vectors[0]!.map((_, j) => rows.map((row) => row[j]!));
  const sums = vectors.flatMap((_, i) => {
    const factors = dots.map((own) => own[i]! + (i === count - 1 ? 10 : 0));
    return columns.map((column) => dot(column, factors));
  });
  expect(cells.join()).toBe(dots.join());
  expect(products.sums.join()).toBe(sums.join());
});

test("Student's tails match their closed forms, and the normal's in the limit", () => {
  for (const t of [0, 0.01, 1, 2.5, 40]) {
    expect(twoSidedTail(t, 1)).toBeCloseTo(1 - (2 * Math.atan(t)) / Math.PI, 12);
    expect(twoSidedTail(-t, 2)).toBeCloseTo(1 - t / Math.sqrt(2 + t * t), 12);
  }
  expect(twoSidedTail(1.959964, 1e9)).toBeCloseTo(0.05, 6);
});
