import { is, param, shared } from '../params/index.ts';
import { CLASSIFIER_PARAMS, PREDICTOR_PARAMS } from '../stages/index.ts';

/** A bin's number takes at most two bytes. */
const MOST_BINS = 65_536;

export const LEAF_PARAMS = {
  leafCol: param(
    "The column of each tree's leaf, numbered from the left. '' leaves it out.",
    is.string,
    '',
  ),
};

const TREE_PARAMS = {
  ...LEAF_PARAMS,
  weightCol: shared.weightCol,
  maxDepth: param('The most splits from the root to a leaf.', is.integer({ min: 0, max: 30 }), 5),
  maxBins: param(
    'Into how many ranges a continuous feature is cut, and the most categories of any other.',
    is.integer({ min: 2, max: MOST_BINS }),
    32,
  ),
  minInstancesPerNode: param('The fewest rows on each side of a split.', is.integer({ min: 1 }), 1),
  minWeightFractionPerNode: param(
    'The least share of all weight on each side of a split.',
    is.number({ min: 0, below: 0.5 }),
    0,
  ),
  minInfoGain: param('The least that a split must lower the impurity.', is.number({ min: 0 }), 0),
  maxMemoryInMB: param(
    "The memory for one task's histograms. With less, a level takes more jobs.",
    is.integer({ min: 0 }),
    256,
  ),
  cacheNodeIds: shared.unsupported('rows find their nodes anew in each job'),
  checkpointInterval: shared.unsupported('lineage stays short without checkpoints'),
};

const variance = param('What a split is to lower.', is.oneOf('variance'), 'variance');

export const REGRESSION_TREE_PARAMS = { ...PREDICTOR_PARAMS, ...TREE_PARAMS, impurity: variance };

export const CLASSIFICATION_TREE_PARAMS = {
  ...CLASSIFIER_PARAMS,
  ...TREE_PARAMS,
  impurity: param('What a split is to lower.', is.oneOf('gini', 'entropy'), 'gini'),
  pruneTree: param('Whether two leaves that predict the same class are merged.', is.boolean, true),
};

const STRATEGY = is.where(
  is.string,
  "'auto', 'all', 'sqrt', 'log2', 'onethird', a count such as '12', or a share such as '0.5'",
  (text) =>
    /^(auto|all|sqrt|log2|onethird|[1-9]\d*)$/.test(text) ||
    (Number(text) > 0 && Number(text) <= 1),
);

export const ensembleParams = (strategy: string) => ({
  subsamplingRate: param(
    'The share of rows that a tree draws.',
    is.number({ above: 0, max: 1 }),
    1,
  ),
  featureSubsetStrategy: param('How many features a node chooses from.', STRATEGY, strategy),
});
