import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Dataset, type SparkSession, Window } from 'kindling';
import * as F from 'kindling/functions';
import { displayText } from '../../../../common/sql/casts/index.ts';
import { typeName } from '../../../../common/sql/types.ts';
import { type Answer, sortRows } from '../../support/answers.ts';
import { MODES, type Mode } from '../../support/ask-kindling.ts';
import { differenceOf } from '../../support/compare.ts';
import { type Program, SETTINGS } from './program.ts';

export type Outcome = Answer | { value: unknown };

export const RECORDING = join(import.meta.dirname, '../spark-answers.jsonl');

export function readRecording(): Map<string, Outcome> {
  const lines = readFileSync(RECORDING, 'utf8').trim().split('\n');
  return new Map(lines.map((line) => JSON.parse(line)).map((it) => [it.name, it]));
}

/** It leaves out what changes from one recording to the next. */
export function formatRecording(
  programs: (Program & { name: string })[],
  outcomes: Outcome[],
): string {
  const lines = programs.map(({ name, ordered }, i) => {
    const outcome = outcomes[i]!;
    if ('error' in outcome) return { name, error: outcome.error };
    return {
      name,
      ...outcome,
      ...('rows' in outcome && !ordered && { rows: sortRows(outcome.rows) }),
    };
  });
  return lines.map((line) => `${JSON.stringify(line)}\n`).join('');
}

/** Runs it in a session of its own, with its scratch folder within `folder`. */
export async function runProgram(
  parent: SparkSession,
  { run }: Program,
  mode: Mode,
  { data, folder }: { data: string; folder: string },
): Promise<Outcome> {
  const spark = parent.newSession();
  for (const [key, value] of Object.entries({ ...SETTINGS, ...MODES[mode] }))
    spark.conf.set(key, value);
  try {
    const value = await run({
      spark,
      F,
      Window,
      data,
      scratch: mkdtempSync(join(folder, 'scratch-')),
    });
    if (!(value instanceof Dataset)) return { value };
    const query = value.frame.query('collect');
    const fields = await query.schema();
    const texts = fields.map(({ type }) => displayText(type, query.env));
    return {
      columns: fields.map(({ name, type, nullable }) => [name, typeName(type), nullable]),
      rows: (await query.values()).map((row) =>
        row.map((it, i) => (it === null ? null : texts[i]!(it))),
      ),
    };
  } catch (error) {
    const [, errorClass = null] = /\[([A-Z_][A-Z_\d.]{4,})\] /.exec(error.message) ?? [];
    return { error: errorClass, message: errorClass ? error.message : error.stack };
  }
}

function asAnswer(outcome: Outcome): Answer {
  if (!('value' in outcome)) return outcome;
  const texts = [outcome.value]
    .flat()
    .map((it) => (typeof it === 'string' ? it : JSON.stringify(it)));
  return { columns: [], rows: texts.flatMap((text) => text.split('\n').map((line) => [line])) };
}

/** Sums of doubles depend on the order of the rows, so their last digits may differ. */
export function differenceFromSpark(spark: Outcome, ours: Outcome, { ordered = false }: Program) {
  return differenceOf(asAnswer(spark), asAnswer(ours), {
    ordered: ordered || 'value' in spark,
    tolerance: 1e-9,
  });
}
