import { integer, oneOf, setting, text } from './setting.ts';

/** The settings of `df.write` and `INSERT`. An option wins over its setting. */
export const writeSettings = {
  overwriteMode: setting(
    'spark.sql.sources.partitionOverwriteMode',
    oneOf('STATIC', 'DYNAMIC'),
    'STATIC',
    'Whether an overwrite replaces every partition, or only those that get rows.',
  ),
  maxRecordsPerFile: setting(
    'spark.sql.files.maxRecordsPerFile',
    integer(0),
    '0',
    'The most rows in a file that is written. Zero sets no limit.',
  ),
  parquetCodec: setting(
    'spark.sql.parquet.compression.codec',
    text,
    'snappy',
    'How Parquet files are compressed.',
  ),
  orcCodec: setting(
    'spark.sql.orc.compression.codec',
    text,
    'zstd',
    'How ORC files are compressed.',
  ),
};
