/**
 * Training data, up to some thousand rows at a time. Blocks are plain objects of typed arrays, so
 * a slot keeps them decoded from one iteration to the next.
 */
export type Block = DenseBlock | SparseBlock;

interface BlockBase {
  numRows: number;
  numFeatures: number;
  /** Zeros if there is no label column. */
  labels: Float64Array;
  /** Ones if there is no weight column. */
  weights: Float64Array;
}

/** Feature `j` of row `i` is `values[i * numFeatures + j]`. */
export interface DenseBlock extends BlockBase {
  kind: 'dense';
  values: Float64Array;
}

/** Row `i` has the `indices` and `values` from `offsets[i]` up to `offsets[i + 1]`. */
export interface SparseBlock extends BlockBase {
  kind: 'sparse';
  offsets: Int32Array;
  indices: Int32Array;
  values: Float64Array;
}

/** Where a row's `values` begin, and those of the row before end. */
export function startOf(block: Block, row: number): number {
  return block.kind === 'dense' ? row * block.numFeatures : block.offsets[row]!;
}

/** All features of one row. It is a view of a dense block, and must not be changed. */
export function denseRow(block: Block, row: number): Float64Array {
  const { numFeatures, values } = block;
  if (block.kind === 'dense') return values.subarray(row * numFeatures, (row + 1) * numFeatures);
  const features = new Float64Array(numFeatures);
  for (let at = block.offsets[row]!; at < block.offsets[row + 1]!; at++) {
    features[block.indices[at]!] = values[at]!;
  }
  return features;
}

/** A view of the rows from `start` up to `end`. */
export function sliceOf(block: Block, start: number, end: number): Block {
  const { numFeatures } = block;
  const numRows = end - start;
  const labels = block.labels.subarray(start, end);
  const weights = block.weights.subarray(start, end);
  if (block.kind === 'dense') {
    const values = block.values.subarray(start * numFeatures, end * numFeatures);
    return { kind: 'dense', numRows, numFeatures, labels, weights, values };
  }
  const { indices, values } = block;
  const offsets = block.offsets.subarray(start, end + 1);
  return { kind: 'sparse', numRows, numFeatures, labels, weights, offsets, indices, values };
}
