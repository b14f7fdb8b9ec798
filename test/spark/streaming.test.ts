// Plays test/streaming/scenarios on real Spark. `-- streaming --update` records them anew.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { TOPICS } from '../streaming/scenarios/index.ts';
import { type Outcome, recordingPath, transcriptOf } from '../streaming/support/transcript.ts';
import { playOnSpark } from './streaming-recorder.ts';

const allRuns = TOPICS.flatMap(({ runs }) => runs);
let outcomes: Outcome[];

beforeAll(async () => {
  const scratch = await mkdtemp(join(tmpdir(), 'kindling-oracle-'));
  outcomes = await playOnSpark(allRuns, scratch);
  return () => rm(scratch, { recursive: true });
});

test.each(TOPICS)('Spark gives the recorded batches of $topic', async ({ topic, runs }) => {
  const transcripts = runs.map((run) => transcriptOf(run, outcomes[allRuns.indexOf(run)]!));
  await expect(transcripts.join('\n')).toMatchFileSnapshot(recordingPath(topic));
});
