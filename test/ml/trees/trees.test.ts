import {
  DecisionTreeClassifier,
  DecisionTreeRegressor,
  GBTClassifier,
  GBTRegressor,
  HashingTF,
  Pipeline,
  PipelineModel,
  RandomForestClassifier,
  RandomForestRegressor,
  StringIndexer,
  VectorAssembler,
  Vectors,
} from 'kindling/ml';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sessionForFile } from '../../sql/writes/session.ts';
import { answered, CASES, create, readAnswers } from './cases.ts';
import { expectClose } from './close.ts';
import { frameOf, TABLES } from './data.ts';

const { spark, newPath } = sessionForFile('local[2]');
const small = frameOf(spark, 'small').cache();
const probes = frameOf(spark, 'probes', 1).cache();
const textOf = (model) => model.toDebugString().replace(/uid=\w+, /, '');

test.each(CASES.classes)("%s has Spark's parameters and defaults", (type) => {
  const stage = create([type, {}]);
  const expected = readAnswers('defaults')[CASES.classes.indexOf(type)];
  const defaults = stage.params.map(({ name, doc }) => [
    name,
    doc.startsWith('Not supported') ? expected[name] : (stage.getDefault(name) ?? null),
  ]);
  expect(Object.fromEntries(defaults)).toEqual(expected);
});

test.each(answered('trees'))("%s grows Spark's trees", async (_, stage, expected) => {
  const model = await create(stage).fit(small);
  const given = await probes.columns();
  expectClose(
    {
      text: textOf(model),
      importances: model.featureImportances.toDense(),
      rows: await model
        .transform(probes)
        .drop(...given)
        .collect(),
      losses: await model.evaluateEachIteration?.(small),
    },
    expected,
  );
});

describe('on held-out rows', () => {
  const [large, unseen] = [frameOf(spark, 'large').cache(), frameOf(spark, 'unseen').cache()];

  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

  test.each(answered('quality'))(
    "%s is within 2 percent of Spark's",
    async (_, stages, expected) => {
      const [estimator, evaluator] = [create(stages[0]), create(stages[1])];
      const models = await Promise.all(
        expected.metrics.map((_, i) => estimator.fit(large, { seed: 1 + i })),
      );
      const metrics = await Promise.all(
        models.map((it) => evaluator.evaluate(it.transform(unseen))),
      );
      expect(Math.abs(mean(metrics) / mean(expected.metrics) - 1)).toBeLessThan(0.02);
      expectClose(models[0].featureImportances.toDense(), expected.importances, 0.1);
    },
  );
});

describe('a forest', () => {
  const forest = new RandomForestRegressor({ labelCol: 'amount', numTrees: 3, maxDepth: 3 });

  test('follows from its seed', async () => {
    const [a, b, c] = await Promise.all([1, 1, 2].map((seed) => forest.fit(small, { seed })));
    expect(textOf(a)).toBe(textOf(b));
    expect(textOf(a)).not.toBe(textOf(c));
    expect(new Set(a.trees.map(textOf)).size).toBe(3);
  });

  test('is the same when memory holds one node at a time', async () => {
    let jobs = 0;
    const listener = { onJobStart: () => void jobs++ };
    const roomy = await forest.fit(small);
    spark.sparkContext.addSparkListener(listener);
    onTestFinished(() => spark.sparkContext.removeSparkListener(listener));
    expect(textOf(await forest.fit(small, { maxMemoryInMB: 0 }))).toBe(textOf(roomy));
    await expect.poll(() => jobs).toBeGreaterThan(3 * 7);
  });

  test('is the same when its histograms are large enough to be shuffled', async () => {
    const wide = forest.copy({
      numTrees: 16,
      maxDepth: 5,
      maxBins: 600,
      featureSubsetStrategy: 'all',
    });
    const [shuffled, collected] = [
      await wide.fit(small),
      await wide.fit(small, { maxMemoryInMB: 2 }),
    ];
    expect(textOf(shuffled)).toBe(textOf(collected));
  });

  test.each([
    [true, 1],
    [true, 0.3],
    [false, 0.3],
  ])('with bootstrap %s draws %d of the rows', async (bootstrap, subsamplingRate) => {
    const options = { labelCol: 'yesNo', maxDepth: 0, numTrees: 200, bootstrap, subsamplingRate };
    const { trees } = await new RandomForestClassifier(options).fit(small);
    const any = Vectors.zeros(8);
    const sizes = trees.map((tree) => tree.predictRaw(any).values.reduce((a, b) => a + b));
    const mean = sizes.reduce((a, b) => a + b) / 200;
    const variance = sizes.reduce((sum, size) => sum + (size - mean) ** 2, 0) / 200;
    const expected = 600 * subsamplingRate;
    expect(mean / expected).toBeCloseTo(1, 1);
    expect(variance / (expected * (bootstrap ? 1 : 1 - subsamplingRate))).toBeCloseTo(1, 0);
  });
});

test('boosting goes on past the point where it starts its lineage anew', async () => {
  const boosting = new GBTRegressor({ labelCol: 'amount', maxIter: 70, maxDepth: 1 });
  const losses = await (await boosting.fit(small.coalesce(1))).evaluateEachIteration(small);
  expect(losses).toHaveLength(70);
  expect(losses.filter((loss, i) => loss >= losses[i - 1])).toEqual([]);
});

test('sparse vectors and arrays give the tree that dense vectors do', async () => {
  const tree = new DecisionTreeRegressor({ labelCol: 'amount' });
  const fit = async (type: string, make: (values: number[]) => unknown) => {
    const rows = TABLES.small().rows.map(({ features, amount }) => [
      make([...(features as number[]), ...Array(20).fill(0)]),
      amount,
    ]);
    return textOf(await tree.fit(spark.createDataFrame(rows, `features ${type}, amount double`)));
  };
  const dense = await fit('vector', (values) => Vectors.dense(values));
  expect(await fit('vector', (values) => Vectors.dense(values).toSparse())).toBe(dense);
  expect(await fit('array<double>', (values) => values)).toBe(dense);
});

test('a tree is nested objects too', async () => {
  const rows = [0, 1, 2, 3].map((x) => [Vectors.dense([5, x]), x < 3 ? 2 : 10]);
  const model = await new DecisionTreeRegressor().fit(
    spark.createDataFrame(rows, 'features vector, label int'),
  );
  expect(model.rootNode).toEqual({
    kind: 'internal',
    prediction: 4,
    impurity: 12,
    gain: 12,
    split: { kind: 'continuous', featureIndex: 1, threshold: 2.5 },
    leftChild: { kind: 'leaf', prediction: 2, impurity: 0 },
    rightChild: { kind: 'leaf', prediction: 10, impurity: 0 },
  });
  expect([model.depth, model.numNodes, model.predictLeaf(Vectors.dense([0, 9]))]).toEqual([
    1, 3, 1,
  ]);
});

test.each([
  ['one row', [[1, 1]], [1]],
  [
    'constant features',
    [
      [1, 0],
      [1, 1],
      [1, 1],
    ],
    [1, 1, 1],
  ],
  [
    'neighbouring doubles',
    [
      [1 + 2 ** -52, 0],
      [1 + 2 ** -51, 1],
    ],
    [0, 1],
  ],
  [
    'huge doubles',
    [
      [1e308, 0],
      [1.7e308, 1],
    ],
    [0, 1],
  ],
])('a tree fits %s', async (_, pairs, expected) => {
  const rows = pairs.map(([x, label]) => [Vectors.dense([x]), label]);
  const model = await new DecisionTreeClassifier().fit(
    spark.createDataFrame(rows, 'features vector, label int'),
  );
  expect(pairs.map(([x]) => model.predict(Vectors.dense([x])))).toEqual(expected);
});

test('a pipeline splits indexed text as categories, and finds a word among hashed ones', async () => {
  const towns = ['Bern', 'Graz', 'Linz', 'Metz'];
  const records = Array.from({ length: 80 }, (_, i) => ({
    town: towns[i % 4],
    words: [`word${i % 7}`, i % 5 === 0 ? 'free' : 'lunch'],
    verdict: i % 2 === 0 || i % 5 === 0 ? 'spam' : 'ham',
  }));
  const stages = [
    new StringIndexer({ inputCols: ['town', 'verdict'], outputCols: ['place', 'label'] }),
    new HashingTF({ inputCol: 'words', outputCol: 'counts', numFeatures: 1 << 14 }),
    new VectorAssembler({ inputCols: ['place', 'counts'], outputCol: 'features' }),
    new DecisionTreeClassifier(),
  ];
  const model = await new Pipeline({ stages }).fit(spark.createDataFrame(records));
  expect(textOf(model.stages[3])).toMatch(/numNodes=5.*\n  If \(feature 0 in \{0.0,2.0\}\)/);
  const scored = records.map((record) => model.transformOne(record));
  expect(scored.filter(({ label, prediction }) => label !== prediction)).toEqual([]);
});

test('every kind of model is saved, and then scores objects as it did rows', async () => {
  const types = [
    DecisionTreeClassifier,
    DecisionTreeRegressor,
    RandomForestClassifier,
    RandomForestRegressor,
    GBTClassifier,
    GBTRegressor,
  ];
  const stages = types.map((type, i) => {
    const stage = new type({
      labelCol: 'yesNo',
      maxDepth: 2,
      predictionCol: `p${i}`,
      leafCol: `l${i}`,
    });
    if (stage.hasParam('maxIter')) stage.set('maxIter', 2);
    if (!stage.hasParam('thresholds')) return stage;
    return stage.setParams({ rawPredictionCol: `r${i}`, probabilityCol: `q${i}` });
  });
  const model = await new Pipeline({ stages }).fit(small);
  const path = newPath();
  await model.save(path);
  const loaded = await PipelineModel.load(path);
  expect(loaded.stages.map(textOf)).toEqual(model.stages.map(textOf));
  const scored = (await probes.collect()).map((row) => loaded.transformOne(row));
  expect(scored).toEqual(await model.transform(probes).collect());
});

describe('training refuses', () => {
  const vector = Vectors.dense([1, 2]);
  const good = [Vectors.dense([0, 0]), 0, 1, false];
  const schema = 'features vector, label double, weight double, heldOut boolean';
  const tree = new DecisionTreeClassifier({ weightCol: 'weight' });
  const boosting = new GBTClassifier({ validationIndicatorCol: 'heldOut' });
  const frame = (...rows: unknown[][]) => spark.createDataFrame(rows, schema);

  test.each([
    [tree, [null, 1, 1], /'features', which holds null/],
    [tree, [Vectors.dense([1, NaN]), 1, 1], /'features', which holds NaN/],
    [tree, [Vectors.dense([1]), 1, 1], /must all have one size/],
    [tree, [vector, null, 1], /'label', which holds null/],
    [tree, [vector, 0.5, 1], /whole numbers.*one is 0.5/],
    [tree, [vector, -1, 1], /whole numbers.*one is -1/],
    [tree, [vector, 100, 1], /label 100, but at most 100 classes/],
    [tree, [vector, 1, -1], /negative weight -1/],
    [new RandomForestRegressor(), [vector, NaN, 1], /'label', which holds NaN/],
    [new GBTClassifier(), [vector, 2, 1], /labels 0 and 1.*has 2/],
    [boosting, [vector, 2, 1, true], /labels 0 and 1.*has 2/],
    [boosting, [Vectors.dense([1]), 1, 1, true], /must all have one size/],
    [boosting, [vector, 1, 1, false], /No row is for validation/],
    [boosting, [vector, 1, 1, null], /'heldOut' must say of every row/],
    [
      boosting.copy({ validationIndicatorCol: 'weight' }),
      good,
      /needs a boolean in the column weight/,
    ],
    [tree.copy({ labelCol: 'target' }), good, /needs the column target/],
  ])(
    'bad rows and columns, case %#',
    async (estimator, [features, label, weight, heldOut = false], message) => {
      await expect(estimator.fit(frame(good, [features, label, weight, heldOut]))).rejects.toThrow(
        message,
      );
    },
  );

  test('no rows', () => expect(tree.fit(frame())).rejects.toThrow(/no rows/));

  test.each([
    [
      'features',
      { attrs: { nominal: [{ idx: 1, num_vals: 2 }] }, num_attrs: 2 },
      /Feature 1 has the value 2.*from 0 to 1/,
    ],
    [
      'features',
      { attrs: { nominal: [{ idx: 1, name: 'zip', num_vals: 40 }] }, num_attrs: 2 },
      /Feature 1 \(zip\).*Raise maxBins to 40/,
    ],
    ['features', { attrs: { nominal: [{ idx: 0 }] }, num_attrs: 2 }, /Feature 0.*how many values/],
    ['features', { attrs: { binary: [{ idx: 2 }] }, num_attrs: 3 }, /metadata.*3 features.*have 2/],
    ['label', { type: 'nominal', num_vals: 2 }, /'label' has 2 classes, but one label is 2/],
  ])('%s with the metadata %j', async (column, ml_attr, message) => {
    const rows = frame(good, [vector, 2, 1, false]).withMetadata(column, { ml_attr });
    await expect(tree.fit(rows)).rejects.toThrow(message);
  });

  test.each([
    [{ cacheNodeIds: true }, /cacheNodeIds of GBTRegressor must be left unset/],
    [{ checkpointInterval: 10 }, /checkpointInterval of GBTRegressor must be left unset/],
    [{ maxDepth: 31 }, /maxDepth.*at most 30/],
    [{ maxIter: 0 }, /maxIter.*at least 1/],
    [{ featureSubsetStrategy: '1.5' }, /featureSubsetStrategy.*'sqrt'/],
  ])('the parameter %j', (params, message) => {
    expect(() => new GBTRegressor(params)).toThrow(message);
  });
});

test('a model refuses vectors of another size', async () => {
  const model = await new DecisionTreeRegressor({ labelCol: 'amount', maxDepth: 1 }).fit(small);
  expect(() => model.transformOne({ features: [1, 2] })).toThrow(/size 8.*has size 2/);
});
