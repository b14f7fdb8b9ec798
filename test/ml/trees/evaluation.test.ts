import {
  BinaryClassificationEvaluator,
  ClusteringEvaluator,
  LinearRegression,
  MulticlassClassificationEvaluator,
  RegressionEvaluator,
  Vectors,
} from 'kindling/ml';
import { describe, expect, test } from 'vitest';
import { sessionForFile } from '../../sql/writes/session.ts';
import { answered, create } from './cases.ts';
import { expectClose } from './close.ts';
import { frameOf, TABLES } from './data.ts';

const { spark, newPath } = sessionForFile('local[2]');
const predictions = frameOf(spark, 'predictions').cache();

test.each(answered('evaluators'))("%s equals Spark's", async (_, stage, expected) => {
  const evaluator = create(stage);
  expectClose([await evaluator.evaluate(predictions), evaluator.isLargerBetter()], expected);
});

test('curves are the same when their scores are sorted into many partitions', async () => {
  const session = spark.newSession();
  session.conf.set('spark.kindling.sql.singleTaskBytes', 0);
  session.conf.set('spark.sql.shuffle.partitions', 4);
  const spread = frameOf(session, 'predictions', 5);
  const sorted = spread.groupBy('score').count().orderBy('score');
  expect(await sorted.toColumnarBatches().getNumPartitions()).toBeGreaterThan(1);
  for (const numBins of [0, 2, 1000]) {
    const evaluator = new BinaryClassificationEvaluator({ labelCol: 'yesNo', numBins });
    expectClose(await evaluator.getMetrics(spread), await evaluator.getMetrics(predictions));
  }
});

test('the silhouette of sparse vectors is that of dense ones', async () => {
  const rows = TABLES.predictions().rows.map(({ features, cluster }) => [
    Vectors.sparse(50, [3, 20, 41], features as number[]),
    cluster,
  ]);
  const sparse = spark.createDataFrame(rows, 'features vector, cluster int');
  for (const distanceMeasure of ['cosine', 'squaredEuclidean'] as const) {
    const evaluator = new ClusteringEvaluator({ predictionCol: 'cluster', distanceMeasure });
    expectClose(await evaluator.evaluate(sparse), await evaluator.evaluate(predictions));
  }
});

test('r2 keeps its digits when the labels are far from zero', async () => {
  const evaluator = new RegressionEvaluator({ metricName: 'r2' });
  const around = (offset: number) =>
    spark
      .range(5000)
      .selectExpr(`${offset} + id % 10 AS label`, `${offset} + id % 10 + id % 2 AS prediction`);
  expectClose(await evaluator.evaluate(around(1e9)), 1 - 0.5 / 8.25, 1e-7);
});

test.each([0.01, 0.1, 0.1000000001])('ten weights of %s give the r2 of none', async (weight) => {
  const rows = spark
    .range(10)
    .selectExpr('array(double(id % 4)) AS features', 'id AS label', `${weight}d AS weight`);
  const { summary } = await new LinearRegression({ weightCol: 'weight' }).fit(rows);
  const evaluator = new RegressionEvaluator({ metricName: 'r2' });
  const unweighted = await evaluator.evaluate(summary.predictions);
  expectClose(await evaluator.evaluate(summary.predictions, { weightCol: 'weight' }), unweighted);
  expectClose(summary.r2, unweighted);
});

test('a confusion matrix has a row for each label', async () => {
  const rows = spark.createDataFrame(
    [
      [0, 0],
      [0, 5],
      [0, 5],
      [5, 5],
      [5, 9],
    ],
    'label int, prediction int',
  );
  const { labels, confusionMatrix } = await new MulticlassClassificationEvaluator().getMetrics(
    rows,
  );
  expect(labels).toEqual([0, 5]);
  expect(
    [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ].map(([i, j]) => confusionMatrix.get(i, j)),
  ).toEqual([1, 2, 0, 1]);
});

test('an evaluator takes parameters for one call, and is saved', async () => {
  const evaluator = new RegressionEvaluator({ labelCol: 'amount', predictionCol: 'estimate' });
  const path = newPath();
  await evaluator.save(path);
  const loaded = await RegressionEvaluator.load(path);
  const mse = await loaded.evaluate(predictions, { metricName: 'mse' });
  expect(await loaded.evaluate(predictions)).toBe(Math.sqrt(mse));
});

describe('evaluators refuse', () => {
  const pair = Vectors.dense([0.4, 0.6]);
  const good = { label: 0, prediction: 0, weight: 1, scores: pair };
  const schema = 'label double, prediction double, weight double, scores vector';
  const weightCol = 'weight';
  const regression = new RegressionEvaluator({ weightCol });
  const binary = new BinaryClassificationEvaluator({ weightCol, rawPredictionCol: 'scores' });
  const multiclass = new MulticlassClassificationEvaluator({ weightCol, probabilityCol: 'scores' });
  const logLoss = multiclass.copy({ metricName: 'logLoss' });
  const clustering = new ClusteringEvaluator({ weightCol, featuresCol: 'scores' });

  test.each([
    [{ label: null }, regression, /finite numbers in the column label, but found null/],
    [{ prediction: NaN }, regression, /column prediction, but found NaN.*coldStartStrategy/],
    [{ weight: -1 }, regression, /weights of 0 or more in the column weight, but found -1/],
    [{}, regression.copy({ labelCol: 'scores' }), /needs a number in the column scores/],
    [{ label: 2 }, binary, /0 or 1 in the column label, but found 2/],
    [{ weight: null }, binary, /column weight, but found null/],
    [{ scores: null }, binary, /column scores, but a value is missing/],
    [{ scores: Vectors.dense([1, 2, 3]) }, binary, /two classes.*\[1.0,2.0,3.0\]/],
    [{ prediction: NaN }, binary.copy({ rawPredictionCol: 'prediction' }), /found NaN/],
    [{ prediction: 0.5 }, multiclass, /whole numbers in the column prediction, but found 0.5/],
    [
      {},
      multiclass.copy({ metricName: 'recallByLabel', metricLabel: 4 }),
      /No row has the label 4/,
    ],
    [{ label: 2 }, logLoss, /\[0.4,0.6\] for the label 2/],
    [{}, clustering, /two clusters or more/],
    [{ prediction: null }, clustering, /Cannot evaluate the column 'prediction', which holds null/],
    [{ scores: Vectors.dense([1]) }, clustering, /must all have one size/],
    [
      { scores: Vectors.zeros(2) },
      clustering.copy({ distanceMeasure: 'cosine' }),
      /vector of zeros/,
    ],
  ])('%j, case %#', async (change, evaluator, message) => {
    const rows = spark.createDataFrame([good, { ...good, ...change }], schema);
    await expect(evaluator.evaluate(rows)).rejects.toThrow(message);
  });

  test.each([regression, binary, multiclass, logLoss, clustering])(
    'no rows, case %#',
    async (evaluator) => {
      for (const rows of [[], [{ ...good, weight: 0 }]]) {
        await expect(evaluator.evaluate(spark.createDataFrame(rows, schema))).rejects.toThrow(
          /no rows/,
        );
      }
    },
  );
});
