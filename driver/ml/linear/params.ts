import { type Accessors, is, param, shared } from '../params/index.ts';
import { maxBlockSizeInMB } from '../training/training-set.ts';

export const LINEAR_PARAMS = {
  weightCol: shared.weightCol,
  maxIter: shared.maxIter(100),
  tol: shared.tol(1e-6),
  regParam: param('The strength of the penalty.', is.number({ min: 0, below: Infinity }), 0),
  elasticNetParam: param(
    'The share of the penalty that is L1. The rest is L2.',
    is.number({ min: 0, max: 1 }),
    0,
  ),
  fitIntercept: param('Whether to fit an intercept.', is.boolean, true),
  standardization: param(
    'Whether the penalty applies to the coefficients of features scaled to unit variance.',
    is.boolean,
    true,
  ),
  aggregationDepth: param(
    "The levels in which a large model's gradients are added up.",
    is.integer({ min: 2 }),
    2,
  ),
  maxBlockSizeInMB,
};

/** What training needs of those parameters. */
export interface LinearSettings {
  maxIter: number;
  tol: number;
  regParam: number;
  elasticNetParam: number;
  fitIntercept: boolean;
  standardization: boolean;
}

export function settingsOf(stage: Accessors<typeof LINEAR_PARAMS>): LinearSettings {
  return {
    maxIter: stage.getMaxIter(),
    tol: stage.getTol(),
    regParam: stage.getRegParam(),
    elasticNetParam: stage.getElasticNetParam(),
    fitIntercept: stage.getFitIntercept(),
    standardization: stage.getStandardization(),
  };
}
