export { BinaryClassificationEvaluator } from './binary.ts';
export { ClusteringEvaluator } from './clustering.ts';
export type { BinaryClassificationMetrics } from './curves.ts';
export { Evaluator } from './evaluator.ts';
export type { MulticlassMetrics } from './multiclass-metrics.ts';
export { MulticlassClassificationEvaluator } from './multiclass.ts';
export { RegressionEvaluator, type RegressionMetrics } from './regression.ts';
