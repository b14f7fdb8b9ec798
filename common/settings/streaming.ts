import { duration, flag, integer, oneOf, setting, text } from './setting.ts';

/** A query reads these as it starts. */
export const streamingSettings = {
  checkpointLocation: setting(
    'spark.sql.streaming.checkpointLocation',
    text,
    undefined,
    'A folder in which each query that has no `checkpointLocation` keeps its checkpoint, under its name.',
  ),
  pollingDelay: setting(
    'spark.sql.streaming.pollingDelay',
    duration,
    '10ms',
    'How long a query without a trigger waits before it looks for rows again.',
  ),
  noDataBatches: setting(
    'spark.sql.streaming.noDataMicroBatches.enabled',
    flag,
    'true',
    'Whether a batch runs without new rows when state is due to be evicted or to time out.',
  ),
  watermarkPolicy: setting(
    'spark.sql.streaming.multipleWatermarkPolicy',
    oneOf('min', 'max'),
    'min',
    'Whether a query with several watermarks follows the slowest or the fastest. A checkpoint keeps its first value.',
  ),
  retainedBatches: setting(
    'spark.sql.streaming.minBatchesToRetain',
    integer(1),
    '100',
    'How many of the latest batches a checkpoint can be rolled back to.',
  ),
  leastDeltas: setting(
    'spark.sql.streaming.stateStore.minDeltasForSnapshot',
    integer(1),
    '10',
    'The fewest batches between two snapshots of a partition of state.',
  ),
  keptProgress: setting(
    'spark.sql.streaming.numRecentProgressUpdates',
    integer(1),
    '100',
    'How many reports `recentProgress` keeps.',
  ),
  idleInterval: setting(
    'spark.sql.streaming.noDataProgressEventInterval',
    duration,
    '10s',
    'How often an idle query tells its listeners so.',
  ),
  schemaInference: setting(
    'spark.sql.streaming.schemaInference',
    flag,
    'false',
    'Whether a stream of files may take its schema from the files that are there already.',
  ),
  drainTimeout: setting(
    'spark.kindling.sql.streaming.drainTimeout',
    duration,
    '20s',
    'How long the running batch may go on after SIGTERM. If it takes longer, the next run repeats it.',
  ),
};
