import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { SessionState } from '../../../driver/sql/session/session-state.ts';
import type { Answer } from '../support/answers.ts';
import { askKindling } from '../support/ask-kindling.ts';
import { differenceOf } from '../support/compare.ts';
import { startEngine } from '../support/start-engine.ts';
import { prepareCases, SOURCES_FOLDER } from './cases.ts';

const folder = mkdtempSync(join(tmpdir(), 'kindling-test-'));
const cases = await prepareCases(folder);
const lines = readFileSync(join(SOURCES_FOLDER, 'answers.jsonl'), 'utf8').trim().split('\n');
const recorded = new Map<string, Answer>(
  lines.map((line) => JSON.parse(line)).map((answer) => [answer.id, answer]),
);
const { engine, stop } = startEngine('local[2]');

afterAll(async () => {
  await stop();
  rmSync(folder, { recursive: true });
});

test.each(cases.map(([view, query]) => [query.id, view, query] as const))(
  '%s',
  async (id, view, query) => {
    const session = new SessionState(engine);
    for (const [key, value] of Object.entries(view.settings)) session.conf.set(key, value);
    const made = await askKindling(session, { ...view, settings: {} }, 'one fragment');
    for (const mode of ['one fragment', 'exchanges'] as const) {
      const got =
        'error' in made ? made : await askKindling(session, { ...query, settings: {} }, mode);
      const difference = differenceOf(recorded.get(id)!, got, query);
      if (query.knownDifference) expect(difference && !('error' in got)).toBe(true);
      else expect(difference).toBeUndefined();
    }
  },
);
