/** Lines of Spark's JSON as events. Spark's own lines lack the `Kindling` field, and decode too. */
import { z } from 'zod';
import type { SparkEvent } from '../events.ts';
import * as jobs from './decode-jobs.ts';
import * as streams from './decode-streams.ts';
import { taskEndSchema, taskStartSchema } from './decode-tasks.ts';
import { type LogNote, SQL_EVENTS, STREAM_EVENTS } from './format.ts';

export interface LogStart extends LogNote {
  type: 'logStart';
  sparkVersion: string;
  /** Absent if Spark wrote the log. */
  formatVersion?: number;
}

const number = z.number();
const text = z.string();
const properties = z.record(text, text);

/** Spark gives some events no time. */
const ownTime = z.object({ time: number }).default({ time: 0 });

const logStart = z
  .object({
    'Spark Version': text,
    Kindling: z
      .object({
        formatVersion: number,
        heartbeatInterval: number.optional(),
        aliveAt: number.optional(),
        droppedEvents: number.optional(),
      })
      .optional(),
  })
  .transform((json): LogStart => ({
    type: 'logStart',
    sparkVersion: json['Spark Version'],
    ...json.Kindling,
  }));

const applicationStart = z
  .object({
    'App Name': text,
    'App ID': text,
    Timestamp: number,
    User: text,
    Kindling: z.object({ version: text }).default({ version: '' }),
  })
  .transform((json): SparkEvent => ({
    type: 'applicationStart',
    time: json.Timestamp,
    appId: json['App ID'],
    name: json['App Name'],
    user: json.User,
    version: json.Kindling.version,
  }));

const environmentUpdate = z
  .object({ 'Spark Properties': properties, 'System Properties': properties, Kindling: ownTime })
  .transform((json): SparkEvent => ({
    type: 'environmentUpdate',
    time: json.Kindling.time,
    settings: json['Spark Properties'],
    runtime: json['System Properties'],
  }));

const applicationEnd = z
  .object({ Timestamp: number })
  .transform((json): SparkEvent => ({ type: 'applicationEnd', time: json.Timestamp }));

const executorAdded = z
  .object({
    Timestamp: number,
    'Executor ID': text,
    'Executor Info': z.object({ Host: text, 'Total Cores': number }),
    Kindling: z
      .object({ port: number, memoryBytes: number, cacheBytes: number })
      .default({ port: 0, memoryBytes: 0, cacheBytes: 0 }),
  })
  .transform((json): SparkEvent => ({
    type: 'executorAdded',
    time: json.Timestamp,
    executorId: json['Executor ID'],
    host: json['Executor Info'].Host,
    cores: json['Executor Info']['Total Cores'],
    ...json.Kindling,
  }));

const executorRemoved = z
  .object({ Timestamp: number, 'Executor ID': text, 'Removed Reason': text })
  .transform((json): SparkEvent => ({
    type: 'executorRemoved',
    time: json.Timestamp,
    executorId: json['Executor ID'],
    reason: json['Removed Reason'],
  }));

const blockUpdated = z
  .object({
    'Block Updated Info': z.object({
      'Block Manager ID': z.object({ 'Executor ID': text }),
      'Block ID': text,
      'Memory Size': number,
      'Disk Size': number,
    }),
    Kindling: ownTime,
  })
  .transform(({ 'Block Updated Info': info, Kindling: own }): SparkEvent | undefined => {
    const [, rddId, partition] = /^rdd_(\d+)_(\d+)$/.exec(info['Block ID']) ?? [];
    if (rddId === undefined) return undefined;
    return {
      type: 'blockUpdated',
      time: own.time,
      rddId: Number(rddId),
      partition: Number(partition),
      executorId: info['Block Manager ID']['Executor ID'],
      memoryBytes: info['Memory Size'],
      diskBytes: info['Disk Size'],
    };
  });

const unpersistRdd = z
  .object({ 'RDD ID': number, Kindling: ownTime })
  .transform((json): SparkEvent => ({
    type: 'unpersistRdd',
    time: json.Kindling.time,
    rddId: json['RDD ID'],
  }));

const SCHEMAS = new Map<string, z.ZodType<SparkEvent | LogStart | undefined>>([
  ['SparkListenerLogStart', logStart],
  ['SparkListenerApplicationStart', applicationStart],
  ['SparkListenerEnvironmentUpdate', environmentUpdate],
  ['SparkListenerApplicationEnd', applicationEnd],
  ['SparkListenerExecutorAdded', executorAdded],
  ['SparkListenerExecutorRemoved', executorRemoved],
  ['SparkListenerJobStart', jobs.jobStartSchema],
  ['SparkListenerJobEnd', jobs.jobEndSchema],
  ['SparkListenerStageSubmitted', jobs.stageSubmittedSchema],
  ['SparkListenerStageCompleted', jobs.stageCompletedSchema],
  ['SparkListenerTaskStart', taskStartSchema],
  ['SparkListenerTaskEnd', taskEndSchema],
  ['SparkListenerBlockUpdated', blockUpdated],
  ['SparkListenerUnpersistRDD', unpersistRdd],
  [SQL_EVENTS.start, jobs.sqlStartSchema],
  [SQL_EVENTS.update, jobs.sqlFragmentSchema],
  [SQL_EVENTS.end, jobs.sqlEndSchema],
  [STREAM_EVENTS.start, streams.streamStartSchema],
  [STREAM_EVENTS.progress, streams.streamProgressSchema],
  [STREAM_EVENTS.idle, streams.streamIdleSchema],
  [STREAM_EVENTS.end, streams.streamEndSchema],
]);

const named = z.object({ Event: text });

/** A blank line, or an event that Kindling has no use for, gives nothing. */
export function decodeLine(line: string): SparkEvent | LogStart | 'damaged' | undefined {
  if (line.trim() === '') return undefined;
  try {
    const json: unknown = JSON.parse(line);
    return SCHEMAS.get(named.parse(json).Event)?.parse(json);
  } catch {
    return 'damaged';
  }
}
