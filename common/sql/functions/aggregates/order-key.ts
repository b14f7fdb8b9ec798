import { duckField } from '../../duck.ts';
import type { SqlType } from '../../types.ts';
import { transformed } from '../collections/list-sql.ts';
import type { Renderer } from '../definition.ts';

function holdsNulls(type: SqlType): boolean {
  if (type.kind === 'array') return type.containsNull || holdsNulls(type.element);
  if (type.kind !== 'struct') return false;
  return type.fields.some((field) => field.nullable || holdsNulls(field.type));
}

/**
 * SQL that DuckDB orders as Spark orders the value. Within arrays and structs Spark puts nulls
 * first and DuckDB last, so each member follows a flag that tells whether it is there.
 */
export function orderKey(sql: string, type: SqlType, render: Renderer): string {
  if (!holdsNulls(type)) return sql;
  const flagged = (member: string, memberType: SqlType) =>
    `${member} IS NOT NULL, ${orderKey(member, memberType, render)}`;
  if (type.kind === 'array') {
    return transformed(render, sql, (element) => `row(${flagged(element, type.element)})`);
  }
  const fields = type.kind === 'struct' ? type.fields : [];
  const members = fields.map((field, i) => flagged(duckField(sql, i), field.type));
  return `CASE WHEN ${sql} IS NOT NULL THEN row(${members.join(', ')}) END`;
}
