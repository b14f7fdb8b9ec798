import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  DenseMatrix,
  Model,
  ParamMap,
  Pipeline,
  PipelineModel,
  registerStage,
  Tokenizer,
  Vectors,
} from 'kindling/ml';
import { afterAll, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Project } from '../cli/project.ts';
import { sessionForFile } from '../sql/writes/session.ts';
import { S3Server } from '../support/s3-server.ts';
import { featurePipeline, PEOPLE } from './every-stage.ts';
import { Loudest } from './own-stages.ts';

const server = await new S3Server().start();
const s3Settings = {
  'spark.hadoop.fs.s3a.endpoint': server.endpoint,
  'spark.hadoop.fs.s3a.access.key': server.accessKeyId,
  'spark.hadoop.fs.s3a.secret.key': server.secretAccessKey,
};
const { spark, newPath } = sessionForFile('local[1]', s3Settings);
afterAll(() => server.close());

class Holder extends Model {
  readonly held: unknown;

  constructor(held: unknown) {
    super();
    this.held = held;
  }
}

registerStage('test.Holder', Holder, {
  schema: z.unknown(),
  save: ({ held }) => held,
  restore: (held) => new Holder(held),
});

const large = Float32Array.from({ length: 300_000 }, (_, i) => i / 3);
const places = { 'a folder': newPath, S3: () => `s3://${server.bucket}${newPath()}` };

describe.each(Object.entries(places))('in %s', (_, newPlace) => {
  test('every kind of value comes back exactly', async () => {
    const held = {
      numbers: [0.1, -0, NaN, -Infinity, 2n ** 70n, null],
      arrays: [new Float64Array([1, NaN, 3]).subarray(1), new Int32Array(0), new Uint8Array([7])],
      vectors: [Vectors.dense(1), Vectors.sparse(3, [1], [2]), new DenseMatrix(1, 2, [1, 2], true)],
      odd: [{ $stage: 1 }, JSON.parse('{"__proto__": 1}'), '\uD800'],
    };
    const path = newPlace();
    await new Holder(held).save(path);
    expect((await Holder.load(path)).held).toStrictEqual(held);
  });

  test('a model is replaced only when that is asked for', async () => {
    const path = newPlace();
    await new Holder(large).save(path);
    await expect(new Holder(1).save(path)).rejects.toThrow(/already exists.*overwrite\(\)/);
    await expect(new Holder(new Map()).write().overwrite().save(path)).rejects.toThrow(
      /cannot store/,
    );
    expect(Buffer.compare(bytesOf((await Holder.load(path)).held), bytesOf(large))).toBe(0);

    await new Holder(2).write().overwrite().save(path);
    expect((await Holder.load(path)).held).toBe(2);
    const keys = [...server.objects.keys()].filter((key) =>
      key.includes(path.split('/').slice(3).join('/')),
    );
    expect(path.startsWith('s3:') ? keys : readdirSync(path)).toHaveLength(1);
  });
});

const bytesOf = (array: unknown) => new Uint8Array((array as Float32Array).buffer);

test('a ParamMap still reaches its stage', async () => {
  const [path, tokenizer] = [newPath(), new Tokenizer()];
  await new Holder([tokenizer, new ParamMap().put(tokenizer.inputCol, 'text')]).save(path);
  const [stage, map] = (await Holder.load(path)).held as [Tokenizer, ParamMap];
  expect([stage.copy(map).getInputCol(), stage.getOutputCol()]).toEqual([
    'text',
    tokenizer.getOutputCol(),
  ]);
});

describe('refuses', () => {
  test('to overwrite what is no model', async () => {
    const path = newPath();
    mkdirSync(path);
    writeFileSync(join(path, 'thesis.txt'), '');
    for (const target of [path, join(path, 'thesis.txt')]) {
      await expect(new Holder(1).write().overwrite().save(target)).rejects.toThrow(
        /thesis.txt is no part/,
      );
    }
    expect(readdirSync(path)).toEqual(['thesis.txt']);
  });

  test('to save a class that is not registered', async () => {
    await expect(new PipelineModel([new Loudest()]).save(newPath())).rejects.toThrow(
      /registerStage/,
    );
  });

  test('to load another class', async () => {
    const path = newPath();
    await new Pipeline({ stages: [] }).save(path);
    await expect(PipelineModel.load(path)).rejects.toThrow(/holds a Pipeline, not a PipelineModel/);
  });

  const edit = (change: (text: string) => string) => (path: string) => {
    const file = join(path, 'model.json');
    writeFileSync(file, change(readFileSync(file, 'utf8')));
  };
  const arrayIn = (path: string) => join(path, readdirSync(path).sort()[0]!, '0.bin');

  test.each([
    [
      'nothing',
      (path: string) => rmSync(path, { recursive: true }),
      /not a folder with a model.json/,
    ],
    [
      'a newer version',
      edit((text) => text.replace('"version":1', '"version":2')),
      /version 2.*Upgrade/,
    ],
    ['half a file', edit((text) => text.slice(0, 50)), /damaged/],
    ['a changed value', edit((text) => text.replace('"folder":0', '"folder":1')), /checksum/],
    ['other JSON', edit(() => '{}'), /damaged \(format/],
    ['a missing array', (path: string) => rmSync(arrayIn(path)), /0.bin is missing/],
    [
      'a changed array',
      (path: string) => writeFileSync(arrayIn(path), bytesOf(large.toReversed())),
      /checksum/,
    ],
  ])('to load %s', async (_, spoil, message) => {
    const path = newPath();
    await new Holder(large).save(path);
    spoil(path);
    await expect(Holder.load(path)).rejects.toThrow(message);
  });

  test("to load Spark's own format", async () => {
    const path = newPath();
    mkdirSync(join(path, 'metadata'), { recursive: true });
    await expect(PipelineModel.load(path)).rejects.toThrow(/Spark saved it/);
  });
});

test('a model of format version 1 opens, and predicts as it did', async () => {
  const fixture = join(import.meta.dirname, 'fixtures/model-v1');
  const model = await PipelineModel.load(fixture);
  const scored = model.transformOne({ city: 'Rome', age: null, note: 'The quick dog' })!;
  expect(`${scored.features} ${scored.guess}`).toMatchInlineSnapshot(
    `"[0.44250426425150785,0.4036974823159447] yes"`,
  );
});

describe('a new process', async () => {
  const project = new Project().install().write({
    'people.json': JSON.stringify(PEOPLE),
    'serve.mjs': `
      import { readFileSync } from 'node:fs';
      import { PipelineModel } from 'kindling/ml';
      const reader = PipelineModel.read();
      for (const setting of Object.entries(${JSON.stringify(s3Settings)})) reader.option(...setting);
      const model = await reader.load(process.argv[2]);
      const people = JSON.parse(readFileSync('people.json', 'utf8'));
      console.log(JSON.stringify(people.map((person) => model.transformOne(person))));
      console.error(process.report.getReport().sharedObjects.filter((it) => /duckdb/i.test(it)));`,
    'batch.ts': `
      import { readFileSync } from 'node:fs';
      import { SparkSession } from 'kindling';
      import { PipelineModel } from 'kindling/ml';
      const spark = SparkSession.builder().getOrCreate();
      const model: PipelineModel = await PipelineModel.load(process.argv[2]!);
      const people = spark.createDataFrame(JSON.parse(readFileSync('people.json', 'utf8')));
      console.log(JSON.stringify(await model.transform(people).collect()));`,
  });
  afterAll(() => project.remove());

  const people = spark.createDataFrame(PEOPLE);
  const model = await featurePipeline().fit(people);
  const stdout = `${JSON.stringify(await model.transform(people).collect())}\n`;
  const flags = Object.entries(s3Settings).flatMap((setting) => ['--conf', setting.join('=')]);

  test.concurrent.each(Object.entries(places))('predicts the same from %s', async (_, newPlace) => {
    const path = newPlace();
    await model.save(path);
    expect(await project.node('serve.mjs', path)).toEqual({ code: 0, stdout, stderr: '[]\n' });
    const batch = await project.kindling(
      'submit',
      '--master',
      'local[1]',
      ...flags,
      'batch.ts',
      path,
    );
    expect(batch).toEqual({ code: 0, stdout, stderr: '' });
  });
});
