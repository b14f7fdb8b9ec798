import { PermanentError } from '../../../common/errors.ts';
import { addScaled, rowOf, sumOf } from '../optimization/arrays.ts';
import { type Block, denseRow } from '../training/block.ts';
import { checkModelSize, Products } from '../training/products.ts';
import type { TrainingSet } from '../training/training-set.ts';

export const MODEL_TYPES = ['multinomial', 'complement', 'bernoulli', 'gaussian'] as const;
export type ModelType = (typeof MODEL_TYPES)[number];

/** `theta` and `sigma` have the features of each class in turn. */
export interface Estimates {
  /** The logarithms of the classes' priors, which is -Infinity for a class without rows. */
  pi: Float64Array;
  theta: Float64Array;
  /** Only a Gaussian model has any. */
  sigma: Float64Array;
}

/** Of the largest variance of any feature. It keeps a class's variances above zero. */
const VARIANCE_FLOOR = 1e-9;

/** Throws for a value that the type of model has no probability for. */
export function checkFeatures(modelType: ModelType, values: Float64Array): void {
  if (modelType === 'gaussian') return;
  const isBinary = modelType === 'bernoulli';
  const wrong = values.find((value) => (isBinary ? value !== 0 && value !== 1 : value < 0));
  if (wrong === undefined) return;
  throw new PermanentError(
    `A ${modelType} NaiveBayes needs features that are ${isBinary ? '0 or 1' : 'not negative'}, but one is ${wrong}. The modelType 'gaussian' takes any.`,
  );
}

export async function estimate(
  data: TrainingSet,
  modelType: ModelType,
  smoothing: number,
): Promise<Estimates> {
  const { classWeights, numFeatures, kernel, weight } = data;
  const numClasses = classWeights.length;
  checkModelSize(numFeatures, numClasses);
  const sums = await data.sum(numClasses * numFeatures, (blocks) => {
    const products = new Products(kernel, numClasses);
    for (const tile of products.tiles(blocks)) {
      tile.labels.forEach((label, row) => products.addRow(tile, row, tile.weights[row]!, label));
    }
    return products.sums.slice();
  });
  if (modelType === 'gaussian') return estimateGaussian(data, sums);

  const present = [...classWeights.keys()].filter((label) => classWeights[label]! > 0);
  const totals = new Float64Array(numFeatures);
  for (const label of present) addScaled(totals, 1, rowOf(sums, label, numFeatures));
  const pi = new Float64Array(numClasses).fill(-Infinity);
  const theta = new Float64Array(sums.length);
  for (const label of present) {
    const own = rowOf(sums, label, numFeatures);
    const counts = modelType === 'complement' ? addScaled(totals.slice(), -1, own) : own;
    const logTotal = Math.log(
      modelType === 'bernoulli'
        ? classWeights[label]! + 2 * smoothing
        : sumOf(counts) + numFeatures * smoothing,
    );
    const sign = modelType === 'complement' ? -1 : 1;
    const logShares = counts.map((count) => sign * (Math.log(count + smoothing) - logTotal));
    theta.set(logShares, label * numFeatures);
    pi[label] =
      Math.log(classWeights[label]! + smoothing) - Math.log(weight + present.length * smoothing);
  }
  return { pi, theta, sigma: new Float64Array() };
}

async function estimateGaussian(data: TrainingSet, sums: Float64Array): Promise<Estimates> {
  const { classWeights, numFeatures, weight } = data;
  const perWeight = (sum: number, at: number) =>
    sum / (classWeights[Math.floor(at / numFeatures)] || 1);
  const theta = sums.map(perWeight);
  const deviations = await data.sum(theta.length, (blocks) => sumDeviations(blocks, theta));
  const largest = data.features.deviations.reduce((a, b) => Math.max(a, b), 0) / weight;
  const floor = VARIANCE_FLOOR * (largest || 1);
  return {
    pi: Float64Array.from(classWeights, (own) => Math.log(own) - Math.log(weight)),
    theta,
    sigma: deviations.map((sum, at) => perWeight(sum, at) + floor),
  };
}

/** A pass of its own, since squares summed beside the means would lose a small variance. */
function sumDeviations(blocks: Iterable<Block>, means: Float64Array): Float64Array {
  const sums = new Float64Array(means.length);
  for (const block of blocks) {
    const { numRows, numFeatures, labels, weights } = block;
    for (let row = 0; row < numRows; row++) {
      const features = denseRow(block, row);
      const start = labels[row]! * numFeatures;
      for (let j = 0; j < numFeatures; j++) {
        const distance = features[j]! - means[start + j]!;
        sums[start + j]! += weights[row]! * distance * distance;
      }
    }
  }
  return sums;
}
