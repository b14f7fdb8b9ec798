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
export { Broadcast } from './broadcast.ts';
export type { BoundedDouble } from './rdd/operations/approximate.ts';
export { RangePartitioner } from './rdd/range-partitioner.ts';
export { RDD } from './rdd/rdd.ts';
export type { Pair, Placement, Rec, Records } from './rdd/types.ts';
export { SparkConf } from './spark-conf.ts';
export { SparkContext } from './spark-context.ts';
export { SparkSession, SparkSessionBuilder } from './spark-session.ts';
