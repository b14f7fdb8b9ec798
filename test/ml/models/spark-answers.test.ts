import { readFileSync } from 'node:fs';
import { type DataFrame, Dataset } from 'kindling';
import * as ml from 'kindling/ml';
import { expect, test } from 'vitest';
import { sessionForFile } from '../../sql/writes/session.ts';
import {
  type Answer,
  type Case,
  CLUSTERING_CASES,
  EXACT_CASES,
  PREDICTED_ROWS,
  RECORDING,
} from './cases.ts';
import { DATASETS, frameOf, type Sample, vectorOf } from './datasets.ts';

const { spark } = sessionForFile('local[2]');

const lines = readFileSync(RECORDING, 'utf8').trim().split('\n');
const answers = new Map<string, Answer>(lines.map((line) => JSON.parse(line)));

const { KMeans, LinearRegression, LogisticRegression, NaiveBayes } = ml;
const ESTIMATORS = { KMeans, LinearRegression, LogisticRegression, NaiveBayes };

const OUTPUTS = ['rawPrediction', 'probability', 'prediction'];

/** Nested arrays, as the recording has them. */
async function plain(value: unknown): Promise<unknown> {
  if (value instanceof Dataset) {
    const rows = await (value as DataFrame).collect();
    return [await value.columns(), ...rows.map((row) => Object.values(row))];
  }
  if (value instanceof ml.Vector || value instanceof ml.DenseMatrix) return value.toJSON();
  return Array.isArray(value) ? Promise.all(value.map(plain)) : value;
}

async function read(model: ml.Model, path: string, { heldOut }: Case): Promise<unknown> {
  let value: unknown = model;
  for (const name of path.split('.')) {
    const member = Reflect.get(value as object, name);
    const args = name === 'evaluate' ? [frameOf(spark, DATASETS[heldOut!]())] : [];
    value = typeof member === 'function' ? await member.apply(value, args) : member;
  }
  return plain(value);
}

function outputsOf(model: ml.Model, samples: Sample[]): Promise<unknown> {
  const rows = samples.map((sample) => model.transformOne({ features: vectorOf(sample) })!);
  const names = OUTPUTS.filter((name) => name in rows[0]!);
  return plain([names, ...rows.map((row) => names.map((name) => row[name]))]);
}

/** Spark's value wherever ours is near enough to it, so that a diff shows only the others. */
function snapped(ours: unknown, theirs: unknown, tolerance: number): unknown {
  if (Array.isArray(ours) && Array.isArray(theirs)) {
    return ours.map((item, i) => snapped(item, theirs[i], tolerance));
  }
  if (typeof ours !== 'number') return ours;
  return String(ours) === theirs || Math.abs(ours - Number(theirs)) <= tolerance ? theirs : ours;
}

function fit({ estimator, params, data }: Case): Promise<ml.Model> {
  return new ESTIMATORS[estimator](params).fit(frameOf(spark, DATASETS[data]()));
}

test.each(EXACT_CASES)('$name', async (it) => {
  const model = await fit(it);
  const ours: Answer = {
    outputs: await outputsOf(model, DATASETS[it.data]().slice(0, PREDICTED_ROWS)),
  };
  for (const path of it.reads) ours[path] = await read(model, path, it);
  const theirs = answers.get(it.name)!;
  // The recording has twelve digits.
  const tolerance = it.estimator === 'NaiveBayes' ? 1e-9 : 1e-4;
  for (const path in ours) ours[path] = snapped(ours[path], theirs[path], tolerance);
  expect(ours).toEqual(theirs);
});

function costOf(centres: number[][], samples: Sample[], { params }: Case): number {
  const distance = (a: ml.Vector, b: ml.Vector) =>
    params.distanceMeasure === 'cosine'
      ? 1 - a.dot(b) / ml.Vectors.norm(a, 2) / ml.Vectors.norm(b, 2)
      : ml.Vectors.sqdist(a, b);
  const vectors = centres.map((centre) => ml.Vectors.dense(centre));
  return samples.reduce((sum, { features, weight }) => {
    const row = ml.Vectors.dense(features);
    const least = Math.min(...vectors.map((centre) => distance(row, centre)));
    return sum + (params.weightCol ? weight : 1) * least;
  }, 0);
}

test.each(CLUSTERING_CASES)('$name', async (it) => {
  const model = (await fit(it)) as ml.KMeansModel;
  const ours = model.clusterCenters().map((centre) => centre.toJSON());
  const theirs = answers.get(it.name)!.clusterCenters as number[][];
  const [training, heldOut] = [DATASETS[it.data](), DATASETS[it.heldOut!]()];
  expect(ours).toHaveLength(theirs.length);
  expect(costOf(ours, heldOut, it) / costOf(theirs, heldOut, it)).toBeLessThan(1.02);

  // The two mean the same by a cost. Spark's is that of the centres before their last move.
  const sparkCost = answers.get(it.name)!['summary.trainingCost'] as number;
  expect(costOf(theirs, training, it) / sparkCost).toBeCloseTo(1, 2);
  expect(costOf(ours, training, it) / model.summary.trainingCost).toBeCloseTo(1, 9);
});
