/// <reference types="node" preserve="true" />
export { KindlingError, SparkException } from '../common/errors.ts';
export type { Compression } from '../common/files.ts';
export { type Comparator, compareKeys } from '../common/keys/order.ts';
export {
  AccumulatorV2,
  CollectionAccumulator,
  DoubleAccumulator,
  LongAccumulator,
} from '../common/shared/accumulators.ts';
export type { PartitionIterator } from '../common/shared/partition-iterator.ts';
export { HashPartitioner, Partitioner } from '../common/shared/partitioner.ts';
export { StatCounter } from '../common/shared/stat-counter.ts';
export { StorageLevel } from '../common/shared/storage-level.ts';
export { TaskContext } from '../common/shared/task-context.ts';
export type { ColumnarBatch, ColumnVector } from '../common/sql/columnar.ts';
export { AnalysisException, ParseException, SqlError } from '../common/sql/errors.ts';
export { Decimal } from '../common/sql/external/decimal.ts';
export { Broadcast } from './broadcast.ts';
export type { BoundedDouble } from './rdd/operations/approximate.ts';
export { RangePartitioner } from './rdd/range-partitioner.ts';
export { RDD } from './rdd/rdd.ts';
export type { Pair, Placement, Rec, Records } from './rdd/types.ts';
export { SparkConf } from './spark-conf.ts';
export { SparkContext } from './spark-context.ts';
export { SparkSession, SparkSessionBuilder, type SqlParameters } from './spark-session.ts';
export { Column, type ColumnOrName, type ColumnOrValue } from './sql/api/column.ts';
export type { ExplainMode } from './sql/api/dataset/base.ts';
export { DataFrame, Dataset } from './sql/api/dataset/dataset.ts';
export type { Row } from './sql/api/frame.ts';
export { RelationalGroupedDataset } from './sql/api/grouped.ts';
export type { JoinKind } from './sql/api/joins.ts';
export { DataFrameNaFunctions } from './sql/api/na.ts';
export type { Options } from './sql/api/options.ts';
export { DataFrameReader } from './sql/api/reader.ts';
export { DataFrameStatFunctions } from './sql/api/stat.ts';
export type { ShowOptions } from './sql/api/table-text.ts';
export { KeyValueGroupedDataset } from './sql/api/typed/key-value-grouped.ts';
export { UDFRegistration } from './sql/api/udf-registration.ts';
export { Window, WindowSpec } from './sql/api/window.ts';
export { DataFrameWriter, type SaveMode } from './sql/api/writer.ts';
export { Catalog, type CreateTableOptions } from './sql/catalog/catalog.ts';
export type {
  CatalogColumn,
  CatalogDatabase,
  CatalogFunction,
  CatalogTable,
} from './sql/catalog/descriptions.ts';
export { RuntimeConfig } from './sql/session/runtime-conf.ts';
export type { EventOf, SparkEvent, TaskMetrics } from './events/events.ts';
export type { SparkListener } from './events/listeners.ts';
export type { Duration } from '../common/streaming/durations.ts';
export type { GroupState } from '../common/streaming/group-state.ts';
export { GroupStateTimeout, OutputMode } from '../common/streaming/modes.ts';
export type { GroupStateOptions } from './sql/api/typed/key-value-grouped.ts';
export { StreamingQueryException } from './streaming/api/exception.ts';
export { StreamingQueryManager } from './streaming/api/manager.ts';
export { MemoryStream } from './streaming/api/memory-stream.ts';
export type {
  SourceProgress,
  StateOperatorProgress,
  StreamingQueryListener,
  StreamingQueryProgress,
  StreamingQueryStatus,
} from './streaming/api/progress.ts';
export { StreamingQuery } from './streaming/api/query.ts';
export { DataStreamReader } from './streaming/api/reader.ts';
export { Trigger } from './streaming/api/trigger.ts';
export { DataStreamWriter } from './streaming/api/writer.ts';
export type { ForeachWriter } from './streaming/sinks/foreach.ts';
