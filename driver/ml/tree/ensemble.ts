/** What the models of random forests and of boosting share. */
import type { DenseVector, Vector } from '../../../common/linalg/index.ts';
import { withParams } from '../params/index.ts';
import { ClassificationModel, PredictionModel, type RowPlan } from '../stages/index.ts';
import { addLeaves, type Forest, forestText, leavesOf, numNodesOf } from './forest.ts';
import { LEAF_PARAMS } from './params.ts';

export abstract class EnsembleClassificationModel extends withParams(
  ClassificationModel,
  LEAF_PARAMS,
) {
  /** @internal */
  abstract readonly forest: Forest;

  get numFeatures(): number {
    return this.forest.numFeatures;
  }

  get treeWeights(): readonly number[] {
    return this.forest.weights;
  }

  get totalNumNodes(): number {
    return numNodesOf(this.forest);
  }

  /** The number of a vector's leaf in each tree, from the left. */
  predictLeaf(features: Vector): DenseVector {
    return leavesOf(this.forest)(this.checkFeatures(features));
  }

  /** Every tree as nested conditions. */
  toDebugString(): string {
    return `${this}\n${forestText(this.forest)}`;
  }

  override toString(): string {
    const { uid, treeWeights, numClasses, numFeatures } = this;
    return `${this.constructor.name}: uid=${uid}, numTrees=${treeWeights.length}, numClasses=${numClasses}, numFeatures=${numFeatures}`;
  }

  protected override define(plan: RowPlan): void {
    super.define(plan);
    addLeaves(plan, this.forest, this.getFeaturesCol(), this.getLeafCol());
  }
}

export abstract class EnsembleRegressionModel extends withParams(PredictionModel, LEAF_PARAMS) {
  /** @internal */
  abstract readonly forest: Forest;

  get numFeatures(): number {
    return this.forest.numFeatures;
  }

  get treeWeights(): readonly number[] {
    return this.forest.weights;
  }

  get totalNumNodes(): number {
    return numNodesOf(this.forest);
  }

  /** The number of a vector's leaf in each tree, from the left. */
  predictLeaf(features: Vector): DenseVector {
    return leavesOf(this.forest)(this.checkFeatures(features));
  }

  /** Every tree as nested conditions. */
  toDebugString(): string {
    return `${this}\n${forestText(this.forest)}`;
  }

  override toString(): string {
    const { uid, treeWeights, numFeatures } = this;
    return `${this.constructor.name}: uid=${uid}, numTrees=${treeWeights.length}, numFeatures=${numFeatures}`;
  }

  protected override define(plan: RowPlan): void {
    super.define(plan);
    addLeaves(plan, this.forest, this.getFeaturesCol(), this.getLeafCol());
  }
}

/** Each tree as a model of its own, which reads the same column. */
export function membersOf<Member extends PredictionModel>(
  ensemble: EnsembleClassificationModel | EnsembleRegressionModel,
  type: new (forest: Forest) => Member,
): Member[] {
  const { numFeatures, trees } = ensemble.forest;
  return trees.map((tree) =>
    new type({ numFeatures, trees: [tree], weights: [1] }).setFeaturesCol(
      ensemble.getFeaturesCol(),
    ),
  );
}
