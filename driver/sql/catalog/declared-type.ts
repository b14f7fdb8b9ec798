import { type Field, typeName } from '../../../common/sql/types.ts';

/** The key, Spark's own, under which a string column's metadata has `char(n)` or `varchar(n)`. */
export const DECLARED_TYPE = '__CHAR_VARCHAR_TYPE_STRING';

export function declaredType({ type, metadata }: Field): string {
  const declared = metadata?.[DECLARED_TYPE];
  return typeof declared === 'string' ? declared : typeName(type);
}

export function maxLength(field: Field): number | undefined {
  const length = /^(?:var)?char\((\d+)\)$/.exec(declaredType(field))?.[1];
  return length === undefined ? undefined : Number(length);
}

export function commentOf({ metadata }: Field): string | null {
  return typeof metadata?.comment === 'string' ? metadata.comment : null;
}
