/** Makes the footer of a file that DuckDB wrote say what Spark's would. */
import { typeToJson } from '../../../common/sql/sources/schema-json.ts';
import { type Field, type SqlType, structOf } from '../../../common/sql/types.ts';
import {
  CHUNK,
  CHUNK_DETAILS,
  CONVERTED,
  ELEMENT,
  FILE,
  LOGICAL,
  PROPERTY,
  ROW_GROUP,
} from '../scans/parquet/format.ts';
import {
  BYTES,
  FALSE,
  I32,
  LIST,
  STRUCT,
  structList,
  type ThriftField,
  ThriftStruct,
  TRUE,
} from '../scans/parquet/thrift.ts';

/** From a version since 3.1, Spark knows that days are counted by the Gregorian calendar alone. */
const SPARK_VERSION = '4.0.0';

/** The fields of a `TimeUnit`. */
const [MICROS, NANOS] = [2, 3];

/** A node of the schema's tree. A leaf has its type. */
interface Node {
  path: Buffer[];
  leaf?: SqlType;
}

/** Depth first, as in the footer. */
function nodesOf(name: string, type: SqlType, parent: Buffer[]): Node[] {
  const path = [...parent, Buffer.from(name)];
  const repeated = (group: string, parts: Record<string, SqlType>) => {
    const inner = [...path, Buffer.from(group)];
    const children = Object.entries(parts).flatMap((part) => nodesOf(...part, inner));
    return [{ path }, { path: inner }, ...children];
  };
  switch (type.kind) {
    case 'struct':
      return [{ path }, ...type.fields.flatMap((field) => nodesOf(field.name, field.type, path))];
    case 'array':
      return repeated('list', { element: type.element });
    case 'map':
      return repeated('key_value', { key: type.key, value: type.value });
    default:
      return [{ path, leaf: type }];
  }
}

function logical(kind: number, ...details: ThriftField[]): ThriftField {
  return [ELEMENT.logical, STRUCT, new ThriftStruct([kind, STRUCT, new ThriftStruct(...details)])];
}

function temporal(kind: number, isUtc: boolean, unit: number): ThriftField {
  const units = new ThriftStruct([unit, STRUCT, new ThriftStruct()]);
  return logical(kind, [1, isUtc ? TRUE : FALSE, 0], [2, STRUCT, units]);
}

/** Nothing where DuckDB's own annotations are Spark's. */
function annotationsOf(type: SqlType): ThriftField[] | undefined {
  switch (type.kind) {
    case 'int':
    case 'bigint':
    case 'yearMonth':
    case 'dayTime':
      return [];
    case 'void':
      return [logical(LOGICAL.unknown)];
    case 'time':
      return [temporal(LOGICAL.time, false, NANOS)];
    case 'timestamp':
    case 'timestamp_ntz':
      return [
        [ELEMENT.converted, I32, CONVERTED.timestampMicros],
        temporal(LOGICAL.timestamp, type.kind === 'timestamp', MICROS),
      ];
    default:
      return undefined;
  }
}

function revisedElement(element: ThriftStruct, { path, leaf }: Node): ThriftStruct {
  const named = element.with({ [ELEMENT.name]: path.at(-1) });
  const annotations = leaf && annotationsOf(leaf);
  if (!annotations) return named;
  const bare = named.with({ [ELEMENT.converted]: undefined, [ELEMENT.logical]: undefined });
  return new ThriftStruct(...bare.fields, ...annotations);
}

function revisedGroup(group: ThriftStruct, leaves: Node[]): ThriftStruct {
  const chunks = group.structs(ROW_GROUP.chunks).map((chunk, i) => {
    const path = { wire: BYTES, items: leaves[i]!.path };
    const details = chunk.struct(CHUNK.details)!.with({ [CHUNK_DETAILS.path]: path });
    return chunk.with({ [CHUNK.details]: details });
  });
  return group.with({ [ROW_GROUP.chunks]: structList(chunks) });
}

function property(name: string, value: string): ThriftStruct {
  return new ThriftStruct(
    [PROPERTY.key, BYTES, Buffer.from(`org.apache.spark.${name}`)],
    [PROPERTY.value, BYTES, Buffer.from(value)],
  );
}

export function footerReviser(fields: Field[]): (footer: ThriftStruct) => ThriftStruct {
  const nodes = fields.flatMap(({ name, type }) => nodesOf(name, type, []));
  const leaves = nodes.filter(({ leaf }) => leaf);
  const properties = structList([
    property('version', SPARK_VERSION),
    property('sql.parquet.row.metadata', JSON.stringify(typeToJson(structOf(fields)))),
  ]);
  return (footer) => {
    const [root, ...elements] = footer.structs(FILE.schema);
    const schema = elements.map((element, i) => revisedElement(element, nodes[i]!));
    const groups = footer.structs(FILE.rowGroups).map((group) => revisedGroup(group, leaves));
    const revised = footer.with({
      [FILE.schema]: structList([root!, ...schema]),
      [FILE.rowGroups]: structList(groups),
      [FILE.properties]: undefined,
    });
    return new ThriftStruct(...revised.fields, [FILE.properties, LIST, properties]);
  };
}
