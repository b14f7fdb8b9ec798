/** What the models that have a training summary share. */
import { KindlingError } from '../../../common/errors.ts';
import type { DataFrame, Dataset } from '../../index.ts';
import { Inputs, type Model, rowsOf } from '../stages/index.ts';
import { type Source, type TrainingSet, withTrainingSet } from './training-set.ts';

export function requireSummary<Summary>(model: Model, summary: Summary | undefined): Summary {
  if (summary) return summary;
  throw new KindlingError(
    `This ${model.constructor.name} has no training summary, which only fit() gives and save() does not keep.`,
  );
}

/** A copy that adds these output columns, even if they were turned off with an empty name. */
export function withOutputs<M extends Model>(model: M, ...params: string[]): M {
  const copy = model.copy();
  for (const name of params) if (copy.get(name) === '') copy.clear(name);
  return copy;
}

/** Reads rows for a model's `evaluate()`, with the checks that its training made. */
export async function withTestSet<R>(
  model: Model & { numFeatures: number },
  dataset: Dataset<unknown>,
  labels: Source['labels'],
  use: (data: TrainingSet, rows: DataFrame) => Promise<R>,
): Promise<R> {
  const rows = rowsOf(dataset, 'evaluate');
  const { name } = model.constructor;
  const inputs = new Inputs(name, await rows.schema());
  return withTrainingSet({ stage: model, rows, inputs, labels }, (data) => {
    if (data.numFeatures === model.numFeatures) return use(data, rows);
    throw new KindlingError(
      `${name} needs vectors of size ${model.numFeatures}, but these have size ${data.numFeatures}.`,
    );
  });
}
