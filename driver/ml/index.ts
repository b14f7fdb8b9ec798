/** `kindling/ml`: Spark's MLlib, with pipelines that also score single objects. */
/// <reference types="node" preserve="true" />
export {
  DenseMatrix,
  DenseVector,
  SparseVector,
  Vector,
  Vectors,
} from '../../common/linalg/index.ts';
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
