/** The rows that commands give. */
import { parseSchema } from '../../../common/sql/syntax/index.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import type { Relation } from '../plan/relation.ts';

export const NO_RESULT: Relation = { kind: 'local', fields: [], rows: [] };

export function resultOf(columns: string, rows: ValueRow[]): Relation {
  return { kind: 'local', fields: parseSchema(columns), rows };
}

/** Rows of strings that are never null. */
export function textResult(names: string[], rows: string[][]): Relation {
  return resultOf(names.map((name) => `${name} STRING NOT NULL`).join(', '), rows);
}

/** In the patterns of `SHOW`, `*` is any text, `.` any character, and `|` parts alternatives. */
export function matcher(pattern = '*'): (name: string) => boolean {
  const alternatives = pattern
    .trim()
    .replace(/[\\^$+?()[\]{}]/g, '\\$&')
    .replace(/\*+/g, '.*');
  const expression = new RegExp(`^(?:${alternatives})$`, 'is');
  return (name) => expression.test(name);
}
