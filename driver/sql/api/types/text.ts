/** Schemas as DDL, and as the tree that `printSchema` prints. */
import { type Field, quoteIfNeeded, type SqlType, typeSql } from '../../../../common/sql/types.ts';
import { jsonName } from '../../../../common/sql/sources/schema-json.ts';

const ESCAPES: Record<string, string> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\f': '\\f',
  '\b': '\\b',
  '\v': '\\v',
  '\u0007': '\\a',
};

/** Spells out the characters that would break a line or a table. */
export function escapeControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => ESCAPES[character] ?? character);
}

export function fieldDdl({ name, type, nullable, metadata }: Field): string {
  const parts = [quoteIfNeeded(name), typeSql(type)];
  if (!nullable) parts.push('NOT NULL');
  const comment = metadata?.comment;
  if (typeof comment === 'string') parts.push(`COMMENT '${comment.replace(/['\\]/g, '\\$&')}'`);
  return parts.join(' ');
}

export function treeText(fields: Field[], depth: number): string {
  return ['root', ...branches({ kind: 'struct', fields }, ' |', depth), ''].join('\n');
}

function branches(parent: SqlType, indent: string, depth: number): string[] {
  if (depth <= 0) return [];
  return membersOf(parent).flatMap(([name, type, remark]) => [
    `${indent}-- ${name}: ${jsonName(type)}${remark ? ` (${remark})` : ''}`,
    ...branches(type, `${indent}    |`, depth - 1),
  ]);
}

function membersOf(type: SqlType): [name: string, type: SqlType, remark?: string][] {
  switch (type.kind) {
    case 'array':
      return [['element', type.element, `containsNull = ${type.containsNull}`]];
    case 'map':
      return [
        ['key', type.key],
        ['value', type.value, `valueContainsNull = ${type.valueContainsNull}`],
      ];
    case 'struct':
      if (type.udt) return [];
      return type.fields.map((it) => [
        escapeControls(it.name),
        it.type,
        `nullable = ${it.nullable}`,
      ]);
    default:
      return [];
  }
}
