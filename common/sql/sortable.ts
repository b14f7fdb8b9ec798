import { duckField, duckStruct } from './duck.ts';
import type { SqlType } from './types.ts';

/**
 * SQL for a value that DuckDB orders as Spark orders the given one. Within arrays and structs Spark
 * puts null first and DuckDB last, so each part gets a flag before it.
 */
export function sortable(sql: string, type: SqlType, depth = 0): string {
  const flagged = (part: string, partType: SqlType) =>
    duckStruct([`${part} IS NOT NULL`, sortable(part, partType, depth + 1)]);
  const variable = `part${depth}`;
  if (type.kind === 'array') {
    return `list_transform(${sql}, lambda ${variable}: ${flagged(variable, type.element)})`;
  }
  if (type.kind !== 'struct') return sql;
  const fields = type.fields.map((field, i) => flagged(duckField(variable, i), field.type));
  return `list_transform([${sql}], lambda ${variable}: CASE WHEN ${variable} IS NOT NULL THEN ${duckStruct(fields)} END)[1]`;
}
