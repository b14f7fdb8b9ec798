import type { SparseVector, Vector } from '../../../common/linalg/index.ts';
import type { DataFrame } from '../../index.ts';
import { is, param, shared, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { Estimator, type Inputs } from '../stages/index.ts';
import { DecisionTreeClassificationModel, DecisionTreeRegressionModel } from './decision-tree.ts';
import { EnsembleClassificationModel, EnsembleRegressionModel, membersOf } from './ensemble.ts';
import {
  type Forest,
  importancesOf,
  numClassesOf,
  registerTreeModel,
  shares,
  weightedSum,
} from './forest.ts';
import { CLASSIFICATION_TREE_PARAMS, ensembleParams, REGRESSION_TREE_PARAMS } from './params.ts';
import { fitForest } from './training/fit.ts';
import { leafOf } from './tree.ts';

const FOREST = {
  ...ensembleParams('auto'),
  numTrees: param('How many trees.', is.integer({ min: 1 }), 20),
  bootstrap: param('Whether a tree draws its rows with replacement.', is.boolean, true),
};

const CLASSIFIER = { ...CLASSIFICATION_TREE_PARAMS, ...FOREST, seed: shared.seed(207336481) };
const REGRESSOR = { ...REGRESSION_TREE_PARAMS, ...FOREST, seed: shared.seed(235498149) };

/**
 * Trees that each see a sample of the rows and features, and vote on the class.
 *
 * @example
 * const model = await new RandomForestClassifier({ numTrees: 100, maxDepth: 10 }).fit(training);
 * await model.transform(test).select('probability', 'prediction').show();
 */
export class RandomForestClassifier extends withParams(
  Estimator<RandomForestClassificationModel>,
  CLASSIFIER,
) {
  protected async train(rows: DataFrame, inputs: Inputs) {
    return new RandomForestClassificationModel(await fitForest(this, rows, inputs));
  }
}

/** Trees that each see a sample of the rows and features. It predicts their mean. */
export class RandomForestRegressor extends withParams(
  Estimator<RandomForestRegressionModel>,
  REGRESSOR,
) {
  protected async train(rows: DataFrame, inputs: Inputs) {
    return new RandomForestRegressionModel(await fitForest(this, rows, inputs));
  }
}

/** Its raw prediction is the sum of the trees' probabilities. */
export class RandomForestClassificationModel extends withParams(
  EnsembleClassificationModel,
  CLASSIFIER,
) {
  /** @internal */
  readonly forest: Forest;
  readonly numClasses: number;

  /** @internal */
  constructor(forest: Forest) {
    super();
    this.forest = forest;
    this.numClasses = numClassesOf(forest);
  }

  get trees(): DecisionTreeClassificationModel[] {
    return membersOf(this, DecisionTreeClassificationModel);
  }

  /** The mean of the trees' importances. */
  get featureImportances(): SparseVector {
    return importancesOf(this.forest, 'alike');
  }

  protected rawPredictor() {
    const { forest, numClasses } = this;
    return (features: Vector) => votes(forest, numClasses, features);
  }

  protected rawToProbability() {
    return shares;
  }
}

export class RandomForestRegressionModel extends withParams(EnsembleRegressionModel, REGRESSOR) {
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

  /** The mean of the trees' importances. */
  get featureImportances(): SparseVector {
    return importancesOf(this.forest, 'alike');
  }

  protected predictor() {
    const { forest } = this;
    return (features: Vector) => weightedSum(forest, features) / forest.trees.length;
  }
}

function votes({ trees }: Forest, numClasses: number, features: Vector): Float64Array {
  const totals = new Float64Array(numClasses);
  for (const tree of trees) {
    const { statistics } = tree;
    const start = leafOf(tree, features) * tree.width;
    let weight = 0;
    for (let i = 0; i < numClasses; i++) weight += statistics[start + i]!;
    if (weight === 0) continue;
    for (let i = 0; i < numClasses; i++) totals[i]! += statistics[start + i]! / weight;
  }
  return totals;
}

registerStage('RandomForestClassifier', RandomForestClassifier);
registerStage('RandomForestRegressor', RandomForestRegressor);
registerTreeModel('RandomForestClassificationModel', RandomForestClassificationModel);
registerTreeModel('RandomForestRegressionModel', RandomForestRegressionModel);
