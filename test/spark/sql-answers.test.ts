// Runs the cases in test/sql/cases on real Spark. `-- sql-answers --update` records them anew.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { type Answer, answersPath, formatAnswers } from '../sql/support/answers.ts';
import { allTopics, readCases } from '../sql/support/case-file.ts';
import { askSpark } from './ask-spark.ts';

const topics = allTopics();
let answers: Answer[][];

beforeAll(async () => {
  const scratch = await mkdtemp(join(tmpdir(), 'kindling-oracle-'));
  const question = topics.map((topic) =>
    readCases(topic).map(({ sql, settings }) => ({ sql, settings })),
  );
  answers = await askSpark('sql_answers.py', scratch, question);
  return () => rm(scratch, { recursive: true });
});

test.each(topics)('Spark gives the recorded answers to %s', async (topic) => {
  const text = formatAnswers(readCases(topic), answers[topics.indexOf(topic)]!);
  await expect(text).toMatchFileSnapshot(answersPath(topic));
});
