/** Least squares from one pass over the data, which finds how features and label vary together. */
import { addScaled, dot, rowOf } from '../optimization/arrays.ts';
import { factorize, inverseForm, solve, type Triangle } from '../optimization/cholesky.ts';
import { minimize, overflow } from '../optimization/minimize.ts';
import type { Block, DenseBlock, SparseBlock } from '../training/block.ts';
import type { Kernel } from '../training/kernel.ts';
import { Products } from '../training/products.ts';
import type { TrainingSet } from '../training/training-set.ts';
import type { LinearSettings } from './params.ts';
import { penaltyOf, scalesOf } from './penalty.ts';

export interface Solution {
  coefficients: Float64Array;
  intercept: number;
  history: number[];
  /** The variances of the coefficients and then the intercept, for errors of unit variance. */
  variances?: (() => Float64Array) | undefined;
}

/** Where the features and the label are measured from: their means, or zero. */
interface Origin {
  features: Float64Array;
  label: number;
}

/** Features and label are scaled to unit variance. The label's scale is 1 / `labelUnit`. */
export async function solveNormalEquations(
  data: TrainingSet,
  settings: LinearSettings,
  labelUnit: number,
): Promise<Solution> {
  const { numFeatures: size, weight, kernel } = data;
  const { fitIntercept, regParam } = settings;
  const labelMean = data.label.means[0]!;
  const origin: Origin = fitIntercept
    ? { features: data.features.means, label: labelMean }
    : { features: new Float64Array(size), label: 0 };
  const sums = await data.sum((size + 1) * size, (blocks) => sumProducts(blocks, kernel, origin));
  if (!sums.every(Number.isFinite)) throw overflow();

  const scales = scalesOf(data.features.deviations.map((sum) => Math.sqrt(sum / weight)));
  const { l1, l2 } = penaltyOf({ ...settings, regParam: regParam / labelUnit }, scales);
  const target = rowOf(sums, size, size).map((sum, j) => (sum * scales[j]!) / labelUnit / weight);
  const matrix = sums.subarray(0, size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const mean = matrix[i * size + j]! / weight;
      matrix[i * size + j] = matrix[j * size + i] = mean * scales[i]! * scales[j]!;
    }
    matrix[i * size + i]! += l2[i]!;
  }

  const unscaled = (x: Float64Array, history: number[]): Solution => {
    const coefficients = x.map((value, j) => value * scales[j]! * labelUnit);
    return { coefficients, intercept: origin.label - dot(coefficients, origin.features), history };
  };

  const lower = l1 ? undefined : factorize(matrix, size);
  if (lower) {
    const variances = variancesFrom(lower, scales, weight, fitIntercept ? origin : undefined);
    return { ...unscaled(solve(lower, target), [0]), variances };
  }

  // With an L1 penalty, or with features that depend on one another, there is no closed form.
  const labelSquares = data.label.deviations[0]! / weight + (labelMean - origin.label) ** 2;
  const constant = (0.5 * labelSquares) / labelUnit ** 2;
  const quadratic = (x: Float64Array) => {
    const gradient = x.map((_, i) => dot(rowOf(matrix, i, size), x) - target[i]!);
    return { value: constant + 0.5 * (dot(x, gradient) - dot(x, target)), gradient };
  };
  const { x, history } = await minimize(quadratic, new Float64Array(size), settings, l1);
  return unscaled(x, history);
}

/** They cost as much as the solution did, and so wait until they are wanted. */
function variancesFrom(lower: Triangle, scales: Float64Array, weight: number, origin?: Origin) {
  return () => {
    const variances = Array.from(scales, (scale, j) => {
      const axis = new Float64Array(scales.length).fill(scale, j, j + 1);
      return inverseForm(lower, axis);
    });
    const means = origin?.features.map((mean, j) => mean * scales[j]!);
    if (means) variances.push(1 + inverseForm(lower, means));
    return Float64Array.from(variances, (variance) => variance / weight);
  };
}

/**
 * `Σ w (x - origin) xᵀ`, with a last row for the label. About the means, that is the same as
 * centring both factors.
 */
function sumProducts(blocks: Iterable<Block>, kernel: Kernel, origin: Origin): Float64Array {
  const size = kernel.numFeatures;
  const products = new Products(kernel, size + 1);
  const sparseSum = new Float64Array(size);
  for (const tile of products.tiles(blocks)) {
    if (tile.kind === 'dense') addDense(tile, products, origin);
    else addSparse(tile, products, origin, sparseSum);
  }
  origin.features.forEach((mean, j) => addScaled(rowOf(products.sums, j, size), -mean, sparseSum));
  return products.sums.slice();
}

function addDense(tile: DenseBlock, products: Products, { features, label }: Origin): void {
  const { numRows, numFeatures, values, labels, weights } = tile;
  const { cells } = products;
  for (let row = 0, from = 0, to = 0; row < numRows; row++) {
    const weight = weights[row]!;
    for (let j = 0; j < numFeatures; j++) cells[to++] = weight * (values[from++]! - features[j]!);
    cells[to++] = weight * (labels[row]! - label);
  }
  products.addRows(tile);
}

/** Centring would fill in the zeros, so it is done once at the end, from the rows' `sum`. */
function addSparse(tile: SparseBlock, products: Products, origin: Origin, sum: Float64Array): void {
  const { numRows, numFeatures, offsets, indices, values, labels, weights } = tile;
  for (let row = 0; row < numRows; row++) {
    const weight = weights[row]!;
    for (let at = offsets[row]!; at < offsets[row + 1]!; at++) {
      products.addRow(tile, row, weight * values[at]!, indices[at]!);
      sum[indices[at]!]! += weight * values[at]!;
    }
    products.addRow(tile, row, weight * (labels[row]! - origin.label), numFeatures);
  }
}
