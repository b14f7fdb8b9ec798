import { beforeAll, describe, expect, test } from 'vitest';
import { SessionState } from '../../driver/sql/session/session-state.ts';
import { allTopics, readCases } from './support/case-file.ts';
import { checkTopic, describeMismatch } from './support/check-topic.ts';
import { startEngine } from './support/start-engine.ts';

describe.each([
  { mode: 'one fragment', master: 'local[2]' },
  { mode: 'exchanges', master: 'local-cluster[2,1,1024]' },
] as const)("Spark's recorded answers, with $mode", ({ mode, master }) => {
  let cluster: ReturnType<typeof startEngine>;
  beforeAll(() => {
    cluster = startEngine(master);
    return cluster.stop;
  });

  test.each(allTopics())('%s', async (topic) => {
    const session = new SessionState(cluster.engine);
    const mismatches = await checkTopic(session, topic, readCases(topic), mode);
    expect(mismatches.map(describeMismatch).join('\n')).toBe('');
  });
});
