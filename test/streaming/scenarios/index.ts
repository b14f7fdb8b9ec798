import { type Run, runsOf } from '../support/scenario.ts';
import { aggregates } from './aggregates.ts';
import { deduplication } from './deduplication.ts';
import { groupState } from './group-state.ts';
import { restrictions } from './restrictions.ts';
import { sessions } from './sessions.ts';
import { staticJoins } from './static-joins.ts';
import { streamJoins } from './stream-joins.ts';
import { watermarks } from './watermarks.ts';
import { windows } from './windows.ts';

const SCENARIOS = {
  aggregates,
  windows,
  sessions,
  watermarks,
  deduplication,
  'static-joins': staticJoins,
  'stream-joins': streamJoins,
  'group-state': groupState,
  restrictions,
};

/** Spark's answers to a topic are in the `.txt` file of the same name. */
export const TOPICS: { topic: string; runs: Run[] }[] = Object.entries(SCENARIOS).map(
  ([topic, scenarios]) => ({ topic, runs: scenarios.flatMap(runsOf) }),
);
