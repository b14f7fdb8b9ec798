import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Case, CASES_FOLDER } from './case-file.ts';

export type Column = [name: string, type: string, nullable: boolean];
/** Each cell as `show()` prints it, but for a null. */
export type TextRow = (string | null)[];

export interface Result {
  columns: Column[];
  rows: TextRow[];
}

export interface Failure {
  /** The error class, if it has one. */
  error: string | null;
  message?: string;
}

export type Answer = Result | Failure;

export function answersPath(topic: string): string {
  return join(CASES_FOLDER, `${topic}.jsonl`);
}

/** Spark's recorded answers, by the id of their case. */
export function readAnswers(topic: string): Map<string, Answer> {
  const path = answersPath(topic);
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];
  const records = lines.map((line) => JSON.parse(line) as Answer & { id: string });
  return new Map(records.map((record) => [record.id, record]));
}

const SQL_HINT_LENGTH = 60;

/** The text of an answer file. It leaves out what changes from one recording to the next. */
export function formatAnswers(cases: Case[], answers: Answer[]): string {
  const lines = cases.map(({ id, sql, ordered }, i) => {
    const answer = answers[i]!;
    const stable =
      'error' in answer
        ? { error: answer.error }
        : { columns: answer.columns, rows: ordered ? answer.rows : sortRows(answer.rows) };
    const hint = [...sql.replace(/\s+/g, ' ')].slice(0, SQL_HINT_LENGTH).join('');
    return `${JSON.stringify({ id, sql: hint, ...stable })}\n`;
  });
  return lines.join('');
}

export function sortRows(rows: TextRow[]): TextRow[] {
  const keyed = rows.map((row) => ({ row, key: JSON.stringify(row) }));
  keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  return keyed.map(({ row }) => row);
}
