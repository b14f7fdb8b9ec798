import duckdb, { type DataChunk, type Vector } from '@duckdb/node-bindings';
import type { SqlType, TypeOf } from '../../../common/sql/types.ts';
import type { Value, ValueRow } from '../../../common/sql/values.ts';
import { decimalBytes, LIST_CELL, memberTypes, storeCells, withDummy } from './layout.ts';
import { writeBinaries, writeStrings } from './text.ts';

/** Fills an empty chunk of the types `withDummy(types)`. */
export function writeRows(chunk: DataChunk, types: SqlType[], rows: ValueRow[]): void {
  writeMembers((i) => duckdb.data_chunk_get_vector(chunk, i), types, rows);
  duckdb.data_chunk_set_size(chunk, rows.length);
}

/** Fills an empty vector, which has room for the values. */
export function writeVector(vector: Vector, type: SqlType, values: Value[]): void {
  if (values.length === 0) return;
  markNulls(vector, values);
  switch (type.kind) {
    case 'string':
      return writeStrings(vector, values);
    case 'binary':
      return writeBinaries(vector, values);
    case 'decimal':
      return storeCells(vector, decimalCells(type, values as (bigint | null)[]));
    case 'array': {
      const elements = layOutLists(vector, values);
      return writeVector(duckdb.list_vector_get_child(vector), type.element, elements);
    }
    case 'map': {
      const entries = layOutLists(vector, values);
      return writeStructs(duckdb.list_vector_get_child(vector), memberTypes(type), entries);
    }
    case 'struct':
    case 'interval':
      return writeStructs(vector, memberTypes(type), values);
    default:
      return storeCells(vector, fixedCells(type.kind, values));
  }
}

function markNulls(vector: Vector, values: Value[]): void {
  const first = values.indexOf(null);
  if (first < 0) return;
  const validity = new Uint8Array(Math.ceil(values.length / 8)).fill(0xff);
  for (let row = first; row < values.length; row++) {
    if (values[row] === null) validity[row >>> 3]! &= ~(1 << (row & 7));
  }
  duckdb.vector_ensure_validity_writable(vector);
  duckdb.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
}

function fixedCells(kind: SqlType['kind'], values: Value[]): ArrayBufferView<ArrayBuffer> {
  // A typed array stores null as 0, and a boolean as 0 or 1.
  const numbers = values as number[];
  switch (kind) {
    case 'boolean':
    case 'tinyint':
      return new Int8Array(numbers);
    case 'smallint':
      return new Int16Array(numbers);
    case 'void':
    case 'int':
    case 'date':
    case 'yearMonth':
      return new Int32Array(numbers);
    case 'float':
      return new Float32Array(numbers);
    case 'double':
      return new Float64Array(numbers);
    default: {
      const longs = new BigInt64Array(values.length);
      for (let row = 0; row < values.length; row++) longs[row] = (values[row] ?? 0n) as bigint;
      return longs;
    }
  }
}

function decimalCells(
  type: TypeOf<'decimal'>,
  values: (bigint | null)[],
): ArrayBufferView<ArrayBuffer> {
  const bytes = decimalBytes(type);
  if (bytes === 8) return fixedCells('bigint', values);
  if (bytes < 8) return fixedCells(bytes === 2 ? 'smallint' : 'int', values.map(Number));
  const halves = new BigInt64Array(2 * values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row] ?? 0n;
    halves[2 * row] = value;
    halves[2 * row + 1] = value >> 64n;
  }
  return halves;
}

/** Makes room for the elements of all the lists, and gives them in order. */
function layOutLists(vector: Vector, lists: Value[]): Value[] {
  const words = new Uint32Array((lists.length * LIST_CELL.bytes) / 4);
  const elements: Value[] = [];
  for (let row = 0; row < lists.length; row++) {
    const list = (lists[row] ?? []) as Value[];
    words[(row * LIST_CELL.bytes) / 4] = elements.length;
    words[(row * LIST_CELL.bytes + LIST_CELL.lengthStart) / 4] = list.length;
    for (const element of list) elements.push(element);
  }
  storeCells(vector, words);
  duckdb.list_vector_reserve(vector, elements.length);
  duckdb.list_vector_set_size(vector, elements.length);
  return elements;
}

function writeStructs(vector: Vector, types: SqlType[], structs: Value[]): void {
  writeMembers((i) => duckdb.struct_vector_get_child(vector, i), types, structs);
}

/** The members of a null struct are null too, as DuckDB expects. */
function writeMembers(vectorAt: (i: number) => Vector, types: SqlType[], rows: Value[]): void {
  for (const [i, type] of withDummy(types).entries()) {
    const values =
      types.length === 0
        ? rows.map((row) => row && true)
        : rows.map((row) => (row as ValueRow | null)?.[i] ?? null);
    writeVector(vectorAt(i), type, values);
  }
}
