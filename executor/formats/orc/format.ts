/** The numbers that ORC's specification gives to its fields and constants. */

export const MAGIC = 'ORC';

export const POSTSCRIPT = {
  footerLength: 1,
  compression: 2,
  blockSize: 3,
  version: 4,
  metadataLength: 5,
  writerVersion: 6,
  magic: 8000,
};

export const FOOTER = {
  headerLength: 1,
  contentLength: 2,
  stripes: 3,
  types: 4,
  rows: 6,
  statistics: 7,
  indexStride: 8,
  encryption: 10,
  calendar: 11,
};

export const METADATA = { stripes: 1 };
export const STRIPE_STATISTICS = { columns: 1 };
export const STRIPE = { offset: 1, indexLength: 2, dataLength: 3, footerLength: 4, rows: 5 };
export const STRIPE_FOOTER = { streams: 1, encodings: 2, zone: 3 };
export const STREAM = { kind: 1, column: 2, length: 3 };
export const ENCODING = { kind: 1, dictionarySize: 2 };
export const TYPE = { kind: 1, children: 2, names: 3, precision: 5, scale: 6, attributes: 7 };
export const ATTRIBUTE = { key: 1, value: 2 };

export const STATISTICS = {
  count: 1,
  integer: 2,
  double: 3,
  string: 4,
  buckets: 5,
  date: 7,
  hasNull: 10,
  storedBytes: 11,
};

export const BOUNDS = { least: 1, greatest: 2, sum: 3 };
export const BUCKETS = { counts: 1 };

export const CALENDARS = { hybrid: 1, proleptic: 2 };
export const ENCODINGS = { direct: 0, dictionary: 1, directV2: 2, dictionaryV2: 3 };
export const STREAMS = { present: 0, data: 1, length: 2, dictionary: 3, secondary: 5 };
export type StreamName = keyof typeof STREAMS;

/** These two lists are in the order of their numbers. */
export const COMPRESSIONS = ['none', 'zlib', 'snappy', 'lzo', 'lz4', 'zstd', 'brotli'] as const;

// prettier-ignore
export const KINDS = [
  'boolean', 'tinyint', 'smallint', 'int', 'bigint', 'float', 'double', 'string', 'binary',
  'timestamp', 'array', 'map', 'struct', 'union', 'decimal', 'date', 'varchar', 'char', 'instant',
] as const;

export type Kind = (typeof KINDS)[number];
/** LZO is only read. */
export type Compression = Exclude<(typeof COMPRESSIONS)[number], 'lzo'>;

/** The attribute in which Spark records a type that ORC lacks. */
export const SPARK_TYPE = 'spark.sql.catalyst.type';

export const RUNS = { shortRepeat: 0, direct: 1, patchedBase: 2, delta: 3 };
export const MAX_RUN = 512;

/** The numbers of bits that a run's five-bit code can stand for. */
export const WIDTHS = [
  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 26, 28, 30,
  32, 40, 48, 56, 64,
];
