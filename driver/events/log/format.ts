/**
 * A log is Spark's JSON, one object on each line. What Spark has no field for is in the object's
 * `Kindling` field, which Spark ignores.
 */
import { SPARK_VERSION } from '../../../common/installation.ts';

/** It rises only when a reader of the version before would misread a log. New fields need no rise. */
export const FORMAT_VERSION = 1;

/** What a log says about itself. */
export interface LogNote {
  /** In the first line: its driver writes at least this often, in milliseconds. */
  heartbeatInterval?: number;
  /** A heartbeat: the driver was alive at this time. */
  aliveAt?: number;
  /** So many events were left out before this line. */
  droppedEvents?: number;
}

/** The first line of a log. Spark lets it come again, so later notes take the same form. */
export function noteLine(note: LogNote): string {
  const json = {
    Event: 'SparkListenerLogStart',
    'Spark Version': SPARK_VERSION,
    Kindling: { formatVersion: FORMAT_VERSION, ...note },
  };
  return `${JSON.stringify(json)}\n`;
}

const SQL_PACKAGE = 'org.apache.spark.sql.execution.ui';

/** Spark loads these as classes. */
export const SQL_EVENTS = {
  start: `${SQL_PACKAGE}.SparkListenerSQLExecutionStart`,
  update: `${SQL_PACKAGE}.SparkListenerSQLAdaptiveExecutionUpdate`,
  end: `${SQL_PACKAGE}.SparkListenerSQLExecutionEnd`,
} as const;

const STREAM_LISTENER = 'org.apache.spark.sql.streaming.StreamingQueryListener';

export const STREAM_EVENTS = {
  start: `${STREAM_LISTENER}$QueryStartedEvent`,
  progress: `${STREAM_LISTENER}$QueryProgressEvent`,
  idle: `${STREAM_LISTENER}$QueryIdleEvent`,
  end: `${STREAM_LISTENER}$QueryTerminatedEvent`,
} as const;

export const JOB_PROPERTIES = {
  name: 'callSite.short',
  group: 'spark.jobGroup.id',
  description: 'spark.job.description',
  executionId: 'spark.sql.execution.id',
} as const;

export const NANOS_PER_MILLI = 1e6;
