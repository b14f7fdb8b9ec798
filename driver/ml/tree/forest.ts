/** What every tree model holds: one tree or more, each with a weight. */
import { z } from 'zod';
import { DenseVector, SparseVector, type Vector } from '../../../common/linalg/index.ts';
import { doubleText } from '../../../common/sql/casts/number-text.ts';
import type { Params } from '../params/index.ts';
import { registerStage, stored } from '../persistence/index.ts';
import { type RowPlan, vectorMetadata } from '../stages/index.ts';
import { nodeAt, nodeText } from './nodes.ts';
import { weightOf } from './training/impurity.ts';
import { leafNumberer, leafOf, statisticsAt, type Tree } from './tree.ts';

export interface Forest {
  numFeatures: number;
  trees: Tree[];
  weights: number[];
}

export function numClassesOf({ trees: [first] }: Forest): number {
  return first!.width - 1;
}

export function numNodesOf({ trees }: Forest): number {
  return trees.reduce((sum, { features }) => sum + features.length, 0);
}

export function weightedSum({ trees, weights }: Forest, vector: Vector): number {
  let sum = 0;
  for (let i = 0; i < trees.length; i++) {
    sum += weights[i]! * trees[i]!.predictions[leafOf(trees[i]!, vector)]!;
  }
  return sum;
}

/** Scales numbers to a sum of 1, unless they are all zero. */
export function shares(values: Float64Array): Float64Array {
  const total = values.reduce((a, b) => a + b, 0);
  return values.map((value) => (total === 0 ? 0 : value / total));
}

/**
 * Each feature's share of the gains, weighted by the rows that reach a split. In boosting, later
 * trees gain less and are to count less. Otherwise each tree counts alike.
 */
export function importancesOf(forest: Forest, trees: 'alike' | 'by gain'): SparseVector {
  const totals = new Float64Array(forest.numFeatures);
  for (const tree of forest.trees) {
    const gains = tree.gains.map(
      (gain, node) => gain * weightOf(tree.impurity, statisticsAt(tree, node)),
    );
    (trees === 'alike' ? shares(gains) : gains).forEach((gain, node) => {
      if (gain > 0) totals[tree.features[node]!]! += gain;
    });
  }
  return new DenseVector(shares(totals)).toSparse();
}

export function forestText({ trees, weights }: Forest): string {
  return trees
    .map(
      (tree, i) => `  Tree ${i} (weight ${doubleText(weights[i]!)}):\n${nodeText(nodeAt(tree), 4)}`,
    )
    .join('');
}

export function leavesOf({ trees }: Forest): (vector: Vector) => DenseVector {
  const numberers = trees.map(leafNumberer);
  return (vector) => new DenseVector(numberers.map((numberOf) => numberOf(vector)));
}

export function addLeaves(plan: RowPlan, forest: Forest, featuresCol: string, leafCol: string) {
  if (leafCol === '') return;
  plan.add({
    name: leafCol,
    type: 'vector',
    metadata: vectorMetadata(forest.trees.length),
    inputs: [plan.vector(featuresCol, forest.numFeatures)],
    compute: leavesOf(forest),
  });
}

const TREE = z.object({
  impurity: z.enum(['gini', 'entropy', 'variance']),
  width: z.int().min(2),
  features: stored.integers,
  rightChildren: stored.integers,
  thresholds: stored.doubles,
  categoryStarts: stored.integers,
  goesLeft: z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'Expected bytes'),
  gains: stored.doubles,
  predictions: stored.doubles,
  statistics: stored.doubles,
});

const FOREST = z
  .object({ numFeatures: z.int(), trees: z.array(TREE).min(1), weights: z.array(z.number()) })
  .refine(({ trees, weights }) => trees.length === weights.length && trees.every(isWhole), {
    error: 'Its trees are not whole',
  });

/** Every walk ends at a leaf that has its numbers. */
function isWhole(tree: Tree): boolean {
  const { features, rightChildren, thresholds, gains, predictions } = tree;
  const { length } = features;
  return (
    length > 0 &&
    [rightChildren, thresholds, gains, predictions].every((values) => values.length === length) &&
    tree.categoryStarts.length === length + 1 &&
    tree.statistics.length === length * tree.width &&
    rightChildren.every(
      (right, node) => features[node]! < 0 || (right > node + 1 && right < length),
    )
  );
}

export function registerTreeModel(
  name: string,
  type: new (forest: Forest) => Params & { forest: Forest },
) {
  registerStage(name, type, {
    schema: FOREST,
    save: ({ forest }) => forest,
    restore: (forest) => new type(forest),
  });
}
