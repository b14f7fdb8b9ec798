import { check } from '../../../common/arguments.ts';
import type { SparseVector, Vector } from '../../../common/linalg/index.ts';
import type { DataFrame, Dataset } from '../../index.ts';
import { is, param, shared, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { CLASSIFIER_PARAMS, Estimator, type Inputs } from '../stages/index.ts';
import { DecisionTreeRegressionModel } from './decision-tree.ts';
import { EnsembleClassificationModel, EnsembleRegressionModel, membersOf } from './ensemble.ts';
import { type Forest, importancesOf, registerTreeModel, weightedSum } from './forest.ts';
import { lossAfterEachTree } from './loss-curve.ts';
import { ensembleParams, REGRESSION_TREE_PARAMS } from './params.ts';
import { fitBoosted } from './training/fit.ts';

const BOOSTING = {
  ...REGRESSION_TREE_PARAMS,
  ...ensembleParams('all'),
  maxIter: param('The most trees.', is.integer({ min: 1 }), 20),
  stepSize: param('The weight of each tree after the first.', is.number({ above: 0, max: 1 }), 0.1),
  validationIndicatorCol: param(
    'A column that is true for the rows that decide when to stop, and are not trained on.',
    is.string,
  ),
  validationTol: param(
    'It stops at a tree that lowers the validation loss by less than this share.',
    is.number({ min: 0 }),
    0.01,
  ),
};

const CLASSIFIER = {
  ...CLASSIFIER_PARAMS,
  ...BOOSTING,
  lossType: param('What boosting minimises.', is.oneOf('logistic'), 'logistic'),
  seed: shared.seed(-1287390502),
};

const REGRESSOR = {
  ...BOOSTING,
  lossType: param('What boosting minimises.', is.oneOf('squared', 'absolute'), 'squared'),
  seed: shared.seed(-131597770),
};

/**
 * Gradient-boosted trees for the labels 0 and 1.
 *
 * @example
 * const boosting = new GBTClassifier({ maxIter: 200, validationIndicatorCol: 'heldOut' });
 * const model = await boosting.fit(rows.withColumn('heldOut', rand(7).lt(0.2)));
 */
export class GBTClassifier extends withParams(Estimator<GBTClassificationModel>, CLASSIFIER) {
  protected async train(rows: DataFrame, inputs: Inputs) {
    return new GBTClassificationModel(await fitBoosted(this, rows, inputs));
  }
}

/** Gradient-boosted trees that predict a number. */
export class GBTRegressor extends withParams(Estimator<GBTRegressionModel>, REGRESSOR) {
  protected async train(rows: DataFrame, inputs: Inputs) {
    return new GBTRegressionModel(await fitBoosted(this, rows, inputs));
  }
}

/** Its raw prediction is `[-margin, margin]`, of the weighted sum of its trees. */
export class GBTClassificationModel extends withParams(EnsembleClassificationModel, CLASSIFIER) {
  /** @internal */
  readonly forest: Forest;
  readonly numClasses = 2;

  /** @internal */
  constructor(forest: Forest) {
    super();
    this.forest = forest;
  }

  get trees(): DecisionTreeRegressionModel[] {
    return membersOf(this, DecisionTreeRegressionModel);
  }

  /** Each feature's share of what all trees' splits gain. */
  get featureImportances(): SparseVector {
    return importancesOf(this.forest, 'by gain');
  }

  /** Fewer than `maxIter`, if validation stopped it. */
  getNumTrees(): number {
    return this.treeWeights.length;
  }

  /** The mean loss on a dataset with the first tree, with the first two, and so on. */
  evaluateEachIteration(dataset: Dataset<unknown>): Promise<number[]> {
    return lossAfterEachTree(this, dataset, 'logistic');
  }

  protected rawPredictor() {
    const { forest } = this;
    return (features: Vector) => {
      const margin = weightedSum(forest, features);
      return Float64Array.of(-margin, margin);
    };
  }

  protected rawToProbability() {
    return (raw: Float64Array) => raw.map((margin) => 1 / (1 + Math.exp(-2 * margin)));
  }
}

export class GBTRegressionModel extends withParams(EnsembleRegressionModel, REGRESSOR) {
  /** @internal */
  readonly forest: Forest;

  /** @internal */
  constructor(forest: Forest) {
    super();
    this.forest = forest;
  }

  get trees(): DecisionTreeRegressionModel[] {
    return membersOf(this, DecisionTreeRegressionModel);
  }

  /** Each feature's share of what all trees' splits gain. */
  get featureImportances(): SparseVector {
    return importancesOf(this.forest, 'by gain');
  }

  /** Fewer than `maxIter`, if validation stopped it. */
  getNumTrees(): number {
    return this.treeWeights.length;
  }

  /** The mean loss on a dataset with the first tree, with the first two, and so on. */
  async evaluateEachIteration(
    dataset: Dataset<unknown>,
    loss: 'squared' | 'absolute' = this.getLossType(),
  ): Promise<number[]> {
    const { accepts, expected } = REGRESSOR.lossType.domain;
    check(accepts(loss), 'The loss', loss, expected);
    return lossAfterEachTree(this, dataset, loss);
  }

  protected predictor() {
    const { forest } = this;
    return (features: Vector) => weightedSum(forest, features);
  }
}

registerStage('GBTClassifier', GBTClassifier);
registerStage('GBTRegressor', GBTRegressor);
registerTreeModel('GBTClassificationModel', GBTClassificationModel);
registerTreeModel('GBTRegressionModel', GBTRegressionModel);
