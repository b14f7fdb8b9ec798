// Reads the files of test/sql/sources/cases.ts with real Spark. `-- source-answers --update` records anew.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { prepareCases, SOURCES_FOLDER } from '../sql/sources/cases.ts';
import { type Answer, formatAnswers } from '../sql/support/answers.ts';
import { askSpark } from './ask-spark.ts';

test('Spark reads the sample files as recorded', async () => {
  const scratch = await mkdtemp(join(tmpdir(), 'kindling-oracle-'));
  onTestFinished(() => rm(scratch, { recursive: true }));
  const cases = await prepareCases(join(scratch, 'files'));
  const question = cases.map((pair) => pair.map(({ sql, settings }) => ({ sql, settings })));
  const answers = await askSpark<[Answer, Answer][]>('sql_answers.py', scratch, question);
  const text = formatAnswers(
    cases.map(([, query]) => query),
    answers.map(([view, query]) => ('error' in view ? view : query)),
  );
  await expect(text).toMatchFileSnapshot(join(SOURCES_FOLDER, 'answers.jsonl'));
});
