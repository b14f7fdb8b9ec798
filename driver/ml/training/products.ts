import { PermanentError } from '../../../common/errors.ts';
import { type Block, sliceOf, type SparseBlock } from './block.ts';
import type { Kernel, KernelExports } from './kernel.ts';

/** TypeScript declares it only for browsers. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { exports: KernelExports };
};

const DOUBLE_BYTES = 8;
const PAGE_BYTES = 65_536;

/** A tile has about this many values, so that it stays in the processor's first cache. */
const TILE_VALUES = 4096;

/** The optimiser keeps some 25 arrays of a model's size, and the kernel addresses 4 GB. */
const MAX_MODEL_SIZE = 2 ** 24;

/** Refuses a model of `count` vectors, one for each class or cluster, if it is too large to train. */
export function checkModelSize(numFeatures: number, count = 1): void {
  if (numFeatures * count <= MAX_MODEL_SIZE) return;
  const each = count > 1 ? ` for each of ${count} classes or clusters` : '';
  throw new PermanentError(
    `A model can have at most ${MAX_MODEL_SIZE} values, but there are ${numFeatures} features${each}. Use fewer features.`,
  );
}

/**
 * Multiplies rows by `count` vectors, such as the coefficients of classes, and adds rows up into
 * as many sums. Training spends most of its time here. It works on one tile of rows at a time.
 *
 * @example
 * for (const tile of products.tiles(blocks)) {
 *   products.multiply(tile);
 *   // Turn each of `products.cells` from a margin into a slope.
 *   products.addRows(tile);
 * }
 */
export class Products {
  /** One after another, as are the `sums`. */
  readonly vectors: Float64Array;
  readonly sums: Float64Array;
  /** `cells[row * count + i]` belongs to a row of the tile and to vector `i`. */
  readonly cells: Float64Array;
  /** The tile's values, if it is dense. They start at address 0. */
  private readonly rows: Float64Array;
  private readonly kernel: KernelExports;
  private readonly count: number;
  private readonly rowBytes: number;

  constructor({ numFeatures, code }: Kernel, count: number) {
    this.kernel = new WebAssembly.Instance(new WebAssembly.Module(code)).exports;
    this.count = count;
    this.rowBytes = numFeatures * DOUBLE_BYTES;
    const rows = tileRows(numFeatures) * numFeatures;
    const cells = tileRows(count) * count;
    const matrix = count * numFeatures;
    const { memory } = this.kernel;
    memory.grow(Math.ceil(((rows + cells + 2 * matrix) * DOUBLE_BYTES) / PAGE_BYTES));
    const all = new Float64Array(memory.buffer);
    let end = 0;
    const take = (length: number) => all.subarray(end, (end += length));
    this.rows = take(rows);
    this.cells = take(cells);
    this.vectors = take(matrix);
    this.sums = take(matrix);
  }

  /** The other methods take only the tile that this has given last. */
  *tiles(blocks: Iterable<Block>): Generator<Block> {
    for (const block of blocks) {
      const step = tileRows(Math.max(this.count, block.kind === 'dense' ? block.numFeatures : 0));
      for (let row = 0; row < block.numRows; row += step) {
        const tile = sliceOf(block, row, Math.min(row + step, block.numRows));
        if (tile.kind === 'dense') this.rows.set(tile.values);
        yield tile;
      }
    }
  }

  /** Sets each cell to the dot product of its row and its vector. */
  multiply(tile: Block): void {
    const { kernel, count, rowBytes, vectors, cells } = this;
    if (tile.kind === 'sparse') return multiplySparse(tile, vectors, count, cells);
    // The kernel counts rows by their addresses, which without features are all the same.
    if (rowBytes === 0) cells.fill(0);
    for (let i = 0; i < count; i++) {
      const vector = vectors.byteOffset + i * rowBytes;
      const cell = cells.byteOffset + i * DOUBLE_BYTES;
      kernel.dots(0, tile.numRows * rowBytes, vector, cell, count * DOUBLE_BYTES);
    }
  }

  /** Adds every row to every sum, times their cell. */
  addRows(tile: Block): void {
    const { kernel, count, rowBytes, sums, cells } = this;
    if (tile.kind === 'sparse') return addSparseRows(tile, cells, count, sums);
    // The kernel rounds up to four rows, of which the extra ones are left from earlier tiles.
    cells.fill(0, tile.numRows * count, (tile.numRows + 3) * count);
    for (let i = 0; i < count; i++) {
      const sum = sums.byteOffset + i * rowBytes;
      const cell = cells.byteOffset + i * DOUBLE_BYTES;
      kernel.addRows(0, tile.numRows * rowBytes, sum, cell, count * DOUBLE_BYTES);
    }
  }

  /** Adds one row, times `factor`, to sum `i`. */
  addRow(tile: Block, row: number, factor: number, i: number): void {
    const { kernel, rowBytes, sums } = this;
    if (tile.kind === 'sparse') addSparseRow(tile, row, factor, sums, i * tile.numFeatures);
    else kernel.addRow(row * rowBytes, sums.byteOffset + i * rowBytes, factor);
  }
}

/** A multiple of four. */
function tileRows(valuesPerRow: number): number {
  return 4 * Math.max(1, Math.floor(TILE_VALUES / 4 / Math.max(1, valuesPerRow)));
}

function multiplySparse(
  { numRows, numFeatures, offsets, indices, values }: SparseBlock,
  vectors: Float64Array,
  count: number,
  cells: Float64Array,
): void {
  for (let i = 0; i < count; i++) {
    const start = i * numFeatures;
    for (let row = 0; row < numRows; row++) {
      let sum = 0;
      for (let at = offsets[row]!, end = offsets[row + 1]!; at < end; at++) {
        sum += values[at]! * vectors[start + indices[at]!]!;
      }
      cells[row * count + i] = sum;
    }
  }
}

function addSparseRows(tile: SparseBlock, cells: Float64Array, count: number, sums: Float64Array) {
  for (let i = 0; i < count; i++) {
    for (let row = 0; row < tile.numRows; row++) {
      addSparseRow(tile, row, cells[row * count + i]!, sums, i * tile.numFeatures);
    }
  }
}

function addSparseRow(
  { offsets, indices, values }: SparseBlock,
  row: number,
  factor: number,
  sums: Float64Array,
  start: number,
): void {
  for (let at = offsets[row]!, end = offsets[row + 1]!; at < end; at++) {
    sums[start + indices[at]!]! += factor * values[at]!;
  }
}
