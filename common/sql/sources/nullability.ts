import { arrayOf, type Field, mapOf, type SqlType, structOf } from '../types.ts';

/** Nothing holds a file to its schema, so whatever is read from one may be null. */
export function asNullable(type: SqlType): SqlType {
  switch (type.kind) {
    case 'array':
      return arrayOf(asNullable(type.element));
    case 'map':
      return mapOf(asNullable(type.key), asNullable(type.value));
    case 'struct':
      return type.udt ? type : structOf(nullableFields(type.fields));
    default:
      return type;
  }
}

export function nullableFields(fields: Field[]): Field[] {
  return fields.map((field) => ({ ...field, type: asNullable(field.type), nullable: true }));
}
