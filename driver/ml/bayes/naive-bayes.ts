import { z } from 'zod';
import { DenseMatrix, DenseVector, type Vector } from '../../../common/linalg/index.ts';
import type { DataFrame } from '../../index.ts';
import { is, param, shared, withParams } from '../params/index.ts';
import { registerStage, stored } from '../persistence/index.ts';
import {
  checkThresholds,
  ClassificationModel,
  CLASSIFIER_PARAMS,
  Estimator,
  type Inputs,
} from '../stages/index.ts';
import type { Block } from '../training/block.ts';
import { checkScores, softmax } from '../training/classes.ts';
import { withTrainingSet } from '../training/training-set.ts';
import {
  checkFeatures,
  estimate,
  type Estimates,
  MODEL_TYPES,
  type ModelType,
} from './estimate.ts';
import { SCORERS } from './scores.ts';

const PARAMS = {
  ...CLASSIFIER_PARAMS,
  weightCol: shared.weightCol,
  smoothing: param('What is added to every count.', is.number({ min: 0, below: Infinity }), 1),
  modelType: param(
    "'multinomial' and 'complement' take counts, 'bernoulli' zeros and ones, and 'gaussian' any numbers.",
    is.oneOf(...MODEL_TYPES),
    'multinomial',
  ),
};

/**
 * Classifies as if the features were independent within each class. It suits word counts.
 *
 * @example
 * const model = await new NaiveBayes({ featuresCol: 'counts' }).fit(messages);
 */
export class NaiveBayes extends withParams(Estimator<NaiveBayesModel>, PARAMS) {
  protected train(rows: DataFrame, inputs: Inputs): Promise<NaiveBayesModel> {
    const modelType = this.getModelType();
    const prepare = (block: Block) => {
      checkFeatures(modelType, block.values);
      return block;
    };
    const source = { stage: this, rows, inputs, labels: 'classes', prepare } as const;
    return withTrainingSet(source, async (data) => {
      checkThresholds(this, data.classWeights.length);
      return new NaiveBayesModel(modelType, await estimate(data, modelType, this.getSmoothing()));
    });
  }
}

export class NaiveBayesModel extends withParams(ClassificationModel, PARAMS) {
  /** The logarithms of the classes' priors. */
  readonly pi: DenseVector;
  /** A row for each class: the logarithms of its features' probabilities, or Gaussian means. */
  readonly theta: DenseMatrix;
  /** The variances of a Gaussian model. For any other, it is empty. */
  readonly sigma: DenseMatrix;
  readonly numClasses: number;
  readonly numFeatures: number;
  /** @internal Setting the parameter afterwards must not change what the estimates mean. */
  readonly fitted: { modelType: ModelType } & Estimates;
  private readonly score: (features: Vector) => Float64Array;

  /** @internal */
  constructor(modelType: ModelType, { pi, theta, sigma }: Estimates) {
    super();
    this.numClasses = pi.length;
    this.numFeatures = theta.length / pi.length;
    this.pi = new DenseVector(pi);
    this.theta = new DenseMatrix(this.numClasses, this.numFeatures, theta, true);
    this.sigma =
      modelType === 'gaussian'
        ? new DenseMatrix(this.numClasses, this.numFeatures, sigma, true)
        : new DenseMatrix(0, 0, []);
    this.fitted = { modelType, pi, theta, sigma };
    this.score = SCORERS[modelType](this.fitted);
  }

  protected rawPredictor(): (features: Vector) => Float64Array {
    const { score } = this;
    const { modelType } = this.fitted;
    return (features) => {
      checkFeatures(modelType, features.values);
      return checkScores(score(features));
    };
  }

  protected rawToProbability(): (raw: Float64Array) => Float64Array {
    return softmax;
  }
}

registerStage('NaiveBayes', NaiveBayes);
registerStage('NaiveBayesModel', NaiveBayesModel, {
  schema: z.object({
    modelType: z.enum(MODEL_TYPES),
    pi: stored.doubles,
    theta: stored.doubles,
    sigma: stored.doubles,
  }),
  save: ({ fitted }) => fitted,
  restore: (fitted) => new NaiveBayesModel(fitted.modelType, fitted),
});
