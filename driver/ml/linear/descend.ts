/**
 * Fits hyperplanes to any loss, with one job for each evaluation. The optimiser sees centred and
 * scaled features, on which it converges far sooner. The data stays as it is, and sparse: the
 * change is folded into the coefficients on the way out, and into the gradient on the way back.
 */
import { addScaled, dot, rowOf } from '../optimization/arrays.ts';
import { type Evaluation, minimize } from '../optimization/minimize.ts';
import type { Block } from '../training/block.ts';
import type { Kernel } from '../training/kernel.ts';
import { Products } from '../training/products.ts';
import { sampleDeviations } from '../training/survey.ts';
import { joined, type TrainingSet } from '../training/training-set.ts';
import type { Loss } from './losses.ts';
import { type Hyperplanes, tilesWithMargins } from './margins.ts';
import type { LinearSettings } from './params.ts';
import { penaltyOf, scalesOf } from './penalty.ts';

export interface Problem {
  /** The best margins if no feature helped. There is one for each hyperplane. */
  baseline: Float64Array;
  /** `extra` is an unknown that starts at 0, and stays there unless the loss gives it a slope. */
  lossAt(extra: number): Loss;
}

export interface Descent extends Hyperplanes {
  extra: number;
  history: number[];
}

/** The unknowns are the scaled coefficients, the margins at the features' means, and `extra`. */
export async function descend(
  data: TrainingSet,
  settings: LinearSettings,
  { baseline, lossAt }: Problem,
): Promise<Descent> {
  const { numFeatures, kernel, weight } = data;
  const { fitIntercept } = settings;
  const count = baseline.length;
  const numCoefficients = count * numFeatures;
  const size = numCoefficients + count + 1;
  const scales = scalesOf(sampleDeviations(data, data.features));
  const origin = fitIntercept ? data.features.means : new Float64Array(numFeatures);
  const { l1, l2 } = penaltyOf(settings, scales, count, size);

  // Capturing all these functions anew would take most of the time of a short job.
  const task = data.share((blocks: Iterable<Block>, planes: Hyperplanes, extra: number) =>
    sumLoss(blocks, kernel, planes, lossAt(extra)),
  );

  function hyperplanesAt(x: Float64Array): Hyperplanes {
    const coefficients = scale(x.slice(0, numCoefficients), scales);
    const intercepts = x
      .slice(numCoefficients, -1)
      .map((margin, i) => margin - dot(rowOf(coefficients, i, numFeatures), origin));
    return { coefficients, intercepts };
  }

  async function evaluate(x: Float64Array): Promise<Evaluation> {
    const [planes, extra] = [hyperplanesAt(x), x.at(-1)!];
    const sums = await data.sum(size, (blocks) => task.value(blocks, planes, extra));
    const gradient = sums.subarray(0, size);
    const interceptSlopes = gradient.subarray(numCoefficients, -1);
    interceptSlopes.forEach((slope, i) =>
      addScaled(rowOf(gradient, i, numFeatures), -slope, origin),
    );
    if (!fitIntercept) interceptSlopes.fill(0);
    scale(gradient.subarray(0, numCoefficients), scales);
    let value = sums[size]! / weight;
    for (let i = 0; i < size; i++) {
      gradient[i] = gradient[i]! / weight + l2[i]! * x[i]!;
      value += 0.5 * l2[i]! * x[i]! * x[i]!;
    }
    return { value, gradient };
  }

  const start = new Float64Array(size);
  if (fitIntercept) start.set(baseline, numCoefficients);
  const { x, history } = await minimize(evaluate, start, settings, l1);
  return { ...hyperplanesAt(x), extra: x.at(-1)!, history };
}

/** Multiplies each set of coefficients by the scales, in place. Adding 0 turns -0 into 0. */
function scale(coefficients: Float64Array, scales: Float64Array): Float64Array {
  for (let i = 0; i < coefficients.length; i++) {
    coefficients[i] = coefficients[i]! * scales[i % scales.length]! + 0;
  }
  return coefficients;
}

/** The slopes along the coefficients, the intercepts and `extra`, and then the loss. */
function sumLoss(blocks: Iterable<Block>, kernel: Kernel, planes: Hyperplanes, loss: Loss) {
  const count = planes.intercepts.length;
  const products = new Products(kernel, count);
  const interceptSlopes = new Float64Array(count);
  const totals = new Float64Array(2);
  for (const tile of tilesWithMargins(blocks, products, planes)) {
    loss(tile, products.cells, totals);
    products.addRows(tile);
    addEachRow(interceptSlopes, products.cells, tile.numRows);
  }
  return joined(products.sums, interceptSlopes, totals.reverse());
}

function addEachRow(sums: Float64Array, cells: Float64Array, numRows: number): void {
  const count = sums.length;
  for (let i = 0; i < count; i++) {
    let sum = 0;
    for (let at = i; at < numRows * count; at += count) sum += cells[at]!;
    sums[i]! += sum;
  }
}
