import type { SparseVector, Vector } from '../../../common/linalg/index.ts';
import type { DataFrame } from '../../index.ts';
import { is, param, shared, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import {
  ClassificationModel,
  Estimator,
  type Inputs,
  PredictionModel,
  type RowPlan,
} from '../stages/index.ts';
import {
  type Forest,
  importancesOf,
  numClassesOf,
  numNodesOf,
  registerTreeModel,
  shares,
} from './forest.ts';
import { nodeAt, nodeText, type TreeNode } from './nodes.ts';
import { CLASSIFICATION_TREE_PARAMS, REGRESSION_TREE_PARAMS } from './params.ts';
import { fitForest } from './training/fit.ts';
import { depthOf, impurityAt, leafNumberer, leafOf, statisticsAt, type Tree } from './tree.ts';

const CLASSIFIER = { ...CLASSIFICATION_TREE_PARAMS, seed: shared.seed(159147643) };

const REGRESSOR = {
  ...REGRESSION_TREE_PARAMS,
  seed: shared.seed(926680331),
  varianceCol: param("The column of the variance of the labels in a row's leaf.", is.string),
};

/**
 * One tree that predicts a class. Features that a `StringIndexer` made are split as categories.
 *
 * @example
 * const model = await new DecisionTreeClassifier({ maxDepth: 3 }).fit(training);
 * console.log(model.toDebugString());
 */
export class DecisionTreeClassifier extends withParams(
  Estimator<DecisionTreeClassificationModel>,
  CLASSIFIER,
) {
  protected async train(rows: DataFrame, inputs: Inputs) {
    return new DecisionTreeClassificationModel(await fitForest(this, rows, inputs));
  }
}

/** One tree that predicts a number: the mean label of a leaf. */
export class DecisionTreeRegressor extends withParams(
  Estimator<DecisionTreeRegressionModel>,
  REGRESSOR,
) {
  protected async train(rows: DataFrame, inputs: Inputs) {
    return new DecisionTreeRegressionModel(await fitForest(this, rows, inputs));
  }
}

/** Its raw prediction is the weight of each class in a leaf. */
export class DecisionTreeClassificationModel extends withParams(ClassificationModel, CLASSIFIER) {
  /** @internal */
  readonly forest: Forest;
  readonly numFeatures: number;
  readonly numClasses: number;
  /** The most splits from the root to a leaf. */
  readonly depth: number;
  readonly numNodes: number;

  /** @internal */
  constructor(forest: Forest) {
    super();
    this.forest = forest;
    this.numFeatures = forest.numFeatures;
    this.numClasses = numClassesOf(forest);
    this.depth = depthOf(treeIn(forest));
    this.numNodes = numNodesOf(forest);
  }

  get rootNode(): TreeNode {
    return nodeAt(treeIn(this.forest));
  }

  /** Each feature's share of what the splits gain. */
  get featureImportances(): SparseVector {
    return importancesOf(this.forest, 'alike');
  }

  /** The number of a vector's leaf, from the left. */
  predictLeaf(features: Vector): number {
    return leafNumberer(treeIn(this.forest))(this.checkFeatures(features));
  }

  /** The whole tree as nested conditions. */
  toDebugString(): string {
    return `${this}\n${nodeText(this.rootNode, 2)}`;
  }

  override toString(): string {
    const { uid, depth, numNodes, numClasses, numFeatures } = this;
    return `DecisionTreeClassificationModel: uid=${uid}, depth=${depth}, numNodes=${numNodes}, numClasses=${numClasses}, numFeatures=${numFeatures}`;
  }

  protected rawPredictor() {
    const tree = treeIn(this.forest);
    return (features: Vector) => statisticsAt(tree, leafOf(tree, features)).slice(0, -1);
  }

  protected rawToProbability() {
    return shares;
  }

  protected override define(plan: RowPlan): void {
    super.define(plan);
    addNumber(plan, this, this.getLeafCol(), leafNumberer);
  }
}

export class DecisionTreeRegressionModel extends withParams(PredictionModel, REGRESSOR) {
  /** @internal */
  readonly forest: Forest;
  readonly numFeatures: number;
  /** The most splits from the root to a leaf. */
  readonly depth: number;
  readonly numNodes: number;

  /** @internal */
  constructor(forest: Forest) {
    super();
    this.forest = forest;
    this.numFeatures = forest.numFeatures;
    this.depth = depthOf(treeIn(forest));
    this.numNodes = numNodesOf(forest);
  }

  get rootNode(): TreeNode {
    return nodeAt(treeIn(this.forest));
  }

  /** Each feature's share of what the splits gain. */
  get featureImportances(): SparseVector {
    return importancesOf(this.forest, 'alike');
  }

  /** The number of a vector's leaf, from the left. */
  predictLeaf(features: Vector): number {
    return leafNumberer(treeIn(this.forest))(this.checkFeatures(features));
  }

  /** The whole tree as nested conditions. */
  toDebugString(): string {
    return `${this}\n${nodeText(this.rootNode, 2)}`;
  }

  override toString(): string {
    const { uid, depth, numNodes, numFeatures } = this;
    return `DecisionTreeRegressionModel: uid=${uid}, depth=${depth}, numNodes=${numNodes}, numFeatures=${numFeatures}`;
  }

  protected predictor() {
    const tree = treeIn(this.forest);
    return (features: Vector) => tree.predictions[leafOf(tree, features)]!;
  }

  protected override define(plan: RowPlan): void {
    super.define(plan);
    addNumber(plan, this, this.get(this.varianceCol) ?? '', variancePredictor);
    addNumber(plan, this, this.getLeafCol(), leafNumberer);
  }
}

function treeIn({ trees: [only] }: Forest): Tree {
  return only!;
}

function variancePredictor(tree: Tree): (features: Vector) => number {
  return (features) => impurityAt(tree, leafOf(tree, features));
}

function addNumber(
  plan: RowPlan,
  model: PredictionModel & { forest: Forest },
  name: string,
  predictorOf: (tree: Tree) => (features: Vector) => number,
): void {
  const inputs = [plan.vector(model.getFeaturesCol(), model.numFeatures)] as const;
  plan.add({ name, type: 'double', inputs, compute: predictorOf(treeIn(model.forest)) });
}

registerStage('DecisionTreeClassifier', DecisionTreeClassifier);
registerStage('DecisionTreeRegressor', DecisionTreeRegressor);
registerTreeModel('DecisionTreeClassificationModel', DecisionTreeClassificationModel);
registerTreeModel('DecisionTreeRegressionModel', DecisionTreeRegressionModel);
