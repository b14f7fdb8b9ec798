import { displayText } from '../../../common/sql/casts/index.ts';
import { typeName } from '../../../common/sql/types.ts';
import { Query } from '../../../driver/sql/execution/query.ts';
import type { SessionState } from '../../../driver/sql/session/session-state.ts';
import type { Answer, Result } from './answers.ts';
import type { Statement } from './case-file.ts';

/** The ways to run a query, which must all give one answer. */
export const MODES = {
  'one fragment': {},
  exchanges: {
    'spark.kindling.sql.singleTaskBytes': '0',
    'spark.sql.autoBroadcastJoinThreshold': '0',
  },
  broadcasts: { 'spark.kindling.sql.singleTaskBytes': '0' },
} satisfies Record<string, Statement['settings']>;

export type Mode = keyof typeof MODES;

/** A query has taken its settings by the time that this returns, so several may run at once. */
export async function askKindling(
  session: SessionState,
  { sql, settings }: Statement,
  mode: Mode,
): Promise<Answer> {
  try {
    return await resultOf(start(session, sql, { ...MODES[mode], ...settings }));
  } catch (error) {
    const [, errorClass = null] = /\[([A-Z_][A-Z_\d.]{4,})\] /.exec(error.message) ?? [];
    return { error: errorClass, message: errorClass ? error.message : error.stack };
  }
}

function start(session: SessionState, sql: string, settings: Statement['settings']): Query {
  try {
    for (const [key, value] of Object.entries(settings)) session.conf.set(key, value);
    return new Query(session, session.sql(sql));
  } finally {
    for (const key of Object.keys(settings)) session.conf.unset(key);
  }
}

async function resultOf(query: Query): Promise<Result> {
  const fields = await query.schema();
  const rows = await query.values();
  const display = fields.map(({ type }) => displayText(type, query.env));
  return {
    columns: fields.map(({ name, type, nullable }) => [name, typeName(type), nullable]),
    rows: rows.map((row) => row.map((value, i) => (value === null ? null : display[i]!(value)))),
  };
}
