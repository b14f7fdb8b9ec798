import { KindlingError } from '../../../common/errors.ts';
import type { DataFrame } from '../../index.ts';
import { totalSquares } from '../evaluation/r2.ts';
import { Products } from '../training/products.ts';
import type { Survey } from '../training/survey.ts';
import type { TrainingSet } from '../training/training-set.ts';
import { type Hyperplanes, tilesWithMargins } from './margins.ts';
import type { Solution } from './normal-equations.ts';
import { twoSidedTail } from './student-t.ts';

/** @internal A model's fit to some rows. The sums are weighted. */
export interface RegressionFit {
  predictions: DataFrame;
  residuals: DataFrame;
  fitIntercept: boolean;
  data: Survey;
  /** The rows that have any weight. */
  numInstances: number;
  squaredErrors: number;
  absoluteErrors: number;
  /** Of the predictions, from the labels' mean. */
  squaredSpread: number;
}

export async function sumErrors(data: TrainingSet, planes: Hyperplanes) {
  const { kernel, label } = data;
  const mean = label.means[0]!;
  const sums = await data.sum(4, (blocks) => {
    const products = new Products(kernel, 1);
    const totals = new Float64Array(4);
    for (const { labels, weights } of tilesWithMargins(blocks, products, planes)) {
      for (let row = 0; row < labels.length; row++) {
        const prediction = products.cells[row]!;
        const error = labels[row]! - prediction;
        totals[0]! += weights[row]! * error * error;
        totals[1]! += weights[row]! * Math.abs(error);
        totals[2]! += weights[row]! * (prediction - mean) * (prediction - mean);
        if (weights[row]! > 0) totals[3]!++;
      }
    }
    return totals;
  });
  return {
    data,
    numInstances: sums[3]!,
    squaredErrors: sums[0]!,
    absoluteErrors: sums[1]!,
    squaredSpread: sums[2]!,
  };
}

/** How well a `LinearRegressionModel` fits some rows. */
export class LinearRegressionSummary {
  /** The rows with their predictions. */
  readonly predictions: DataFrame;
  /** Label minus prediction, in the column `residuals`. */
  readonly residuals: DataFrame;
  readonly numInstances: number;
  readonly degreesOfFreedom: number;
  readonly meanSquaredError: number;
  readonly rootMeanSquaredError: number;
  readonly meanAbsoluteError: number;
  readonly explainedVariance: number;
  /** Without an intercept, it compares with predicting zero instead of the mean. */
  readonly r2: number;
  readonly r2adj: number;

  /** @internal */
  constructor(fit: RegressionFit) {
    const { numFeatures, weight, label } = fit.data;
    const { numInstances } = fit;
    const numIntercepts = Number(fit.fitIntercept);
    const total = fit.fitIntercept
      ? totalSquares(label.deviations[0]!, fit.data)
      : label.deviations[0]! + weight * label.means[0]! ** 2;
    this.predictions = fit.predictions;
    this.residuals = fit.residuals;
    this.numInstances = numInstances;
    this.degreesOfFreedom = numInstances - numFeatures - numIntercepts;
    this.meanSquaredError = fit.squaredErrors / weight;
    this.rootMeanSquaredError = Math.sqrt(this.meanSquaredError);
    this.meanAbsoluteError = fit.absoluteErrors / weight;
    this.explainedVariance = fit.squaredSpread / weight;
    this.r2 = 1 - fit.squaredErrors / total;
    this.r2adj = 1 - ((1 - this.r2) * (numInstances - numIntercepts)) / this.degreesOfFreedom;
  }
}

/** How a `LinearRegressionModel` was trained, and how well it fits those rows. */
export class LinearRegressionTrainingSummary extends LinearRegressionSummary {
  /** The scaled loss with its penalty, at the start and after each iteration. */
  readonly objectiveHistory: readonly number[];
  readonly totalIterations: number;
  readonly #solution: Solution;
  readonly #errorVariance: number;
  #variances: Float64Array | undefined;

  /** @internal */
  constructor(fit: RegressionFit, solution: Solution) {
    super(fit);
    this.objectiveHistory = solution.history;
    this.totalIterations = solution.history.length - 1;
    this.#solution = solution;
    this.#errorVariance = fit.squaredErrors / this.degreesOfFreedom;
  }

  /** For each coefficient, and then for the intercept if there is one. */
  get coefficientStandardErrors(): number[] {
    this.#variances ??= this.#solution.variances?.();
    if (!this.#variances) {
      throw new KindlingError(
        "This model has no standard errors. They need the solver 'normal', no L1 penalty, and features that are neither constant nor combinations of one another.",
      );
    }
    return Array.from(this.#variances, (variance) => Math.sqrt(variance * this.#errorVariance));
  }

  get tValues(): number[] {
    const { coefficients, intercept } = this.#solution;
    return this.coefficientStandardErrors.map((error, i) => (coefficients[i] ?? intercept) / error);
  }

  /** Two-sided. */
  get pValues(): number[] {
    return this.tValues.map((t) => twoSidedTail(t, this.degreesOfFreedom));
  }
}
