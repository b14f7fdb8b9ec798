/** Types in Spark's JSON form. */
import { preview } from '../../arguments.ts';
import { SqlError } from '../errors.ts';
import { parseType } from '../syntax/index.ts';
import {
  arrayOf,
  type Field,
  isVector,
  mapOf,
  type SqlType,
  structOf,
  typeName,
  VECTOR,
} from '../types.ts';

const OWN_NAMES: Partial<Record<SqlType['kind'], string>> = {
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
  array: 'array',
  map: 'map',
  struct: 'struct',
};

const VECTOR_CLASS = 'org.apache.spark.ml.linalg.VectorUDT';

const VECTOR_JSON = {
  type: 'udt',
  class: VECTOR_CLASS,
  pyClass: 'pyspark.ml.linalg.VectorUDT',
  sqlType: typeToJson(structOf(VECTOR.fields)),
};

export function jsonName(type: SqlType): string {
  if (isVector(type)) return typeName(type);
  return OWN_NAMES[type.kind] ?? typeName(type);
}

export function typeToJson(type: SqlType): string | object {
  switch (type.kind) {
    case 'array':
      return {
        type: 'array',
        elementType: typeToJson(type.element),
        containsNull: type.containsNull,
      };
    case 'map':
      return {
        type: 'map',
        keyType: typeToJson(type.key),
        valueType: typeToJson(type.value),
        valueContainsNull: type.valueContainsNull,
      };
    case 'struct':
      return type.udt ? VECTOR_JSON : { type: 'struct', fields: type.fields.map(fieldToJson) };
    default:
      return jsonName(type);
  }
}

function fieldToJson({ name, type, nullable, metadata = {} }: Field): object {
  return { name, type: typeToJson(type), nullable, metadata };
}

export function typeFromJson(json: string | object): SqlType {
  const isText = typeof json === 'string' && /^\s*["{]/.test(json);
  return readType(isText ? parseJson(json) : json);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw invalid(text);
  }
}

function readType(json: unknown): SqlType {
  if (typeof json === 'string') return parseType(json);
  const node = Object(json) as Record<string, unknown>;
  // Any other user-defined type, such as a matrix, is read as what stores it.
  if (node.type === 'udt') return node.class === VECTOR_CLASS ? VECTOR : readType(node.sqlType);
  if (node.type === 'array')
    return arrayOf(readType(node.elementType), node.containsNull !== false);
  if (node.type === 'map') {
    const [key, value] = [readType(node.keyType), readType(node.valueType)];
    return mapOf(key, value, node.valueContainsNull !== false);
  }
  if (node.type !== 'struct' || !Array.isArray(node.fields)) throw invalid(json);
  return structOf(node.fields.map(readField));
}

function readField(json: unknown): Field {
  const { name, type, nullable, metadata } = Object(json) as Record<string, unknown>;
  if (typeof name !== 'string') throw invalid(json);
  const field = { name, type: readType(type), nullable: nullable !== false };
  return Object.keys(Object(metadata)).length > 0
    ? { ...field, metadata: Object(metadata) }
    : field;
}

function invalid(json: unknown): SqlError {
  return new SqlError('INVALID_JSON_DATA_TYPE', `${preview(json)} is not the JSON of a type.`);
}
