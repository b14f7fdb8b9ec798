/** What Spark is asked. `npm run test:spark -- ml-trees --update` records its answers. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as ml from 'kindling/ml';

/** A class and its parameters. */
export type Stage = [type: string, params: Record<string, unknown>];

const amount = { labelCol: 'amount' };
const yesNo = { labelCol: 'yesNo' };
const kind = { labelCol: 'kind' };
const weighted = { weightCol: 'weight' };
const leaves = { leafCol: 'leaf' };

/** In a smaller node two features often part the rows alike, and rounding picks between them. */
const untied = { minInstancesPerNode: 12 };

/** Fitted to `small` and applied to `probes`. Nothing in them is random. */
const trees: Stage[] = [
  ['DecisionTreeClassifier', { ...yesNo, ...leaves }],
  ['DecisionTreeClassifier', { ...yesNo, ...untied, ...weighted, thresholds: [0.2, 0.8] }],
  ['DecisionTreeClassifier', { ...yesNo, ...untied, pruneTree: false, maxBins: 400 }],
  ['DecisionTreeClassifier', { ...kind }],
  ['DecisionTreeClassifier', { ...kind, ...untied, ...weighted, impurity: 'entropy', maxBins: 9 }],
  ['DecisionTreeClassifier', { ...kind, minInfoGain: 0.03, maxDepth: 30, ...untied }],
  ['DecisionTreeClassifier', { ...kind, maxDepth: 0 }],
  ['DecisionTreeRegressor', { ...amount, ...untied, ...leaves, varianceCol: 'variance' }],
  ['DecisionTreeRegressor', { ...amount, ...weighted, minWeightFractionPerNode: 0.05 }],
  [
    'RandomForestClassifier',
    {
      ...kind,
      ...leaves,
      numTrees: 2,
      maxDepth: 3,
      bootstrap: false,
      featureSubsetStrategy: 'all',
    },
  ],
  ['RandomForestRegressor', { ...amount, ...leaves, numTrees: 1, maxDepth: 3, bootstrap: false }],
  ['GBTClassifier', { ...yesNo, ...untied, ...weighted, ...leaves, maxIter: 4, maxDepth: 3 }],
  ['GBTRegressor', { ...amount, ...untied, maxIter: 4, maxDepth: 3 }],
  [
    'GBTRegressor',
    { ...amount, ...weighted, lossType: 'absolute', maxIter: 4, maxDepth: 2, stepSize: 0.5 },
  ],
  [
    'GBTRegressor',
    { ...amount, ...weighted, validationIndicatorCol: 'heldOut', validationTol: 0.08, maxDepth: 2 },
  ],
  [
    'GBTClassifier',
    { ...yesNo, validationIndicatorCol: 'heldOut', validationTol: 0.02, maxDepth: 2 },
  ],
];

const accuracy = (label: object): Stage => [
  'MulticlassClassificationEvaluator',
  { ...label, metricName: 'accuracy' },
];
const rmse: Stage = ['RegressionEvaluator', amount];

/** Fitted to `large`, and rated on `unseen`. Where luck matters, the mean of some seeds counts. */
const quality: [estimator: Stage, evaluator: Stage, numSeeds?: number][] = [
  [['DecisionTreeClassifier', { ...kind, maxDepth: 10 }], accuracy(kind)],
  [['DecisionTreeRegressor', { ...amount, maxDepth: 10, maxBins: 64 }], rmse, 6],
  [['RandomForestClassifier', { ...kind, ...weighted, numTrees: 50, maxDepth: 8 }], accuracy(kind)],
  [
    ['RandomForestClassifier', yesNo],
    ['BinaryClassificationEvaluator', yesNo],
  ],
  [
    [
      'RandomForestRegressor',
      { ...amount, numTrees: 100, maxDepth: 8, subsamplingRate: 0.5, featureSubsetStrategy: '0.6' },
    ],
    rmse,
  ],
  [['GBTClassifier', { ...yesNo, subsamplingRate: 0.7, maxIter: 10 }], accuracy(yesNo)],
  [['GBTRegressor', { ...amount, subsamplingRate: 0.8, maxIter: 10 }], rmse, 6],
];

const plays = { ratingCol: 'plays', implicitPrefs: true };
const brief = { rank: 3, maxIter: 3, numUserBlocks: 3, numItemBlocks: 2, seed: 11 };

/** Fitted to `ratings`, and rated on `unseenRatings`. */
const als: Record<string, unknown>[] = [
  { maxIter: 5, numUserBlocks: 1, numItemBlocks: 2, seed: 1994790107 },
  { ...brief, maxIter: 0 },
  { ...brief, nonnegative: true, regParam: 0.01 },
  { ...brief, ...plays, alpha: 4 },
  { ...brief, ...plays, nonnegative: true, rank: 6, seed: -5 },
];

function each(type: string, metrics: string, ...variants: object[]): Stage[] {
  return metrics.split(/\s+/).flatMap((metricName) =>
    variants.flatMap((variant): Stage[] => [
      [type, { metricName, ...variant }],
      [type, { metricName, ...variant, ...weighted }],
    ]),
  );
}

const estimate = { ...amount, predictionCol: 'estimate' };
const guess = { ...kind, predictionCol: 'guess' };

/** Applied to `predictions`. */
const evaluators: Stage[] = [
  ...each('RegressionEvaluator', 'rmse mse mae r2 var', estimate),
  ...each('RegressionEvaluator', 'r2', { ...estimate, throughOrigin: true }),
  ...each(
    'BinaryClassificationEvaluator',
    'areaUnderROC areaUnderPR',
    yesNo,
    { ...yesNo, rawPredictionCol: 'score', numBins: 0 },
    { ...yesNo, rawPredictionCol: 'score', numBins: 7 },
    { ...yesNo, rawPredictionCol: 'coarseScore' },
    { labelCol: 'one' },
    { labelCol: 'zero' },
  ),
  ...each(
    'MulticlassClassificationEvaluator',
    `f1 accuracy weightedPrecision weightedRecall weightedTruePositiveRate
      weightedFalsePositiveRate weightedFMeasure hammingLoss logLoss`,
    { ...guess, beta: 2 },
  ),
  ...each('MulticlassClassificationEvaluator', 'logLoss', { ...guess, eps: 0.2 }),
  ...each(
    'MulticlassClassificationEvaluator',
    'truePositiveRateByLabel falsePositiveRateByLabel precisionByLabel recallByLabel fMeasureByLabel',
    { ...guess, metricLabel: 1, beta: 0.5 },
    { ...guess, metricLabel: 3 },
  ),
  ...each(
    'ClusteringEvaluator',
    'silhouette',
    { predictionCol: 'cluster' },
    { predictionCol: 'cluster', distanceMeasure: 'cosine' },
  ),
];

/** Each tunes `tuned` on `small`, in one partition. */
const tuners: Stage[] = [
  ['CrossValidator', { foldCol: 'fold', parallelism: 3 }],
  ['CrossValidator', { numFolds: 2, seed: 5 }],
  ['TrainValidationSplit', { trainRatio: 0.6, seed: 8 }],
];

const tuned = {
  estimator: ['DecisionTreeRegressor', { ...amount, minInstancesPerNode: 25 }] as Stage,
  evaluator: rmse,
  grid: { maxDepth: [1, 4], maxBins: [10, 32] },
};

const ALL = [...trees, ...evaluators, ...tuners, ['ALS']];

export const CASES = {
  classes: [...new Set(ALL.map(([type]) => type as string))],
  trees,
  quality,
  als,
  evaluators,
  tuners,
  tuned,
};

export const RECORDING = join(import.meta.dirname, 'spark-answers.jsonl');

/** Each line has the name of a list of cases, and the answer to its next case. */
export function readAnswers(list: string) {
  const lines = readFileSync(RECORDING, 'utf8').trim().split('\n');
  return lines
    .map((line) => JSON.parse(line))
    .flatMap(([name, answer]) => (name === list ? [answer] : []));
}

export const create = ([type, params]: Stage) => new (Reflect.get(ml, type))(params);

/** The cases, each with a name and its recorded answer, for `test.each`. */
export function answered<Key extends 'trees' | 'quality' | 'als' | 'evaluators' | 'tuners'>(
  key: Key,
) {
  const answers = readAnswers(key);
  return CASES[key].map(
    (it: (typeof CASES)[Key][number], i) => [JSON.stringify(it), it, answers[i]] as const,
  );
}
