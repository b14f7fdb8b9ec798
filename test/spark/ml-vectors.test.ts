// Exchanges vectors with real Spark through Parquet. `-- ml-vectors --update` records its answers anew.
import { copyFileSync, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { QUERIES, RECORDING, ROWS, SCHEMA, SPARKS_PARQUET } from '../ml/vector-queries.ts';
import { partsIn, sessionForFile } from '../sql/writes/session.ts';
import { askSpark } from './ask-spark.ts';

const { spark, newPath } = sessionForFile('local[1]');

test('Spark reads our vectors, and we read its', { timeout: 600_000 }, async () => {
  const [ours, theirs] = [newPath(), newPath()];
  await spark.createDataFrame(ROWS, SCHEMA).write.parquet(ours);
  const answers = await askSpark<unknown[]>('ml_vectors.py', dirname(ours), {
    ours,
    theirs,
    queries: QUERIES,
  });
  expect(await spark.read.parquet(theirs).collect()).toStrictEqual(ROWS);
  if (!existsSync(SPARKS_PARQUET)) copyFileSync(partsIn(theirs)[0]!, SPARKS_PARQUET);
  const text = answers.map((answer) => `${JSON.stringify(answer)}\n`).join('');
  await expect(text).toMatchFileSnapshot(RECORDING);
});
