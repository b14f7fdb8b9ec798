// Fits the cases in test/ml/models on real Spark. `-- ml-models --update` records them anew.
import { expect, test } from 'vitest';
import { scratchFolders } from '../executor/formats/harness.ts';
import {
  type Answer,
  CLUSTERING_CASES,
  EXACT_CASES,
  PREDICTED_ROWS,
  RECORDING,
} from '../ml/models/cases.ts';
import { DATASETS } from '../ml/models/datasets.ts';
import { askSpark } from './ask-spark.ts';

const { folder } = scratchFolders();

test('Spark fits the recorded models', { timeout: 1_800_000 }, async () => {
  const cases = [...EXACT_CASES, ...CLUSTERING_CASES];
  const datasets = Object.fromEntries(
    Object.entries(DATASETS).map(([name, make]) => [name, make()]),
  );
  const question = { cases, datasets, predictedRows: PREDICTED_ROWS };
  const answers = await askSpark<Answer[]>('ml_models.py', folder(), question);
  const lines = cases.map(({ name }, i) => `${JSON.stringify([name, answers[i]])}\n`);
  await expect(lines.join('')).toMatchFileSnapshot(RECORDING);
});
