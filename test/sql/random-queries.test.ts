import { afterAll, expect, test } from 'vitest';
import { SessionState } from '../../driver/sql/session/session-state.ts';
import { runsOf } from '../support/thoroughness.ts';
import { askKindling, type Mode } from './support/ask-kindling.ts';
import { differenceOf } from './support/compare.ts';
import { QueryMaker, type RandomQuery } from './support/random-queries.ts';
import { startEngine } from './support/start-engine.ts';

const QUERIES_PER_SEED = 20;

const { engine, stop } = startEngine('local-cluster[2,1,1024]');
afterAll(stop);

async function disagreement(session: SessionState, { sql, ordered }: RandomQuery) {
  const settings = { 'spark.sql.shuffle.partitions': '3' };
  const modes: Mode[] = ['one fragment', 'exchanges', 'broadcasts'];
  const answers = await Promise.all(
    modes.map((mode) => askKindling(session, { sql, settings }, mode)),
  );
  for (const [i, answer] of answers.entries()) {
    const difference =
      'error' in answer
        ? answer.message
        : differenceOf(answers[0]!, answer, { ordered, tolerance: 0 });
    if (difference) return `${sql}\nwith ${modes[i]}:\n${difference}`;
  }
  return undefined;
}

test.each(runsOf({ quick: 3, full: 100 }))(
  'random queries give one answer however they are distributed (seed %i)',
  async (seed) => {
    const maker = new QueryMaker(seed);
    const session = new SessionState(engine);
    for (const command of maker.tables()) session.sql(command);

    for (let i = 0; i < QUERIES_PER_SEED; i++) {
      const parts = maker.queryAndParts();
      const whole = await disagreement(session, parts.at(-1)!);
      // A failing part makes a shorter report than the whole.
      for (const part of whole ? parts : []) {
        expect(await disagreement(session, part)).toBeUndefined();
      }
      expect(whole).toBeUndefined();
    }
  },
);
