import { readFileSync } from 'node:fs';
import { KindlingError } from 'kindling';
import * as ml from 'kindling/ml';
import { describe, expect, test } from 'vitest';
import { sessionForFile } from '../../sql/writes/session.ts';
import { type Case, cases, type Stage, type Table } from './cases.ts';
import { type Outcome, plain, RECORDING } from './recording.ts';

const { spark, newPath } = sessionForFile('local[2]');

const lines = readFileSync(RECORDING, 'utf8').trim().split('\n');
const answers = new Map<string, unknown>(lines.map((line) => JSON.parse(line)));

const frameOf = ([schema, ...rows]: Table) => spark.createDataFrame(rows, schema);

function stageOf([name, params]: Stage): ml.PipelineStage {
  return Reflect.construct(Reflect.get(ml, name), [params]);
}

/** Saving and loading both pipelines, so that every case covers the stored forms too. */
async function fit({ stages, fit: table }: Case): Promise<ml.PipelineModel> {
  const [unfitted, fitted] = [newPath(), newPath()];
  await new ml.Pipeline({ stages: stages.map(stageOf) }).save(unfitted);
  const model = await (await ml.Pipeline.load(unfitted)).fit(frameOf(table));
  await model.save(fitted);
  return ml.PipelineModel.load(fitted);
}

async function outcomeOf(
  model: ml.PipelineModel,
  { stages, fit, on = fit, read = [] }: Case,
): Promise<Outcome> {
  const inputs = await frameOf(on).columns();
  const outputs = stages.map(([, params]) => params.outputCol);
  const result = model.transform(frameOf(on));
  const fields = (await result.schema()).fields.filter(
    ({ name, metadata }) =>
      !inputs.includes(name) || outputs.includes(name) || 'ml_attr' in metadata,
  );
  const last = model.stages.at(-1)!;
  return {
    columns: fields.map((it) => [it.name, it.dataType.simpleString(), it.metadata]),
    rows: (await result.collect()).map((row) => fields.map(({ name }) => plain(row[name]))),
    model: Object.fromEntries(read.map((name) => [name, plain(Reflect.get(last, name))])),
  };
}

async function scoreEach(model: ml.PipelineModel, { fit, on = fit }: Case) {
  const records = await frameOf(on).collect();
  return records.map((record) => model.transformOne(record)).filter((row) => row !== null);
}

/** Sums that are taken in another order differ in their last digits. */
function nearly(expected: unknown): unknown {
  if (typeof expected === 'number') {
    return expect.closeTo(expected, 12 - Math.log10(1 + Math.abs(expected)));
  }
  if (Array.isArray(expected)) return expected.map(nearly);
  if (typeof expected !== 'object' || expected === null) return expected;
  return Object.fromEntries(Object.entries(expected).map(([key, it]) => [key, nearly(it)]));
}

/** The sign of a principal component is arbitrary. Ours has its largest element positive. */
function withOurSigns(outcome: Outcome): Outcome {
  const pc = outcome.model.pc as number[][] | undefined;
  if (!pc) return outcome;
  const largestOf = (j: number) => pc.map((row) => row[j]!).sort((a, b) => b * b - a * a)[0]!;
  const flip = (values: number[]) => values.map((value, j) => value * Math.sign(largestOf(j)));
  return {
    ...outcome,
    rows: (outcome.rows as [{ dense: number[] }][]).map(([it]) => [{ dense: flip(it.dense) }]),
    model: { ...outcome.model, pc: pc.map(flip) },
  };
}

describe('equals Spark', () => {
  test.each(cases.filter((it) => !it.error && !it.refusal))('$name', async (example) => {
    const model = await fit(example);
    const outcome = await outcomeOf(model, example);
    expect(outcome).toEqual(nearly(withOurSigns(answers.get(example.name) as Outcome)));
    if (example.onlyFrames) return;
    const rows = await scoreEach(model, example);
    expect(rows.map((row) => outcome.columns.map(([name]) => plain(row[name])))).toEqual(
      outcome.rows,
    );
  });
});

describe('refuses', () => {
  test.each(cases.filter((it) => it.error ?? it.refusal))('$name', async (example) => {
    const { name, error, refusal, onlyFrames } = example;
    expect(answers.get(name)).toHaveProperty(error ? 'error' : 'rows');
    const model = fit(example);
    await expect(model.then((it) => outcomeOf(it, example))).rejects.toThrow(error ?? refusal);
    if (onlyFrames) return;
    await expect(model.then((it) => scoreEach(it, example))).rejects.toThrow(KindlingError);
  });
});

const stageNames = new Set(cases.flatMap(({ stages }) => stages.map(([name]) => name)));

test.each([...stageNames])("%s has Spark's parameters and defaults", (name) => {
  const stage = stageOf([name, {}]);
  const defaults = stage.params.map((key) => {
    const value = stage.getDefault(key) ?? null;
    return [key.name, value === `${stage.uid}__output` ? 'UID__output' : plain(value)];
  });
  expect(Object.fromEntries(defaults)).toEqual(answers.get(name));
});
