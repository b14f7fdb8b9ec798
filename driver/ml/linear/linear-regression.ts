import { z } from 'zod';
import { DenseVector, type Vector } from '../../../common/linalg/index.ts';
import type { DataFrame, Dataset } from '../../index.ts';
import { is, param, withParams } from '../params/index.ts';
import { registerStage, stored } from '../persistence/index.ts';
import { columnAt, Estimator, Inputs, PredictionModel, PREDICTOR_PARAMS } from '../stages/index.ts';
import { requireSummary, withOutputs, withTestSet } from '../training/summaries.ts';
import { type TrainingSet, withTrainingSet } from '../training/training-set.ts';
import { checkRegression, fitLinear } from './fit-linear.ts';
import {
  LinearRegressionSummary,
  LinearRegressionTrainingSummary,
  type RegressionFit,
  sumErrors,
} from './linear-summary.ts';
import { type Hyperplanes, marginsOf } from './margins.ts';
import { LINEAR_PARAMS, settingsOf } from './params.ts';

const PARAMS = {
  ...PREDICTOR_PARAMS,
  ...LINEAR_PARAMS,
  solver: param(
    "'normal' solves the normal equations after one pass, and 'l-bfgs' iterates over the data. 'auto' is 'normal' where that is possible.",
    is.oneOf('auto', 'normal', 'l-bfgs'),
    'auto',
  ),
  loss: param(
    "What is minimised. 'huber' gives outliers less say.",
    is.oneOf('squaredError', 'huber'),
    'squaredError',
  ),
  epsilon: param(
    "From how many times the errors' scale on 'huber' takes an error for an outlier.",
    is.number({ above: 1 }),
    1.35,
  ),
};

/**
 * Least squares, with an optional ridge, lasso or elastic net penalty.
 *
 * @example
 * const model = await new LinearRegression({ regParam: 0.1 }).fit(houses);
 * console.log(model.coefficients, model.summary.rootMeanSquaredError);
 */
export class LinearRegression extends withParams(Estimator<LinearRegressionModel>, PARAMS) {
  protected async train(rows: DataFrame, inputs: Inputs): Promise<LinearRegressionModel> {
    const settings = {
      ...settingsOf(this),
      solver: this.getSolver(),
      loss: this.getLoss(),
      epsilon: this.getEpsilon(),
    };
    checkRegression(settings);
    return withTrainingSet({ stage: this, rows, inputs, labels: 'numbers' }, async (data) => {
      const solution = await fitLinear(data, settings);
      const { coefficients, intercept, scale } = solution;
      const model = new LinearRegressionModel(new DenseVector(coefficients), intercept, scale);
      const fit = await measureFit(model.setParams(this.explicitParams), data, rows);
      model.trainingSummary = new LinearRegressionTrainingSummary(fit, solution);
      return model;
    });
  }
}

/** Predicts `coefficients · features + intercept`. */
export class LinearRegressionModel extends withParams(PredictionModel, PARAMS) {
  readonly coefficients: DenseVector;
  readonly intercept: number;
  /** The scale of the errors that the loss 'huber' has found. Otherwise it is 1. */
  readonly scale: number;
  readonly numFeatures: number;
  /** @internal */
  trainingSummary: LinearRegressionTrainingSummary | undefined;

  /** @internal */
  constructor(coefficients: DenseVector, intercept: number, scale = 1) {
    super();
    this.coefficients = coefficients;
    this.intercept = intercept;
    this.scale = scale;
    this.numFeatures = coefficients.size;
  }

  /** A loaded model has none. */
  get hasSummary(): boolean {
    return this.trainingSummary !== undefined;
  }

  get summary(): LinearRegressionTrainingSummary {
    return requireSummary(this, this.trainingSummary);
  }

  /** Measures its errors on other rows. */
  evaluate(dataset: Dataset<unknown>): Promise<LinearRegressionSummary> {
    const model = this.copy();
    return withTestSet(model, dataset, 'numbers', async (data, rows) => {
      return new LinearRegressionSummary(await measureFit(model, data, rows));
    });
  }

  protected predictor(): (features: Vector) => number {
    const planes = hyperplaneOf(this);
    return (features) => marginsOf(planes, features)[0]!;
  }
}

function hyperplaneOf({ coefficients, intercept }: LinearRegressionModel): Hyperplanes {
  return { coefficients: coefficients.values, intercepts: Float64Array.of(intercept) };
}

async function measureFit(
  given: LinearRegressionModel,
  data: TrainingSet,
  rows: DataFrame,
): Promise<RegressionFit> {
  const model = withOutputs(given, 'predictionCol');
  const predictions = model.transform(rows);
  const residuals = predictions.transformBySchema((schema) => {
    const label = new Inputs(model.constructor.name, schema).number(model.getLabelCol()).column;
    return predictions.select(label.minus(columnAt(model.getPredictionCol())).alias('residuals'));
  });
  const errors = await sumErrors(data, hyperplaneOf(model));
  return { ...errors, predictions, residuals, fitIntercept: model.getFitIntercept() };
}

registerStage('LinearRegression', LinearRegression);
registerStage('LinearRegressionModel', LinearRegressionModel, {
  schema: z.object({
    coefficients: stored.denseVector,
    intercept: stored.double,
    scale: stored.double,
  }),
  save: ({ coefficients, intercept, scale }) => ({ coefficients, intercept, scale }),
  restore: (it) => new LinearRegressionModel(it.coefficients, it.intercept, it.scale),
});
