/** Lloyd's iteration, for the data on executors and for the candidate centres on the driver. */
import { norm, rowOf } from '../optimization/arrays.ts';
import type { Block } from '../training/block.ts';
import type { Kernel } from '../training/kernel.ts';
import type { Products } from '../training/products.ts';
import { joined } from '../training/training-set.ts';
import { denseDistance, NearestCentres } from './nearest.ts';

/** Rows, wherever they are. */
export interface Points {
  kernel: Kernel;
  sum(size: number, summarize: (blocks: Iterable<Block>) => Float64Array): Promise<Float64Array>;
}

export interface Refinement {
  maxIter: number;
  tol: number;
  /** For the cosine distance: rows and centres have length 1, and it is half their squared distance. */
  isSpherical: boolean;
}

/** Moves each centre to the mean of the rows nearest to it, until none moves more than `tol`. */
export async function refine(
  points: Points,
  start: Float64Array[],
  { maxIter, tol, isSpherical }: Refinement,
): Promise<{ centres: Float64Array[]; numIter: number }> {
  const { numFeatures } = points.kernel;
  const settled = isSpherical ? 2 * tol : tol * tol;
  let centres = start;
  let numIter = 0;
  for (let hasMoved = true; hasMoved && numIter < maxIter; numIter++) {
    const before = centres;
    const sums = await sumClusters(points, before);
    centres = before.map((old, i) => {
      const sum = rowOf(sums, i, numFeatures);
      const divisor = isSpherical ? norm(sum) : sums[before.length * numFeatures + i]!;
      return divisor > 0 ? sum.map((value) => value / divisor) : old;
    });
    hasMoved = centres.some((centre, i) => denseDistance(centre, 0, before[i]!) > settled);
  }
  return { centres, numIter };
}

/** Each cluster's weighted sum of rows, and then each one's weight. */
function sumClusters({ kernel, sum }: Points, centres: Float64Array[]): Promise<Float64Array> {
  return sum(centres.length * (kernel.numFeatures + 1), (blocks) => {
    const search = new NearestCentres(kernel, centres);
    const { products, nearest } = search;
    const weights = new Float64Array(centres.length);
    for (const tile of search.tiles(blocks)) addToClusters(tile, nearest, products, weights);
    return joined(products.sums, weights);
  });
}

function addToClusters(tile: Block, nearest: Int32Array, products: Products, totals: Float64Array) {
  const { numRows, weights } = tile;
  for (let row = 0; row < numRows; row++) {
    products.addRow(tile, row, weights[row]!, nearest[row]!);
    totals[nearest[row]!]! += weights[row]!;
  }
}

/** Each cluster's rows and weight, and the weighted sum of all squared distances. */
export async function measureClusters({ kernel, sum }: Points, centres: Float64Array[]) {
  const count = centres.length;
  const sums = await sum(2 * count + 1, (blocks) => {
    const search = new NearestCentres(kernel, centres);
    const totals = new Float64Array(2 * count + 1);
    for (const tile of search.tiles(blocks)) {
      for (let row = 0; row < tile.numRows; row++) {
        totals[search.nearest[row]!]!++;
        totals[count + search.nearest[row]!]! += tile.weights[row]!;
        totals[2 * count]! += tile.weights[row]! * search.squaredDistance(tile, row);
      }
    }
    return totals;
  });
  return { sizes: sums.slice(0, count), weights: sums.slice(count, -1), cost: sums.at(-1)! };
}
