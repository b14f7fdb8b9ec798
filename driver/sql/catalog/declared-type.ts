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

/** The length to which a `CHAR` column's values are padded. */
export function fixedLength(field: Pick<Field, 'type' | 'metadata'>): number | undefined {
  const length = /^char\((\d+)\)$/.exec(String(field.metadata?.[DECLARED_TYPE]))?.[1];
  return length === undefined ? undefined : Number(length);
}

/** The key, Spark's own, under which a column's metadata has the text of its `DEFAULT`. */
export const DEFAULT_TEXT = 'CURRENT_DEFAULT';

export function defaultText({ metadata }: Field): string | undefined {
  const text = metadata?.[DEFAULT_TEXT];
  return typeof text === 'string' ? text : undefined;
}
