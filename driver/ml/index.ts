/** `kindling/ml`: Spark's MLlib, with pipelines that also score single objects. */
/// <reference types="node" preserve="true" />
export {
  DenseMatrix,
  DenseVector,
  SparseVector,
  Vector,
  Vectors,
} from '../../common/linalg/index.ts';
export * from './feature/index.ts';
export { array_to_vector, vector_to_array } from '../sql/api/functions/index.ts';
export { type ExtraParams, is, Param, param, ParamMap, withParams } from './params/index.ts';
export { MLReader, MLWriter, registerStage, type StoredForm } from './persistence/index.ts';
export {
  ClassificationModel,
  Estimator,
  type Input,
  type Inputs,
  Model,
  orNull,
  Pipeline,
  PipelineModel,
  PipelineStage,
  PredictionModel,
  type RowPlan,
  Transformer,
} from './stages/index.ts';
export * from './bayes/index.ts';
export * from './clustering/index.ts';
export * from './linear/index.ts';
export * from './evaluation/index.ts';
export * from './recommendation/index.ts';
export * from './tree/index.ts';
export * from './tuning/index.ts';
