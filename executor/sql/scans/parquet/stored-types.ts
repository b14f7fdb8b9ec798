/** A Parquet schema as the types that Spark sees in it. */
import { unsupported } from '../../../../common/sql/errors.ts';
import * as types from '../../../../common/sql/types.ts';
import { CONVERTED, ELEMENT, LOGICAL, PHYSICAL, REPETITION } from './format.ts';
import type { ThriftStruct } from './thrift.ts';

export interface StoredLeaf {
  kind: 'leaf';
  type: types.SqlType;
  /** Set where the stored value, or DuckDB's type for it, is not simply that of `type`. */
  form?: 'int96' | 'millis' | 'nanos' | 'unsigned' | 'other';
  /** DuckDB reads it as a timestamp with a time zone. */
  isZoned?: boolean;
}

export interface StoredField {
  name: string;
  type: StoredType;
  /** How many column chunks of a row group it has. */
  leaves: number;
}

export type StoredType =
  | StoredLeaf
  /** DuckDB reads a repeated group of one field as that field alone, which makes it bare. */
  | { kind: 'struct'; fields: StoredField[]; isBare: boolean }
  | { kind: 'array'; element: StoredType }
  | { kind: 'map'; key: StoredType; value: StoredType }
  | { kind: 'unsupported'; what: string };

interface Node {
  name: string;
  element: ThriftStruct;
  children: Node[];
}

/** `elements` is the schema's tree, depth first. */
export function storedFields(elements: ThriftStruct[]): StoredField[] {
  let next = 0;
  const node = (): Node => {
    const element = elements[next++]!;
    const children = Array.from({ length: element.number(ELEMENT.children) ?? 0 }, node);
    return { name: String(element.bytes(ELEMENT.name)), element, children };
  };
  return node().children.map(fieldOf);
}

const isRepeated = ({ element }: Node) =>
  element.number(ELEMENT.repetition) === REPETITION.repeated;

const leavesOf = ({ children }: Node): number =>
  children.reduce((sum, child) => sum + leavesOf(child), 0) || 1;

function fieldOf(node: Node): StoredField {
  const type = typeOf(node);
  return {
    name: node.name,
    type: isRepeated(node) ? { kind: 'array', element: type } : type,
    leaves: leavesOf(node),
  };
}

function isAnnotated({ element }: Node, name: keyof typeof LOGICAL & keyof typeof CONVERTED) {
  const logical = element.struct(ELEMENT.logical)?.struct(LOGICAL[name]);
  return logical !== undefined || element.number(ELEMENT.converted) === CONVERTED[name];
}

function typeOf(node: Node): StoredType {
  const [inner] = node.children;
  if (!inner) return leafOf(node);
  if (node.element.struct(ELEMENT.logical)?.struct(LOGICAL.variant)) {
    return { kind: 'unsupported', what: 'VARIANT' };
  }
  if (isAnnotated(node, 'list')) {
    // Early writers had no group around an element, and marked a struct of one field by its name.
    const isElement =
      inner.children.length !== 1 || ['array', `${node.name}_tuple`].includes(inner.name);
    return { kind: 'array', element: isElement ? typeOf(inner) : fieldOf(inner.children[0]!).type };
  }
  if (isAnnotated(node, 'map') || node.element.number(ELEMENT.converted) === CONVERTED.mapEntry) {
    const [key, value] = inner.children.map(fieldOf);
    if (!key || !value) return { kind: 'unsupported', what: 'MAP without values' };
    return { kind: 'map', key: key.type, value: value.type };
  }
  const isBare = isRepeated(node) && node.children.length === 1;
  return { kind: 'struct', fields: node.children.map(fieldOf), isBare };
}

const leaf = (type: types.SqlType, form?: StoredLeaf['form']): StoredLeaf => ({
  kind: 'leaf',
  type,
  form,
});

const BY_CONVERTED: Record<number, StoredType> = {
  [CONVERTED.utf8]: leaf(types.STRING),
  [CONVERTED.enum]: leaf(types.STRING),
  [CONVERTED.json]: leaf(types.STRING, 'other'),
  [CONVERTED.date]: leaf(types.DATE),
  [CONVERTED.timeMillis]: leaf(types.TIME, 'other'),
  [CONVERTED.timeMicros]: leaf(types.TIME, 'other'),
  [CONVERTED.timestampMillis]: leaf(types.TIMESTAMP, 'millis'),
  [CONVERTED.timestampMicros]: leaf(types.TIMESTAMP),
  [CONVERTED.uint8]: leaf(types.SMALLINT, 'unsigned'),
  [CONVERTED.uint16]: leaf(types.INT, 'unsigned'),
  [CONVERTED.uint32]: leaf(types.BIGINT, 'unsigned'),
  [CONVERTED.uint64]: leaf(types.decimalOf(20, 0), 'unsigned'),
  [CONVERTED.int8]: leaf(types.TINYINT),
  [CONVERTED.int16]: leaf(types.SMALLINT),
  [CONVERTED.interval]: { kind: 'unsupported', what: 'INTERVAL' },
};

const BY_LOGICAL: Record<number, StoredType> = {
  [LOGICAL.string]: leaf(types.STRING),
  [LOGICAL.date]: leaf(types.DATE),
  [LOGICAL.time]: leaf(types.TIME, 'other'),
  [LOGICAL.unknown]: leaf(types.VOID, 'other'),
  [LOGICAL.uuid]: leaf(types.STRING, 'other'),
  [LOGICAL.float16]: leaf(types.FLOAT, 'other'),
};

const BY_PHYSICAL: Record<number, StoredType> = {
  [PHYSICAL.boolean]: leaf(types.BOOLEAN),
  [PHYSICAL.int32]: leaf(types.INT),
  [PHYSICAL.int64]: leaf(types.BIGINT),
  [PHYSICAL.int96]: leaf(types.TIMESTAMP, 'int96'),
  [PHYSICAL.float]: leaf(types.FLOAT),
  [PHYSICAL.double]: leaf(types.DOUBLE),
  [PHYSICAL.bytes]: leaf(types.BINARY),
  [PHYSICAL.fixedBytes]: leaf(types.BINARY),
};

/** By the field that is set in a `TimeUnit`. */
const UNIT_FORMS: Record<number, StoredLeaf['form']> = { 1: 'millis', 3: 'nanos' };

function leafOf(node: Node): StoredType {
  const { element } = node;
  const logical = element.struct(ELEMENT.logical);
  const timestamp = logical?.struct(LOGICAL.timestamp);
  if (timestamp) {
    const isZoned = timestamp.isTrue(1);
    const form = UNIT_FORMS[timestamp.struct(2)!.fields[0]![0]];
    return { ...leaf(isZoned ? types.TIMESTAMP : types.TIMESTAMP_NTZ, form), isZoned };
  }
  const time = logical?.struct(LOGICAL.time);
  if (time && !time.isTrue(1) && UNIT_FORMS[time.struct(2)!.fields[0]![0]] === 'nanos') {
    return leaf({ kind: 'time', precision: 9 }, 'nanos');
  }
  if (isAnnotated(node, 'decimal')) {
    const decimal = logical?.struct(LOGICAL.decimal);
    const precision = decimal?.number(2) ?? element.number(ELEMENT.precision)!;
    const scale = decimal?.number(1) ?? element.number(ELEMENT.scale) ?? 0;
    if (precision <= types.MAX_PRECISION) return leaf(types.decimalOf(precision, scale));
    return { kind: 'unsupported', what: `DECIMAL(${precision},${scale})` };
  }
  return (
    BY_LOGICAL[logical?.fields[0]?.[0] ?? -1] ??
    BY_CONVERTED[element.number(ELEMENT.converted) ?? -1] ??
    BY_PHYSICAL[element.number(ELEMENT.physical) ?? -1] ?? { kind: 'unsupported', what: 'GROUP' }
  );
}

export function listDepthOf(type: StoredType): number {
  if (type.kind === 'array') return 1 + listDepthOf(type.element);
  if (type.kind === 'map') return 1 + Math.max(listDepthOf(type.key), listDepthOf(type.value));
  const fields = type.kind === 'struct' ? type.fields : [];
  return fields.reduce((depth, field) => Math.max(depth, listDepthOf(field.type)), 0);
}

/** The schema that a file has unless its writer recorded one of Spark's. */
export function sparkFields(
  fields: StoredField[],
  url: string,
  binaryAsString: boolean,
): types.Field[] {
  const sparkType = (stored: StoredType, name: string): types.SqlType => {
    switch (stored.kind) {
      case 'leaf':
        return binaryAsString && stored.type.kind === 'binary' ? types.STRING : stored.type;
      case 'array':
        return types.arrayOf(sparkType(stored.element, name));
      case 'map':
        return types.mapOf(sparkType(stored.key, name), sparkType(stored.value, name));
      case 'struct':
        return types.structOf(sparkFields(stored.fields, url, binaryAsString));
      case 'unsupported':
        throw unsupported(
          `The Parquet type ${stored.what}, of ${types.quoteName(name)} in ${url},`,
        );
    }
  };
  return fields.map(({ name, type }) => types.fieldOf(name, sparkType(type, name)));
}
