import { udf } from 'kindling/functions';
import {
  Bucketizer,
  HashingTF,
  IndexToString,
  ParamMap,
  Pipeline,
  PipelineModel,
  StopWordsRemover,
  StringIndexer,
  StringIndexerModel,
  Tokenizer,
  VectorAssembler,
  Vectors,
} from 'kindling/ml';
import { describe, expect, test } from 'vitest';
import { sessionForFile } from '../sql/writes/session.ts';
import { Centerer, Loudest } from './own-stages.ts';

const { spark } = sessionForFile('local[1]');
const numbers = spark.createDataFrame([{ x: 1 }, { x: 3 }]);

describe('parameters', () => {
  test('are set by options, setters and copies', () => {
    const hashing = new HashingTF({ numFeatures: 8 }).setBinary(true);
    const copy = hashing.copy({ numFeatures: 16 });
    expect([hashing.getNumFeatures(), copy.getNumFeatures(), copy.getBinary()]).toEqual([
      8,
      16,
      true,
    ]);
    expect(copy.uid).toBe(hashing.uid);
    expect(copy.extractParamMap().get(hashing.numFeatures)).toBe(16);
    expect(copy.clear('numFeatures').getNumFeatures()).toBe(2 ** 18);
  });

  test('explain themselves', () => {
    expect(new Centerer({ factor: 2 }).explainParams().split('\n')).toEqual([
      'factor: What to multiply by. (default: 1, current: 2)',
      'inputCol: The input column. (undefined)',
      'outputCol: The output column. (default: centered)',
    ]);
  });

  test('keep no hold on an array that they were given', () => {
    const names = ['a'];
    const assembler = new VectorAssembler({ inputCols: names });
    names.push('b');
    expect(assembler.getInputCols()).toEqual(['a']);
  });

  test.each([
    [() => new HashingTF({ size: 1 } as never), /no parameter size.*numFeatures/],
    [
      () => new HashingTF().setNumFeatures(1.5),
      /numFeatures of HashingTF must be an integer, at least 1.*1\.5/,
    ],
    [() => new StringIndexer({ handleInvalid: 'drop' as never }), /one of 'error', 'skip', 'keep'/],
    [() => new Tokenizer('text' as never), /must be an object/],
    [() => new Tokenizer().getInputCol(), /Call setInputCol\(\)/],
    [() => new Tokenizer().set(new Tokenizer().inputCol, 'a'), /is not one of/],
    [() => new ParamMap().put(new HashingTF().numFeatures, 0), /at least 1/],
    [() => new Pipeline({ stages: [Tokenizer as never] }), /an Estimator or a Transformer/],
    [() => new StopWordsRemover({ locale: 'no such' }), /a locale/],
    [() => StopWordsRemover.loadDefaultStopWords('welsh' as never), /setStopWords/],
  ])('refuse %s', (make, message) => {
    expect(make).toThrow(message);
  });
});

describe('a pipeline', () => {
  const centerer = new Centerer({ inputCol: 'x' });
  const signs = new Bucketizer({ inputCol: 'centered', outputCol: 'sign', splits: [-99, 0, 99] });
  const pipeline = new Pipeline({ stages: [new Pipeline({ stages: [centerer] }), signs] });

  test("gives a ParamMap to its stages' copies, however deep", async () => {
    const model = await pipeline.fit(numbers, new ParamMap().put(centerer.factor, 10));
    expect(await model.transform(numbers).collect()).toEqual([
      { x: 1, centered: -10, sign: 0 },
      { x: 3, centered: 10, sign: 1 },
    ]);
    const doubled = model.transform(numbers, new ParamMap().put(centerer.factor, 2));
    expect(await doubled.first()).toMatchObject({ centered: -2 });
    expect([centerer.getFactor(), model.parent?.uid]).toEqual([1, pipeline.uid]);
  });

  test('transforms with no job, and with the parameters of that moment', async () => {
    const model = await pipeline.fit(numbers);
    let jobs = 0;
    const counter = { onJobStart: () => void jobs++ };
    spark.sparkContext.addSparkListener(counter);
    const result = model.transform(numbers);
    model.stages[1]!.set('outputCol', 'later');
    expect(await result.columns()).toEqual(['x', 'centered', 'sign']);
    await result.collect();
    await expect.poll(() => jobs).toBe(1);
  });

  test('finds columns as SQL does', async () => {
    const rows = spark.createDataFrame([{ Big: 1, 'a.b': 2, s: { t: 3 } }]);
    const assembler = new VectorAssembler({ inputCols: ['big', 'a.b', 's.t'], outputCol: 'v.1' });
    const row = (await assembler.transform(rows).first())!;
    expect(row['v.1']).toEqual(Vectors.dense(1, 2, 3));
    expect(assembler.transformOne((await rows.first())!)).toEqual(row);
  });

  test('shows no later stage a row that was skipped', async () => {
    const rows = spark.createDataFrame(
      [
        ['a', 1],
        ['new', 1],
        ['a', null],
      ],
      'kind string, n double',
    );
    const model = new PipelineModel([
      new StringIndexerModel([['a']], { inputCol: 'kind', outputCol: 'i', handleInvalid: 'skip' }),
      new IndexToString({ inputCol: 'i', outputCol: 'back' }),
      new VectorAssembler({ inputCols: ['i', 'n'], outputCol: 'v', handleInvalid: 'skip' }),
      new VectorAssembler({ inputCols: ['v'], outputCol: 'features', handleInvalid: 'keep' }),
      new Loudest(),
    ]);
    const kept = await model.transform(rows).where("prediction = 1 AND back = 'a'").collect();
    expect((await rows.collect()).map((row) => model.transformOne(row))).toEqual([
      ...kept,
      null,
      null,
    ]);
  });

  test('takes only a DataFrame', async () => {
    await expect(pipeline.fit([{ x: 1 }] as never)).rejects.toThrow(/must be a DataFrame/);
  });

  test('cannot be used within a task, and says so', async () => {
    const model = await pipeline.fit(numbers);
    const score = udf((x: number) => model.transformOne({ x })?.sign, 'double');
    await expect(numbers.select(score('x')).collect()).rejects.toThrow(
      /PipelineModel.*transform\(\)/s,
    );
  });
});

describe('one object', () => {
  const indexer = new StringIndexerModel([['no', 'yes']], {
    inputCol: 'answer',
    outputCol: 'label',
  });

  test('is left as it is, and may have getters', () => {
    class Reply {
      id = 7;
      get answer() {
        return 'yes';
      }
    }
    expect(indexer.transformOne(Object.freeze(new Reply()))).toStrictEqual({ id: 7, label: 1 });
  });

  test('need not have the label that it is to be given', () => {
    expect(indexer.transformOne({ id: 7 })).toStrictEqual({ id: 7 });
    expect(() => indexer.transformOne({ answer: null })).toThrow(/no label for null/);
  });

  test('follows a change of parameters, and gives null for a skipped row', () => {
    const stage = indexer.copy();
    const model = new PipelineModel([
      stage,
      new IndexToString({ inputCol: 'label', outputCol: 'back' }),
    ]);
    expect(() => model.transformOne({ answer: 'maybe' })).toThrow(/'maybe'/);
    stage.setHandleInvalid('skip');
    expect(model.transformOne({ answer: 'maybe' })).toBeNull();
    stage.setHandleInvalid('keep');
    expect(model.transformOne({ answer: 'maybe' })?.back).toBe('__unknown');
  });

  test('may have its vectors as JSON', () => {
    const assembler = new VectorAssembler({ inputCols: ['a', 'b'], outputCol: 'v' });
    const json = JSON.stringify({ a: Vectors.dense(1, 2), b: Vectors.sparse(2, [1], [4]) });
    expect(assembler.transformOne(JSON.parse(json))?.v).toEqual(Vectors.dense(1, 2, 0, 4));
    expect(() => assembler.transformOne({ a: '1', b: 2 })).toThrow(/column a, but got '1'/);
    expect(() => assembler.transformOne([{ a: 1 }])).toThrow(/must be an object/);
  });

  test("hashes words, but not numbers, whose hash takes a column's type", () => {
    const hashing = new HashingTF({ inputCol: 'terms', outputCol: 'v' });
    const counts = Vectors.sparse(2 ** 18, [hashing.indexOf('a')], [2]);
    expect(hashing.transformOne({ terms: ['a', 'a'] })?.v).toEqual(counts);
    expect(() => hashing.transformOne({ terms: [1] })).toThrow(/Give strings/);
  });
});

describe('a classifier', () => {
  const features = Vectors.sparse(2, [0, 1], [3, 1]);
  const rows = spark.createDataFrame([{ features }]);

  test('adds scores, probabilities and the class', async () => {
    const [rawPrediction, probability] = [Vectors.dense(3, 1), Vectors.dense(0.75, 0.25)];
    const expected = { features, rawPrediction, probability, prediction: 0 };
    expect(await new Loudest().transform(rows).collect()).toStrictEqual([expected]);
    expect(new Loudest().transformOne({ features })).toStrictEqual(expected);
  });

  test('goes by thresholds, and leaves out columns without names', async () => {
    const model = new Loudest({ thresholds: [0.8, 0.2], rawPredictionCol: '', probabilityCol: '' });
    expect(await model.transform(rows).collect()).toEqual([{ features, prediction: 1 }]);
    expect(model.setThresholds([1, 0]).predict(Vectors.dense(1, 0))).toBe(0);
    expect(() => model.setThresholds([1]).predict(features)).toThrow(/2 classes, but 1 thresholds/);
  });

  test('refuses features of another size', () => {
    expect(() => new Loudest().predict(Vectors.dense(1))).toThrow(/size 2/);
  });
});
