import {
  ALS,
  ALSModel,
  Pipeline,
  PipelineModel,
  RegressionEvaluator,
  StringIndexer,
} from 'kindling/ml';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../common/shared/random.ts';
import { NormalEquations } from '../../../driver/ml/recommendation/least-squares.ts';
import { sessionForFile } from '../../sql/writes/session.ts';
import { answered } from './cases.ts';
import { expectClose } from './close.ts';
import { frameOf } from './data.ts';

const { spark, newPath } = sessionForFile('local[2]');
const ratings = frameOf(spark, 'ratings').cache();
const unseen = frameOf(spark, 'unseenRatings').cache();
const als = new ALS({ rank: 3, maxIter: 2, numUserBlocks: 2, numItemBlocks: 2 });
const pairs = (...rows: unknown[][]) => spark.createDataFrame(rows, 'user double, item double');

test.each(answered('als'))("%s gives Spark's factors", async (_, params, expected) => {
  const model = await new ALS(params).fit(ratings);
  const [scored, best] = [model.transform(unseen), model.recommendForAllUsers(3)];
  const schemas = await Promise.all([model.userFactors, best, scored].map((it) => it.schema()));
  const actual = {
    users: await model.userFactors.take(4),
    items: await model.itemFactors.take(4),
    forUsers: await best.take(4),
    forItems: await model.recommendForAllItems(2).take(4),
    rmse: await new RegressionEvaluator({ labelCol: 'rating' }).evaluate(scored),
    types: schemas.map((schema) => schema.simpleString()),
  };
  expectClose(actual, expected, 1e-4);
});

describe('a model', async () => {
  const model = await als.fit(ratings);

  test('gives NaN for unknown ids, or drops their rows', async () => {
    const rows = pairs([1, 3], [2, 3], [1, 4]);
    const [known, ...unknown] = await model.transform(rows).collect();
    expect(unknown.map((row) => row.prediction)).toEqual([NaN, NaN]);
    expect(known).toEqual(model.transformOne({ user: 1, item: 3 }));
    const dropping = model.copy({ coldStartStrategy: 'drop' });
    expect(await dropping.transform(rows).collect()).toEqual([known]);
    expect(dropping.transformOne({ user: 2, item: 3 })).toBeNull();
  });

  test('recommends what it predicts to be best, and no more than there are', () => {
    const all = Array.from({ length: 40 }, (_, i) => model.transformOne({ user: 8, item: 3 * i }))
      .map(({ item, prediction }) => ({ id: item, rating: prediction as number }))
      .sort((a, b) => b.rating - a.rating);
    expect(model.recommendForUser(8, 5)).toEqual(all.slice(0, 5));
    expect(model.recommendForUser(8, 500)).toEqual(all);
    expect(model.recommendForUser(9, 5)).toEqual([]);
  });

  test('recommends once to each known member of a subset', async () => {
    const rows = pairs([8, 3], [8, 3], [9, 4], [null, null]);
    const named = (key: string, list) => list.map(({ id, rating }) => ({ [key]: id, rating }));
    expect(await model.recommendForUserSubset(rows, 2).collect()).toEqual([
      { user: 8, recommendations: named('item', model.recommendForUser(8, 2)) },
    ]);
    expect(await model.recommendForItemSubset(rows, 2).collect()).toEqual([
      { item: 3, recommendations: named('user', model.recommendForItem(3, 2)) },
    ]);
    expect(await model.recommendForUserSubset(pairs(), 2).collect()).toEqual([]);
  });

  test('is saved with its factors', async () => {
    const path = newPath();
    await model.save(path);
    const loaded = await ALSModel.load(path);
    expect([loaded.rank, loaded.uid]).toEqual([3, model.uid]);
    expect(await loaded.userFactors.collect()).toEqual(await model.userFactors.collect());
    expect(loaded.recommendForUser(8, 40)).toEqual(model.recommendForUser(8, 40));
  });

  test('refuses what is no id, and no count', async () => {
    await expect(model.transform(pairs([1, null])).collect()).rejects.toThrow(
      /'item'.*one is null/,
    );
    expect(() => model.transformOne({ user: 1.5, item: 3 })).toThrow(/'user'.*one is 1.5/);
    expect(() => model.recommendForAllUsers(0)).toThrow(/numItems must be an integer, 1 or more/);
    await expect(model.recommendForUserSubset(spark.range(1), 1).collect()).rejects.toThrow(
      /needs the column user/,
    );
  });
});

test('a saved pipeline rates names, with more blocks than ids', async () => {
  const likes = [
    ['ann', 'tea', 5],
    ['ann', 'gin', 1],
    ['bob', 'tea', 5],
    ['bob', 'gin', 1],
  ];
  const indexer = new StringIndexer({ inputCols: ['name', 'drink'], outputCols: ['user', 'item'] });
  const stages = [indexer, als.copy({ numUserBlocks: 5, regParam: 0.001 })];
  const rows = spark.createDataFrame(likes, 'name string, drink string, rating int');
  const path = newPath();
  await (await new Pipeline({ stages }).fit(rows)).save(path);
  const loaded = await PipelineModel.load(path);
  expect(loaded.transformOne({ name: 'bob', drink: 'tea' }).prediction).toBeCloseTo(5, 1);
});

describe('training refuses', () => {
  const fit = (rows: unknown[][], params = {}) =>
    als.fit(spark.createDataFrame(rows, 'user double, item double, rating double'), params);

  test.each([
    [[[null, 1, 1]], /'user'.*one is null/],
    [[[1, 2 ** 31, 1]], /'item'.*one is 2147483648/],
    [[[1, 1.5, 1]], /'item'.*one is 1.5/],
    [[[1, 1, null]], /'rating'.*one is null/],
    [[[1, 1, NaN]], /'rating'.*one is NaN/],
    [[[1, 1, 1e300]], /'rating'.*one is 1e\+300/],
    [[], /no rows/],
  ])('the rows %j', (rows, message) => expect(fit(rows)).rejects.toThrow(message));

  test('too few ratings without a penalty', () =>
    expect(fit([[1, 1, 1]], { regParam: 0 })).rejects.toThrow(/Raise regParam/));

  test('ids that are text', () =>
    expect(als.fit(spark.sql("SELECT 'ann' AS user, 1 AS item, 1 AS rating"))).rejects.toThrow(
      /needs a number in the column user/,
    ));

  test('a model that would be too large', async () => {
    const rows = spark.range(70_000).selectExpr('id AS user', '0 AS item', '1 AS rating');
    await expect(als.fit(rows, { rank: 2000 })).rejects.toThrow(/70000 users.*Lower the rank/);
  });

  test.each(['checkpointInterval', 'finalStorageLevel', 'blockSize'])('%s', (name) => {
    expect(() => new ALS({ [name]: 1 })).toThrow(`${name} of ALS must be left unset`);
  });

  test('keeping ratings nowhere', () => {
    expect(() => new ALS({ intermediateStorageLevel: 'NONE' })).toThrow(/other than 'NONE'/);
  });
});

test('a nonnegative solution is one that no unknown could improve', () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const rank = 1 + random.below(12);
    const rows = Array.from({ length: 1 + random.below(20) }, () => ({
      inputs: Float32Array.from({ length: rank }, () => random.next() - 0.3),
      target: random.next() - 0.3,
    }));
    const equations = new NormalEquations(rank);
    for (const { inputs, target } of rows) equations.add(inputs, 0, 1, target);
    equations.regularize(1e-4);
    const solution = equations.solveNonnegative();
    const errors = rows.map(({ inputs, target }) =>
      solution.reduce((sum, it, i) => sum + it * inputs[i], -target),
    );
    const isSettled = (value: number, i: number) => {
      const slope = rows.reduce(
        (sum, { inputs }, row) => sum + errors[row] * inputs[i],
        1e-4 * value,
      );
      return value > 0 ? Math.abs(slope) < 1e-9 : value === 0 && slope > -1e-9;
    };
    expect(solution.every(isSettled)).toBe(true);
  }
});
