// Runs the programs in test/sql/api on real Spark. `-- dataframe-answers --update` records them anew.
// KINDLING_TUTORIAL_DATA names the `data` folder of "Spark: The Definitive Guide", to compare on that too.
import { mkdtempSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { allPrograms, tutorialPrograms } from '../sql/api/programs/index.ts';
import { type Program, SETTINGS } from '../sql/api/support/program.ts';
import {
  differenceFromSpark,
  formatRecording,
  type Outcome,
  RECORDING,
  runProgram,
} from '../sql/api/support/run-program.ts';
import { writeSampleData } from '../sql/api/support/sample-data.ts';
import { sessionForFile } from '../sql/api/support/session.ts';
import { toPython } from '../sql/api/support/to-python.ts';
import { askSpark } from './ask-spark.ts';

const { spark, folder } = sessionForFile('local-cluster[2,1,1024]');

async function outcomesOnSpark(programs: Program[], data: string): Promise<Outcome[]> {
  const scratch = () => mkdtempSync(join(folder, 'spark-'));
  const scripts = await Promise.all(
    programs.map(({ run, twin = run }) => toPython(twin, { data, scratch: scratch() })),
  );
  return askSpark('dataframe_answers.py', scratch(), { scripts, settings: SETTINGS });
}

test(
  'Spark gives the recorded answers to the DataFrame programs',
  { timeout: 1_800_000 },
  async () => {
    const data = join(folder, 'data');
    await writeSampleData(data);
    const text = formatRecording(allPrograms, await outcomesOnSpark(allPrograms, data));
    await expect(text).toMatchFileSnapshot(RECORDING);
  },
);

const tutorialData = process.env.KINDLING_TUTORIAL_DATA;

describe.runIf(tutorialData)('on the data of the tutorials', () => {
  const data = resolve(tutorialData ?? '');
  let outcomes: Outcome[];
  beforeAll(async () => {
    outcomes = await outcomesOnSpark(tutorialPrograms, data);
  });

  describe.each(['one fragment', 'exchanges'] as const)('with %s', (mode) => {
    test.each(tutorialPrograms.filter(({ differs }) => !differs))('$name', async (program) => {
      const ours = await runProgram(spark, program, mode, { data, folder });
      expect(
        differenceFromSpark(outcomes[tutorialPrograms.indexOf(program)]!, ours, program),
      ).toBeUndefined();
    });
  });
});
