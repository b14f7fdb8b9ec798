/** ORC numbers the nodes of a file's type from the root down, and calls each a column. */
import { SqlError, unsupported } from '../../../common/sql/errors.ts';
import { parseType } from '../../../common/sql/syntax/index.ts';
import {
  arrayOf,
  childTypes,
  decimalOf,
  fieldOf,
  mapOf,
  MAX_PRECISION,
  type SqlType,
  STRING,
  structOf,
  TIMESTAMP,
  typeName,
  typeSql,
} from '../../../common/sql/types.ts';
import { MalformedOrc } from './bytes.ts';
import { ATTRIBUTE, type Kind, KINDS, SPARK_TYPE, TYPE } from './format.ts';
import { encodeMessage, type Message } from './protobuf.ts';

const MAX_DEPTH = 200;

/** What Hive 0.11, whose decimals had no stated size, is taken to mean. */
const UNSIZED_DECIMAL = decimalOf(38, 10);

const CHILD_COUNTS: Partial<Record<Kind, number>> = { array: 1, map: 2 };

export interface Column {
  id: number;
  /** Undefined for one that is newer than this reader. */
  kind: Kind | undefined;
  children: Column[];
  /** Of a struct's children. */
  names: string[];
  description: Message;
}

export function readColumns(types: Message[]): Column {
  let next = 0;
  const visit = (id: number, depth: number): Column => {
    const description = types[id];
    if (!description || id !== next++) throw new MalformedOrc('a schema that is out of order');
    if (depth > MAX_DEPTH) throw unsupported(`An ORC type more than ${MAX_DEPTH} levels deep`);
    const kind = KINDS[description.number(TYPE.kind)];
    const names = description.blobs(TYPE.names).map(String);
    const children = description.numbers(TYPE.children).map((child) => visit(child, depth + 1));
    const expected = kind === 'struct' ? names.length : kind && CHILD_COUNTS[kind];
    if (children.length !== (expected ?? children.length)) throw new MalformedOrc('a bad schema');
    return { id, kind, children, names, description };
  };
  return visit(0, 0);
}

export function descendants(column: Column): Column[] {
  return [column, ...column.children.flatMap(descendants)];
}

/** The kind that holds a type. */
export function storedKind(type: SqlType): Kind {
  switch (type.kind) {
    case 'yearMonth':
      return 'int';
    case 'timestamp_ntz':
    case 'dayTime':
    case 'time':
      return 'bigint';
    case 'void':
    case 'interval':
      throw new SqlError(
        'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
        `ORC cannot hold the type "${typeSql(type)}". Cast the column, or drop it.`,
      );
    default:
      return type.kind;
  }
}

export function sparkType(column: Column, url: string): SqlType {
  const { id, kind, names, description } = column;
  const children = column.children.map((child) => sparkType(child, url));
  switch (kind) {
    case 'struct':
      return structOf(names.map((name, i) => fieldOf(name, children[i]!)));
    case 'array':
      return arrayOf(children[0]!);
    case 'map':
      return mapOf(children[0]!, children[1]!);
    case 'char':
    case 'varchar':
      return STRING;
    case 'instant':
      return TIMESTAMP;
    case 'decimal': {
      const type = decimalOf(description.number(TYPE.precision), description.number(TYPE.scale));
      if (type.precision === 0) return UNSIZED_DECIMAL;
      if (type.precision <= MAX_PRECISION && type.scale <= type.precision) return type;
      throw new MalformedOrc(`the type ${typeName(type)}`);
    }
    case 'int':
    case 'bigint':
      return recordedType(column) ?? { kind };
    case 'union':
    case undefined:
      throw unsupported(`The ${kind ?? 'unknown'} type of column ${id} in ${url}`);
    default:
      return { kind };
  }
}

function recordedType({ kind, description }: Column): SqlType | undefined {
  const attribute = description
    .messages(TYPE.attributes)
    .find((pair) => pair.text(ATTRIBUTE.key) === SPARK_TYPE);
  const text = attribute?.text(ATTRIBUTE.value);
  if (text === undefined) return undefined;
  const type = parseType(text);
  if (storedKind(type) !== kind)
    throw new MalformedOrc(`a column of ${kind} that is marked ${text}`);
  return type;
}

/** The footer's description of each column of a type. */
export function encodeTypes(root: SqlType): Buffer[] {
  const types: Buffer[] = [];
  const visit = (type: SqlType): number => {
    const id = types.length++;
    const kind = storedKind(type);
    const attribute = { [ATTRIBUTE.key]: SPARK_TYPE, [ATTRIBUTE.value]: typeName(type) };
    types[id] = encodeMessage({
      [TYPE.kind]: KINDS.indexOf(kind),
      [TYPE.children]: childTypes(type).map(visit),
      [TYPE.names]: type.kind === 'struct' ? type.fields.map(({ name }) => name) : undefined,
      [TYPE.precision]: type.kind === 'decimal' ? type.precision : undefined,
      [TYPE.scale]: type.kind === 'decimal' ? type.scale : undefined,
      [TYPE.attributes]: kind === type.kind ? undefined : encodeMessage(attribute),
    });
    return id;
  };
  visit(root);
  return types;
}
