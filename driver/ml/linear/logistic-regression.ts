import { z } from 'zod';
import { KindlingError } from '../../../common/errors.ts';
import { DenseMatrix, DenseVector, type Vector } from '../../../common/linalg/index.ts';
import type { DataFrame, Dataset } from '../../index.ts';
import { lit, vector_to_array } from '../../sql/api/functions/index.ts';
import { is, param, shared, withParams } from '../params/index.ts';
import { registerStage, stored } from '../persistence/index.ts';
import {
  checkThresholds,
  ClassificationModel,
  CLASSIFIER_PARAMS,
  columnAt,
  Estimator,
  Inputs,
} from '../stages/index.ts';
import { checkScores, countClasses, softmax } from '../training/classes.ts';
import { requireSummary, withOutputs, withTestSet } from '../training/summaries.ts';
import { type TrainingSet, withTrainingSet } from '../training/training-set.ts';
import { fitLogistic } from './fit-logistic.ts';
import {
  type ClassificationFit,
  countConfusions,
  LogisticRegressionSummary,
  LogisticRegressionTrainingSummary,
} from './logistic-summary.ts';
import { type Hyperplanes, marginsOf } from './margins.ts';
import { LINEAR_PARAMS, settingsOf } from './params.ts';
import { withOneThreshold } from './threshold.ts';

const bounds = shared.unsupported('the optimiser takes no bounds');

const PARAMS = {
  ...CLASSIFIER_PARAMS,
  ...LINEAR_PARAMS,
  family: param(
    "'binomial' fits one set of coefficients, and 'multinomial' one for each class. 'auto' is 'binomial' for up to two classes.",
    is.oneOf('auto', 'binomial', 'multinomial'),
    'auto',
  ),
  threshold: param(
    'A binomial model predicts 1 if its probability is above this.',
    is.number({ min: 0, max: 1 }),
    0.5,
  ),
  lowerBoundsOnCoefficients: bounds,
  upperBoundsOnCoefficients: bounds,
  lowerBoundsOnIntercepts: bounds,
  upperBoundsOnIntercepts: bounds,
};

/**
 * Classifies into the labels 0, 1, 2…, with an optional ridge, lasso or elastic net penalty.
 *
 * @example
 * const model = await new LogisticRegression({ regParam: 0.01 }).fit(training);
 * await model.transform(test).select('probability', 'prediction').show();
 */
export class LogisticRegression extends withOneThreshold(
  withParams(Estimator<LogisticRegressionModel>, PARAMS),
) {
  protected train(rows: DataFrame, inputs: Inputs): Promise<LogisticRegressionModel> {
    return withTrainingSet({ stage: this, rows, inputs, labels: 'classes' }, async (data) => {
      const numClasses = Math.max(2, countClasses(data, inputs.number(this.getLabelCol())));
      checkThresholds(this, numClasses);
      const settings = { ...settingsOf(this), family: this.getFamily(), numClasses };
      const { coefficients, intercepts, history } = await fitLogistic(data, settings);
      const model = new LogisticRegressionModel(
        new DenseMatrix(intercepts.length, data.numFeatures, coefficients, true),
        new DenseVector(intercepts),
      );
      const fit = await model.setParams(this.explicitParams).measureFit(data, rows);
      model.trainingSummary = new LogisticRegressionTrainingSummary(fit, history);
      return model;
    });
  }
}

/** Gives each class a linear score, and probabilities in proportion to their exponentials. */
export class LogisticRegressionModel extends withOneThreshold(
  withParams(ClassificationModel, PARAMS),
) {
  /** A row for each class, or a single one if it is binomial. */
  readonly coefficientMatrix: DenseMatrix;
  readonly interceptVector: DenseVector;
  readonly numFeatures: number;
  readonly numClasses: number;
  /** @internal */
  trainingSummary: LogisticRegressionTrainingSummary | undefined;

  /** @internal The matrix is stored row after row. */
  constructor(coefficientMatrix: DenseMatrix, interceptVector: DenseVector) {
    super();
    this.coefficientMatrix = coefficientMatrix;
    this.interceptVector = interceptVector;
    this.numFeatures = coefficientMatrix.numCols;
    this.numClasses = Math.max(2, coefficientMatrix.numRows);
  }

  /** Of a binomial model. */
  get coefficients(): DenseVector {
    this.checkBinomial('coefficientMatrix');
    return new DenseVector(this.coefficientMatrix.values);
  }

  /** Of a binomial model. */
  get intercept(): number {
    this.checkBinomial('interceptVector');
    return this.interceptVector.get(0);
  }

  /** A loaded model has none. */
  get hasSummary(): boolean {
    return this.trainingSummary !== undefined;
  }

  get summary(): LogisticRegressionTrainingSummary {
    return requireSummary(this, this.trainingSummary);
  }

  /** Another name for `summary`, which has the curves itself. */
  get binarySummary(): LogisticRegressionTrainingSummary {
    return this.summary;
  }

  /** Measures how well it classifies other rows. */
  evaluate(dataset: Dataset<unknown>): Promise<LogisticRegressionSummary> {
    const model = this.copy();
    return withTestSet(model, dataset, 'classes', async (data, rows) => {
      return new LogisticRegressionSummary(await model.measureFit(data, rows));
    });
  }

  /** @internal */
  async measureFit(data: TrainingSet, rows: DataFrame): Promise<ClassificationFit> {
    const model = withOutputs(this, 'predictionCol', 'probabilityCol');
    const predictions = model.transform(rows);
    return {
      predictions,
      confusions: await countConfusions(data, this.hyperplanes, this.rawToPrediction()),
      scores: this.numClasses === 2 ? scoresOf(model, predictions) : undefined,
    };
  }

  protected rawPredictor(): (features: Vector) => Float64Array {
    const { hyperplanes, isBinomial } = this;
    return (features) => {
      const margins = checkScores(marginsOf(hyperplanes, features));
      return isBinomial ? Float64Array.of(-margins[0]!, margins[0]!) : margins;
    };
  }

  protected rawToProbability(): (raw: Float64Array) => Float64Array {
    return this.isBinomial ? (raw) => raw.map((margin) => 1 / (1 + Math.exp(-margin))) : softmax;
  }

  protected override rawToPrediction(): (raw: Float64Array) => number {
    checkThresholds(this, this.numClasses);
    if (!this.isBinomial) return super.rawToPrediction();
    const threshold = this.getThreshold();
    const least = Math.log(threshold / (1 - threshold));
    return (raw) => (raw[1]! > least ? 1 : 0);
  }

  private get isBinomial(): boolean {
    return this.coefficientMatrix.numRows === 1;
  }

  private get hyperplanes(): Hyperplanes {
    return { coefficients: this.coefficientMatrix.values, intercepts: this.interceptVector.values };
  }

  private checkBinomial(instead: string): void {
    if (this.isBinomial) return;
    throw new KindlingError(`A multinomial model has values for each class. Use ${instead}.`);
  }
}

function scoresOf(model: LogisticRegressionModel, predictions: DataFrame): DataFrame {
  return predictions.transformBySchema((schema) => {
    const inputs = new Inputs(model.constructor.name, schema);
    const weightCol = model.get<string>('weightCol');
    return predictions.select(
      vector_to_array(columnAt(model.getProbabilityCol())).getItem(1).alias('score'),
      inputs.number(model.getLabelCol()).column.alias('label'),
      (weightCol ? inputs.number(weightCol).column : lit(1).cast('double')).alias('weight'),
    );
  });
}

registerStage('LogisticRegression', LogisticRegression);
registerStage('LogisticRegressionModel', LogisticRegressionModel, {
  schema: z
    .object({ coefficients: stored.matrix, intercepts: stored.denseVector })
    .refine(({ coefficients, intercepts }) => {
      return coefficients.isTransposed && coefficients.numRows === intercepts.size;
    }, 'Expected a row of coefficients for each intercept'),
  save: (model) => ({ coefficients: model.coefficientMatrix, intercepts: model.interceptVector }),
  restore: ({ coefficients, intercepts }) => new LogisticRegressionModel(coefficients, intercepts),
});
