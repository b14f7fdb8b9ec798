/** How DuckDB lays out the values of `duckType(type)` in a vector's memory. */
import duckdb, { type LogicalType, type Vector } from '@duckdb/node-bindings';
import { CALENDAR_PARTS } from '../../../common/sql/duck.ts';
import { BOOLEAN, childTypes, type SqlType, type TypeOf } from '../../../common/sql/types.ts';

const { Type } = duckdb;

/** The most rows that a chunk holds. */
export const CHUNK_ROWS = 2048;

/** A string's cell has its length, then either its bytes or four of them and their address. */
export const TEXT_CELL = { bytes: 16, inlineStart: 4, inlineBytes: 12, addressStart: 8 };

/** A list's cell has the offset of its elements in the child vector, and then their number. */
export const LIST_CELL = { bytes: 16, lengthStart: 8 };

const TYPE_IDS = {
  void: Type.INTEGER,
  boolean: Type.BOOLEAN,
  tinyint: Type.TINYINT,
  smallint: Type.SMALLINT,
  int: Type.INTEGER,
  bigint: Type.BIGINT,
  float: Type.FLOAT,
  double: Type.DOUBLE,
  decimal: Type.DECIMAL,
  string: Type.VARCHAR,
  binary: Type.BLOB,
  date: Type.DATE,
  timestamp: Type.TIMESTAMP,
  timestamp_ntz: Type.TIMESTAMP,
  time: Type.BIGINT,
  yearMonth: Type.INTEGER,
  dayTime: Type.BIGINT,
  interval: Type.STRUCT,
  array: Type.LIST,
  map: Type.MAP,
  struct: Type.STRUCT,
} satisfies Record<SqlType['kind'], number>;

/** The types of a struct's fields, or of the parts that stand for an interval or a map's entry. */
export function memberTypes(type: TypeOf<'struct' | 'interval' | 'map'>): SqlType[] {
  return childTypes(type.kind === 'interval' ? CALENDAR_PARTS : type);
}

/** DuckDB has no row or struct without members. */
export function withDummy(types: SqlType[]): SqlType[] {
  return types.length > 0 ? types : [BOOLEAN];
}

export function decimalBytes({ precision }: TypeOf<'decimal'>): 2 | 4 | 8 | 16 {
  if (precision <= 4) return 2;
  if (precision <= 9) return 4;
  return precision <= 18 ? 8 : 16;
}

export function logicalType(type: SqlType): LogicalType {
  switch (type.kind) {
    case 'decimal':
      return duckdb.create_decimal_type(type.precision, type.scale);
    case 'array':
      return duckdb.create_list_type(logicalType(type.element));
    case 'map':
      return duckdb.create_map_type(logicalType(type.key), logicalType(type.value));
    case 'struct':
    case 'interval': {
      const members = withDummy(memberTypes(type));
      return duckdb.create_struct_type(
        members.map(logicalType),
        members.map((_, i) => `f${i}`),
      );
    }
    default:
      return duckdb.create_logical_type(TYPE_IDS[type.kind]);
  }
}

/** Whether a vector of DuckDB's type can be read as `type`. Reading any other would be unsafe. */
export function hasLayoutOf(actual: LogicalType, type: SqlType): boolean {
  const id = duckdb.get_type_id(actual);
  if (id !== TYPE_IDS[type.kind]) return id === Type.UBIGINT && type.kind === 'bigint';
  switch (type.kind) {
    case 'decimal':
      return (
        duckdb.decimal_width(actual) === type.precision &&
        duckdb.decimal_scale(actual) === type.scale
      );
    case 'array':
      return hasLayoutOf(duckdb.list_type_child_type(actual), type.element);
    case 'map':
      return (
        hasLayoutOf(duckdb.map_type_key_type(actual), type.key) &&
        hasLayoutOf(duckdb.map_type_value_type(actual), type.value)
      );
    case 'struct':
    case 'interval':
      return memberTypes(type).every(
        (member, i) =>
          i < duckdb.struct_type_child_count(actual) &&
          hasLayoutOf(duckdb.struct_type_child_type(actual, i), member),
      );
    default:
      return true;
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A copy of the vector's cells. */
export function cellsOf(vector: Vector, count: number, cellBytes: number): DataView {
  return viewOf(duckdb.vector_get_data(vector, count * cellBytes));
}

export function storeCells(vector: Vector, cells: ArrayBufferView<ArrayBuffer>): void {
  duckdb.copy_data_to_vector(vector, 0, cells.buffer, 0, cells.byteLength);
}
