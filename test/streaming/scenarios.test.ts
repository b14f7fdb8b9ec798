import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sessionForFile } from '../sql/api/support/session.ts';
import { MODES } from '../sql/support/ask-kindling.ts';
import { TOPICS } from './scenarios/index.ts';
import { play } from './support/play.ts';
import { essenceOf, readRecording, transcriptOf } from './support/transcript.ts';

const { spark, folder } = sessionForFile();

describe.each([
  { layout: 'one partition', settings: { 'spark.sql.shuffle.partitions': '1' } },
  { layout: 'exchanges', settings: { 'spark.sql.shuffle.partitions': '3', ...MODES.exchanges } },
])("Spark's recorded batches, with $layout", ({ settings }) => {
  describe.each(TOPICS)('$topic', ({ topic, runs }) => {
    const recording = readRecording(topic);

    test.each(runs.map((run) => [run.title, run] as const))('%s', async (title, run) => {
      const recorded = recording.get(title);
      if (!recorded) throw new Error('Not recorded. Run npm run test:spark -- streaming --update.');

      const checkpoint = await mkdtemp(join(folder, 'checkpoint-'));
      const laidOut = { ...run, settings: { ...settings, ...run.settings } };
      const outcome = await play(spark.newSession(), laidOut, checkpoint);

      const got = essenceOf(transcriptOf(run, outcome), recorded);
      const want = essenceOf(recorded, recorded);
      if (run.knownDifference) expect(got, 'The known difference is gone').not.toBe(want);
      else expect(got, outcome.failure?.message).toBe(want);
    });
  });
});
