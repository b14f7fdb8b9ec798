// Runs the cases in test/ml/trees on real Spark. `-- ml-trees --update` records them anew.
import { StructType } from 'kindling/types';
import { expect, test } from 'vitest';
import { scratchFolders } from '../executor/formats/harness.ts';
import { CASES, RECORDING } from '../ml/trees/cases.ts';
import { type Table, TABLES } from '../ml/trees/data.ts';
import { askSpark } from './ask-spark.ts';

const { folder } = scratchFolders();

test('Spark gives the recorded trees, factors and metrics', { timeout: 1_800_000 }, async () => {
  const tables = Object.entries(TABLES).map(([name, make]) => {
    const { schema, rows, metadata }: Table = make();
    return { name, schema: StructType.fromDDL(schema).toJSON(), rows, metadata };
  });
  const answers = await askSpark<Record<string, unknown[]>>('ml_trees.py', folder(), {
    ...CASES,
    tables,
  });
  const lines = Object.entries(answers).flatMap(([name, list]) =>
    list.map(
      (answer) => `${JSON.stringify([name, answer])}
`,
    ),
  );
  await expect(lines.join('')).toMatchFileSnapshot(RECORDING);
});
