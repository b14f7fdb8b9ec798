/** The numbers that Parquet's specification gives to its fields and constants. */
import { encodeStruct, type ThriftStruct } from './thrift.ts';

export const MAGIC = Buffer.from('PAR1');

/** The time that DuckDB takes to open a column doubles with each list within a list. */
export const MAX_LIST_DEPTH = 16;

export const FILE = { version: 1, schema: 2, rows: 3, rowGroups: 4, properties: 5 };
export const PROPERTY = { key: 1, value: 2 };
export const ROW_GROUP = { chunks: 1, bytes: 2, rows: 3 };
export const CHUNK = { offset: 2, details: 3 };

export const CHUNK_DETAILS = {
  physical: 1,
  encodings: 2,
  path: 3,
  codec: 4,
  values: 5,
  plainBytes: 6,
  storedBytes: 7,
  dataOffset: 9,
  dictionaryOffset: 11,
  statistics: 12,
  bloomOffset: 14,
  bloomLength: 15,
};

export const STATISTICS = { nulls: 3, greatest: 5, least: 6 };

export const ELEMENT = {
  physical: 1,
  length: 2,
  repetition: 3,
  name: 4,
  children: 5,
  converted: 6,
  scale: 7,
  precision: 8,
  logical: 10,
};

export const REPETITION = { required: 0, optional: 1, repeated: 2 };

export const PHYSICAL = {
  boolean: 0,
  int32: 1,
  int64: 2,
  int96: 3,
  float: 4,
  double: 5,
  bytes: 6,
  fixedBytes: 7,
};

/** The older annotations, which writers still set beside the logical types. */
export const CONVERTED = {
  utf8: 0,
  map: 1,
  mapEntry: 2,
  list: 3,
  enum: 4,
  decimal: 5,
  date: 6,
  timeMillis: 7,
  timeMicros: 8,
  timestampMillis: 9,
  timestampMicros: 10,
  uint8: 11,
  uint16: 12,
  uint32: 13,
  uint64: 14,
  int8: 15,
  int16: 16,
  json: 19,
  interval: 21,
};

export const LOGICAL = {
  string: 1,
  map: 2,
  list: 3,
  enum: 4,
  decimal: 5,
  date: 6,
  time: 7,
  timestamp: 8,
  integer: 10,
  unknown: 11,
  json: 12,
  uuid: 14,
  float16: 15,
  variant: 16,
};

/** What follows a file's last column chunk. */
export function encodeFooter(metadata: ThriftStruct): Buffer {
  const body = encodeStruct(metadata);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(body.length);
  return Buffer.concat([body, length, MAGIC]);
}
