export {
  DecisionTreeClassificationModel,
  DecisionTreeClassifier,
  DecisionTreeRegressionModel,
  DecisionTreeRegressor,
} from './decision-tree.ts';
export {
  GBTClassificationModel,
  GBTClassifier,
  GBTRegressionModel,
  GBTRegressor,
} from './gradient-boosting.ts';
export type { InternalNode, LeafNode, Split, TreeNode } from './nodes.ts';
export {
  RandomForestClassificationModel,
  RandomForestClassifier,
  RandomForestRegressionModel,
  RandomForestRegressor,
} from './random-forest.ts';
