/** How names and text are written in a database's SQL. None reaches it by another way. */
import { AnalysisException } from '../errors.ts';
import type { Dialect, Source } from './tasks.ts';

export function sqlName(name: string): string {
  if (name === '' || name.includes('\0')) {
    const detail = `A database cannot name a column ${JSON.stringify(name)}. Rename it.`;
    throw new AnalysisException('INVALID_COLUMN_NAME_AS_PATH', detail);
  }
  return `"${name.replaceAll('"', '""')}"`;
}

export function sqlNames(columns: { name: string }[]): string {
  return columns.map(({ name }) => sqlName(name)).join(', ');
}

/** The text must hold no NUL. What a backslash means in PostgreSQL depends on a setting, but for `E`. */
export function sqlString(text: string, dialect: Dialect): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  const hasEscapes = dialect === 'postgresql' && text.includes('\\');
  return hasEscapes ? `E${quoted.replaceAll('\\', '\\\\')}` : quoted;
}

/** The user's own SQL may end in a comment, so a line break follows each piece of it. */
export function selectFrom({ prefix, from }: Source, list: string, conditions: string[] = []) {
  const where = conditions.map((condition) => `(${condition}\n)`).join(' AND ');
  return `${prefix}\nSELECT ${list} FROM ${from}\n${where && `WHERE ${where}`}`;
}
