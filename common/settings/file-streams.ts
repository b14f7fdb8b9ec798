import { duration, flag, integer, setting } from './setting.ts';

/** The settings of the manifest, which lists the files that a streaming query has committed. */
export const fileStreamSettings = {
  compactInterval: setting(
    'spark.sql.streaming.fileSink.log.compactInterval',
    integer(1),
    '10',
    "After how many batches a file sink's manifest lists all files anew. A manifest keeps its first value.",
  ),
  deletesLogs: setting(
    'spark.sql.streaming.fileSink.log.deletion',
    flag,
    'true',
    'Whether the parts of a manifest that later ones have replaced are removed.',
  ),
  cleanupDelay: setting(
    'spark.sql.streaming.fileSink.log.cleanupDelay',
    duration,
    '30s',
    'How old such a part must be, so that no reader is still using it.',
  ),
  ignoreManifests: setting(
    'spark.sql.streaming.fileStreamSink.ignoreMetadata',
    flag,
    'false',
    "Whether a read of a file sink's folder takes all files, committed or not.",
  ),
};
