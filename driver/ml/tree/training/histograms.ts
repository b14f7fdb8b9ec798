/** The inner loop of training: adding each row to the histogram of the node that it has reached. */
import type { BinnedBlock } from './binning.ts';
import type { Criterion, Statistics } from './impurity.ts';
import { route, type Router } from './router.ts';
import { type Bagging, drawRows } from './sampling.ts';

/** A histogram has the statistics of all its rows, and then those of each bin of each column. */
export interface HistogramShape {
  columns: Int32Array;
  /** Where each of those begins, and last the histogram's length. */
  offsets: Int32Array;
}

export interface OpenNode {
  shape: HistogramShape;
  statistics: Statistics | undefined;
}

/** The nodes that one pass over the data is to split. */
export interface Frontier {
  /** A leaf's tag is its place in `nodes`, or -1. */
  trees: { router: Router; seed: number }[];
  nodes: OpenNode[];
  bagging: Bagging;
  criterion: Criterion;
}

export function shapeOf(columns: Int32Array, numBins: Int32Array, width: number): HistogramShape {
  const offsets = new Int32Array(columns.length + 1).fill(width);
  columns.forEach((column, i) => (offsets[i + 1] = offsets[i]! + numBins[column]! * width));
  return { columns, offsets };
}

/** By the node's place in the frontier. A node that no row reaches has none. */
export function histogramsOf(
  blocks: Iterable<BinnedBlock>,
  { trees, nodes, bagging, criterion }: Frontier,
): [node: number, histogram: Float64Array][] {
  const histograms = new Array<Float64Array | undefined>(nodes.length).fill(undefined);
  const shapes = nodes.map(({ shape }) => shape);
  const addRows = criterion.impurity === 'variance' ? addMoments : addClasses;
  for (const block of blocks) {
    const places = new Int32Array(block.numRows);
    for (const { router, seed } of trees) {
      const draws = drawRows(block, bagging, seed);
      for (let row = 0; row < places.length; row++) {
        const place = draws[row] === 0 ? -1 : route(router, block.bins, row * block.numColumns);
        places[row] = place;
        if (place >= 0) histograms[place] ??= new Float64Array(shapes[place]!.offsets.at(-1)!);
      }
      addRows({ block, places, draws, shapes, histograms }, criterion.width);
    }
  }
  return histograms.flatMap((histogram, place) => (histogram ? [[place, histogram]] : []));
}

interface RoutedRows {
  block: BinnedBlock;
  places: Int32Array;
  draws: Uint8Array;
  shapes: HistogramShape[];
  histograms: (Float64Array | undefined)[];
}

function addClasses({ block, places, draws, shapes, histograms }: RoutedRows, width: number): void {
  const { numRows, numColumns, bins, labels, weights } = block;
  const last = width - 1;
  for (let row = 0; row < numRows; row++) {
    const place = places[row]!;
    if (place < 0) continue;
    const histogram = histograms[place]!;
    const { columns, offsets } = shapes[place]!;
    const count = draws[row]!;
    const weight = count * weights[row]!;
    const label = labels[row]! | 0;
    const start = row * numColumns;
    histogram[label]! += weight;
    histogram[last]! += count;
    for (let i = 0; i < columns.length; i++) {
      const at = offsets[i]! + bins[start + columns[i]!]! * width;
      histogram[at + label]! += weight;
      histogram[at + last]! += count;
    }
  }
}

function addMoments({ block, places, draws, shapes, histograms }: RoutedRows, width: number): void {
  const { numRows, numColumns, bins, labels, weights } = block;
  for (let row = 0; row < numRows; row++) {
    const place = places[row]!;
    if (place < 0) continue;
    const histogram = histograms[place]!;
    const { columns, offsets } = shapes[place]!;
    const count = draws[row]!;
    const weight = count * weights[row]!;
    const sum = weight * labels[row]!;
    const square = sum * labels[row]!;
    const start = row * numColumns;
    histogram[0]! += weight;
    histogram[1]! += sum;
    histogram[2]! += square;
    histogram[3]! += count;
    for (let i = 0; i < columns.length; i++) {
      const at = offsets[i]! + bins[start + columns[i]!]! * width;
      histogram[at]! += weight;
      histogram[at + 1]! += sum;
      histogram[at + 2]! += square;
      histogram[at + 3]! += count;
    }
  }
}
