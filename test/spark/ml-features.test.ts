// Runs the cases in test/ml/feature on real Spark. `-- ml-features --update` records them anew.
import { StructType } from 'kindling/types';
import { expect, test } from 'vitest';
import { scratchFolders } from '../executor/formats/harness.ts';
import { cases, type Table } from '../ml/feature/cases.ts';
import { plain, RECORDING } from '../ml/feature/recording.ts';
import { askSpark } from './ask-spark.ts';

const { folder } = scratchFolders();

const tableOf = ([ddl, ...rows]: Table) => ({ schema: StructType.fromDDL(ddl).toJSON(), rows });

test(
  'Spark gives the recorded answers for the feature stages',
  { timeout: 1_800_000 },
  async () => {
    const question = cases.map(({ name, stages, fit, on = fit, read = [] }) =>
      plain({ name, stages, read, fit: tableOf(fit), on: tableOf(on) }),
    );
    const answers = await askSpark<unknown[]>('ml_features.py', folder(), question);
    const text = answers.map((answer) => `${JSON.stringify(answer)}\n`).join('');
    await expect(text).toMatchFileSnapshot(RECORDING);
  },
);
