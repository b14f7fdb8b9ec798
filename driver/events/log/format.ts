/**
 * A log is Spark's JSON, one object on each line. What Spark has no field for is in the object's
 * `Kindling` field, which Spark ignores.
 */

/** It rises only when a reader of the version before would misread a log. New fields need no rise. */
export const FORMAT_VERSION = 1;

const SQL_PACKAGE = 'org.apache.spark.sql.execution.ui';

/** Spark loads these as classes. */
export const SQL_EVENTS = {
  start: `${SQL_PACKAGE}.SparkListenerSQLExecutionStart`,
  update: `${SQL_PACKAGE}.SparkListenerSQLAdaptiveExecutionUpdate`,
  end: `${SQL_PACKAGE}.SparkListenerSQLExecutionEnd`,
} as const;

export const JOB_PROPERTIES = {
  name: 'callSite.short',
  group: 'spark.jobGroup.id',
  description: 'spark.job.description',
  executionId: 'spark.sql.execution.id',
} as const;

export const NANOS_PER_MILLI = 1e6;
