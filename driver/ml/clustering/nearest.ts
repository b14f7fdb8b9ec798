import { addScaled, dot } from '../optimization/arrays.ts';
import type { Block } from '../training/block.ts';
import type { Kernel } from '../training/kernel.ts';
import { Products } from '../training/products.ts';

/** Finds the nearest centre of each row, in one task. */
export class NearestCentres {
  /** It has a sum for each centre. */
  readonly products: Products;
  /** For each row of the latest tile. */
  readonly nearest: Int32Array;
  private readonly centres: Float64Array[];
  private readonly squaredNorms: number[];
  private readonly offsets: Float64Array;

  /**
   * With `m` the centres' mean and `d = c - m`, the squared distance from `x` to `c` is
   * `d·d + 2 m·d - 2 x·d` and a term that is the same for all centres. That takes one product for
   * each, and keeps its digits when the data lies far from zero.
   */
  constructor(kernel: Kernel, centres: Float64Array[]) {
    const { numFeatures } = kernel;
    this.centres = centres;
    this.squaredNorms = centres.map((centre) => dot(centre, centre));
    this.products = new Products(kernel, centres.length);
    this.nearest = new Int32Array(this.products.cells.length / centres.length);
    const mean = new Float64Array(numFeatures);
    for (const centre of centres) addScaled(mean, 1 / centres.length, centre);
    this.offsets = Float64Array.from(centres, (centre, i) => {
      const shifted = addScaled(centre.slice(), -1, mean);
      this.products.vectors.set(shifted, i * numFeatures);
      return dot(shifted, shifted) / 2 + dot(mean, shifted);
    });
  }

  /** Gives each tile of the blocks, with `nearest` filled in. */
  *tiles(blocks: Iterable<Block>): Generator<Block> {
    const { products, offsets, nearest } = this;
    for (const tile of products.tiles(blocks)) {
      products.multiply(tile);
      chooseLeast(products.cells, offsets, tile.numRows, nearest);
      yield tile;
    }
  }

  /** To its nearest centre. It is exactly zero for a row that is one. */
  squaredDistance(tile: Block, row: number): number {
    const i = this.nearest[row]!;
    const centre = this.centres[i]!;
    if (tile.kind === 'dense') return denseDistance(tile.values, row * tile.numFeatures, centre);
    const { indices, values, offsets } = tile;
    const [start, end] = [offsets[row]!, offsets[row + 1]!];
    return sparseDistance(indices, values, start, end, centre, this.squaredNorms[i]!);
  }
}

function chooseLeast(
  cells: Float64Array,
  offsets: Float64Array,
  numRows: number,
  nearest: Int32Array,
): void {
  const count = offsets.length;
  for (let row = 0, at = 0; row < numRows; row++) {
    let best = 0;
    let least = Infinity;
    for (let i = 0; i < count; i++, at++) {
      const score = offsets[i]! - cells[at]!;
      if (score >= least) continue;
      best = i;
      least = score;
    }
    nearest[row] = best;
  }
}

/** The squared distance of the values from `start` on. */
export function denseDistance(values: Float64Array, start: number, centre: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < centre.length; j++) {
    const gap = values[start + j]! - centre[j]!;
    sum += gap * gap;
  }
  return sum;
}

/** Where the row has no value, the centre's own squares count: all, less those that were met. */
export function sparseDistance(
  indices: Int32Array,
  values: Float64Array,
  start: number,
  end: number,
  centre: Float64Array,
  squaredNorm: number,
): number {
  let gaps = 0;
  let met = 0;
  for (let at = start; at < end; at++) {
    const own = centre[indices[at]!]!;
    gaps += (values[at]! - own) * (values[at]! - own);
    met += own * own;
  }
  return gaps + Math.max(0, squaredNorm - met);
}
