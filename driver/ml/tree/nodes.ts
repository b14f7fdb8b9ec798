/** A tree as people read it: as nested objects, or as Spark's text. */
import { doubleText } from '../../../common/sql/casts/number-text.ts';
import { impurityAt, leftCategoriesOf, type Tree } from './tree.ts';

export type TreeNode = LeafNode | InternalNode;

export interface LeafNode {
  kind: 'leaf';
  prediction: number;
  impurity: number;
}

export interface InternalNode extends Omit<LeafNode, 'kind'> {
  kind: 'internal';
  /** By how much the split lowers the impurity. */
  gain: number;
  split: Split;
  leftChild: TreeNode;
  rightChild: TreeNode;
}

/** What goes left: values up to `threshold`, or those among `leftCategories`. */
export type Split = { featureIndex: number } & (
  | { kind: 'continuous'; threshold: number }
  | { kind: 'categorical'; leftCategories: number[]; numCategories: number }
);

export function nodeAt(tree: Tree, node = 0): TreeNode {
  const own = { prediction: tree.predictions[node]!, impurity: impurityAt(tree, node) };
  if (tree.features[node]! < 0) return { kind: 'leaf', ...own };
  return {
    kind: 'internal',
    ...own,
    gain: tree.gains[node]!,
    split: splitAt(tree, node),
    leftChild: nodeAt(tree, node + 1),
    rightChild: nodeAt(tree, tree.rightChildren[node]),
  };
}

function splitAt(tree: Tree, node: number): Split {
  const featureIndex = tree.features[node]!;
  const threshold = tree.thresholds[node]!;
  if (!Number.isNaN(threshold)) return { kind: 'continuous', featureIndex, threshold };
  return {
    kind: 'categorical',
    featureIndex,
    leftCategories: leftCategoriesOf(tree, node),
    numCategories: tree.categoryStarts[node + 1]! - tree.categoryStarts[node]!,
  };
}

export function nodeText(node: TreeNode, indent: number): string {
  const margin = ' '.repeat(indent);
  if (node.kind === 'leaf') return `${margin}Predict: ${doubleText(node.prediction)}\n`;
  const { split } = node;
  const [left, right, operand] =
    split.kind === 'continuous'
      ? ['<=', '>', doubleText(split.threshold)]
      : ['in', 'not in', `{${split.leftCategories.map(doubleText)}}`];
  return [
    `${margin}If (feature ${split.featureIndex} ${left} ${operand})\n`,
    nodeText(node.leftChild, indent + 1),
    `${margin}Else (feature ${split.featureIndex} ${right} ${operand})\n`,
    nodeText(node.rightChild, indent + 1),
  ].join('');
}
