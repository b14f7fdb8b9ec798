import { ParamMap, Pipeline, PipelineModel, Vectors } from 'kindling/ml';
import { describe, expect, test } from 'vitest';
import { sessionForFile } from '../sql/writes/session.ts';
import { Centerer, Loudest } from './own-stages.ts';

const { spark, newPath } = sessionForFile('local[1]');
const numbers = spark.createDataFrame([{ x: 1 }, { x: 3 }]);

describe('a pipeline', () => {
  test('fits, transforms, is saved and scores one object', async () => {
    const centerer = new Centerer({ inputCol: 'x' });
    const pipeline = new Pipeline().setStages([centerer]);
    const model = await pipeline.fit(numbers, new ParamMap().put(centerer.factor, 10));
    expect(await model.transform(numbers).collect()).toEqual([
      { x: 1, centered: -10 },
      { x: 3, centered: 10 },
    ]);
    expect(centerer.getFactor()).toBe(1);

    const path = newPath();
    await model.save(path);
    const loaded = await PipelineModel.load(path);
    expect(loaded.transformOne({ x: 4 })).toEqual({ x: 4, centered: 20 });
  });
});

describe('a classifier', () => {
  const features = Vectors.sparse(2, [0, 1], [3, 1]);
  const rows = spark.createDataFrame([{ features }]);

  test('adds scores, probabilities and the class', async () => {
    expect(await new Loudest().transform(rows).collect()).toStrictEqual([
      {
        features,
        rawPrediction: Vectors.dense(3, 1),
        probability: Vectors.dense(0.75, 0.25),
        prediction: 0,
      },
    ]);
  });
});
