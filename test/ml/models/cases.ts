/** The fits whose results test/spark/ml-models.test.ts records. */
import { join } from 'node:path';
import type { DatasetName } from './datasets.ts';

export const RECORDING = join(import.meta.dirname, 'spark-answers.jsonl');

export interface Case {
  name: string;
  estimator: 'LinearRegression' | 'LogisticRegression' | 'NaiveBayes' | 'KMeans';
  data: DatasetName;
  params: Record<string, unknown>;
  /** Paths of properties and methods, from the model on. `evaluate` is given `heldOut`. */
  reads: string[];
  heldOut?: DatasetName;
}

/** For each of `reads`, and for the `outputs` of `transform` on the first rows. */
export type Answer = Record<string, unknown>;

export const PREDICTED_ROWS = 4;

type Fit = [data: DatasetName, params?: Record<string, unknown>, more?: Partial<Case>];

function casesOf(estimator: Case['estimator'], reads: string[], fits: Fit[]): Case[] {
  return fits.map(([data, params = {}, more]) => ({
    name: [estimator, data, ...Object.entries(params).map((pair) => pair.join('='))].join(' '),
    estimator,
    data,
    params,
    ...more,
    reads: [...reads, ...(more?.reads ?? [])],
  }));
}

const within = (owner: string, names: string) => names.split(/\s+/).map((it) => `${owner}.${it}`);

const weightCol = 'weight';
const RIDGE = { regParam: 0.1 };
const LASSO = { regParam: 0.05, elasticNetParam: 1 };
const ELASTIC = { regParam: 0.05, elasticNetParam: 0.4 };
const HISTORY = within('summary', 'objectiveHistory totalIterations');

const ERRORS = `meanSquaredError rootMeanSquaredError meanAbsoluteError explainedVariance r2 r2adj
  numInstances degreesOfFreedom`;
const STATISTICS = within('summary', `${ERRORS} coefficientStandardErrors tValues pValues`);

const eitherSolver: Fit[] = [
  ['numbers'],
  ['numbers', { ...RIDGE, weightCol }],
  ['numbers', { ...RIDGE, standardization: false }],
  ['numbers', { ...RIDGE, fitIntercept: false }],
  ['numbers', LASSO],
  ['numbers', { ...ELASTIC, standardization: false, weightCol }],
  ['numbers', { regParam: 0.3, elasticNetParam: 0.8, maxIter: 5 }, { reads: HISTORY }],
  ['sparseNumbers', { ...ELASTIC, weightCol }],
  ['sparseNumbers', { fitIntercept: false }],
  ['numbersWithConstants'],
  ['numbersWithConstants', { ...RIDGE, fitIntercept: false, standardization: false }],
  ['numbersWithRepeat', RIDGE],
  ['twos'],
  ['twos', { fitIntercept: false }],
  ['zeros', { fitIntercept: false }],
];

const LINEAR = casesOf(
  'LinearRegression',
  ['coefficients', 'intercept'],
  [
    ...eitherSolver,
    ...eitherSolver.map(([data, params, more]): Fit => [
      data,
      { ...params, solver: 'l-bfgs' },
      more,
    ]),
    ['numbers', { solver: 'normal' }, { reads: [...STATISTICS, ...HISTORY] }],
    ['numbers', { weightCol, fitIntercept: false }, { reads: STATISTICS }],
    ['sparseNumbers', { ...RIDGE, weightCol }, { reads: STATISTICS }],
    ['numbers', { weightCol }, { heldOut: 'outliers', reads: within('evaluate', ERRORS) }],
    ['outliers', { loss: 'huber', tol: 1e-12 }, { reads: ['scale'] }],
    [
      'outliers',
      { loss: 'huber', tol: 1e-12, epsilon: 2, ...RIDGE, weightCol },
      { reads: ['scale'] },
    ],
  ],
);

const BY_LABEL = `labels accuracy precisionByLabel recallByLabel truePositiveRateByLabel
  falsePositiveRateByLabel fMeasureByLabel weightedPrecision weightedRecall weightedFMeasure
  weightedTruePositiveRate weightedFalsePositiveRate`;
const CURVES = 'roc pr precisionByThreshold recallByThreshold fMeasureByThreshold areaUnderROC';

const LOGISTIC = casesOf(
  'LogisticRegression',
  ['coefficientMatrix', 'interceptVector'],
  [
    ...(['twoClasses', 'threeClasses'] as const).flatMap((data): Fit[] => [
      [data, {}, { reads: within('summary', BY_LABEL) }],
      [data, { ...RIDGE, weightCol }, { reads: within('summary', BY_LABEL) }],
      [data, { ...RIDGE, standardization: false }],
      [data, { ...RIDGE, fitIntercept: false }],
      [data, LASSO],
      [data, { ...ELASTIC, standardization: false, weightCol }],
      [data, { maxIter: 4 }, { reads: HISTORY }],
      [data, { regParam: 0.03, elasticNetParam: 0.8, maxIter: 10 }, { reads: HISTORY }],
    ]),
    ['twoClasses', { family: 'multinomial', ...RIDGE }],
    ['twoClasses', { threshold: 0.8 }, { reads: within('summary', 'recallByLabel areaUnderROC') }],
    ['twoClasses', { thresholds: [3, 1] }, { reads: ['summary.recallByLabel', 'getThreshold'] }],
    ['threeClasses', { thresholds: [0.1, 1, 2] }, { reads: ['summary.recallByLabel'] }],
    ['twoClasses', RIDGE, { heldOut: 'fewOfTwoClasses', reads: within('evaluate', CURVES) }],
    ['sparseTwoClasses', { weightCol }, { reads: ['summary.areaUnderROC'] }],
    ['sparseTwoClasses', { regParam: 0.01, elasticNetParam: 0.5, fitIntercept: false }],
    ['sparseThreeClasses'],
    ['sparseThreeClasses', { regParam: 0.01, elasticNetParam: 1, weightCol }],
    ['twoClassesWithConstants'],
    ['twoClassesWithConstants', { ...ELASTIC, fitIntercept: false, standardization: false }],
    ['zeros'],
    ['ones'],
    ['twos'],
    ['ones', { ...RIDGE, fitIntercept: false }],
  ],
);

const BAYES = casesOf(
  'NaiveBayes',
  ['pi', 'theta', 'sigma'],
  [
    ['counts'],
    ['sparseCounts', { smoothing: 0.3, weightCol }],
    ['counts', { smoothing: 0, thresholds: [1, 5, 0.2] }],
    ['counts', { modelType: 'complement' }],
    ['sparseCounts', { modelType: 'complement', smoothing: 2, weightCol }],
    ['flags', { modelType: 'bernoulli' }],
    ['flags', { modelType: 'bernoulli', smoothing: 0.5, weightCol }],
    ['threeClasses', { modelType: 'gaussian' }],
    ['sparseThreeClasses', { modelType: 'gaussian', weightCol }],
  ],
);

export const EXACT_CASES = [...LINEAR, ...LOGISTIC, ...BAYES];

const cosine = { distanceMeasure: 'cosine' };

/** Their random starts differ from Spark's, so only their quality can be compared. */
export const CLUSTERING_CASES = casesOf(
  'KMeans',
  ['clusterCenters', 'summary.trainingCost'],
  [
    ['blobs', { k: 6, seed: 1 }, { heldOut: 'heldOutBlobs' }],
    ['blobs', { k: 6, seed: 2, weightCol }, { heldOut: 'heldOutBlobs' }],
    ['blobs', { k: 6, seed: 3, ...cosine }, { heldOut: 'heldOutBlobs' }],
    ['haze', { k: 6 }, { heldOut: 'heldOutHaze' }],
    ['haze', { k: 25, initSteps: 3 }, { heldOut: 'heldOutHaze' }],
    ['haze', { k: 12, initMode: 'random' }, { heldOut: 'heldOutHaze' }],
    ['haze', { k: 12, ...cosine, weightCol }, { heldOut: 'heldOutHaze' }],
    ['sparseBlobs', { k: 6 }, { heldOut: 'heldOutSparseBlobs' }],
    ['sparseBlobs', { k: 6, ...cosine }, { heldOut: 'heldOutSparseBlobs' }],
  ],
);
