import { z } from 'zod';
import type { BatchProgress, SparkEvent } from '../events.ts';
import { failureSchema } from './decode-tasks.ts';

const number = z.number();
const text = z.string();
const optionalText = text.nullable().default(null);
const timestamp = text.refine((iso) => Number.isFinite(Date.parse(iso)));
const run = { id: text, runId: text };

/** Spark writes a rate over no time as a word. */
const rate = number.catch(0);

const progress: z.ZodType<BatchProgress> = z.object({
  ...run,
  name: optionalText,
  timestamp,
  batchId: number,
  batchDuration: number,
  durationMs: z.record(text, number),
  eventTime: z.record(text, text),
  stateOperators: z.array(
    z.object({
      operatorName: text,
      numRowsTotal: number,
      numRowsUpdated: number,
      numRowsRemoved: number,
      numRowsDroppedByWatermark: number,
      memoryUsedBytes: number,
      numShufflePartitions: number,
    }),
  ),
  sources: z.array(
    z.object({
      description: text,
      startOffset: optionalText,
      endOffset: optionalText,
      numInputRows: number,
      inputRowsPerSecond: rate,
      processedRowsPerSecond: rate,
    }),
  ),
  sink: z.object({ description: text, numOutputRows: number }),
});

export const streamStartSchema = z
  .object({
    ...run,
    name: optionalText,
    timestamp,
    Kindling: z.object({ triggerInterval: number }).default({ triggerInterval: 0 }),
  })
  .transform(({ timestamp: iso, Kindling: own, ...query }): SparkEvent => ({
    type: 'streamStart',
    time: Date.parse(iso),
    ...query,
    ...own,
  }));

export const streamProgressSchema = z
  .object({ progress, Kindling: z.object({ time: number }).optional() })
  .transform(({ progress: batch, Kindling: own }): SparkEvent => ({
    type: 'streamProgress',
    time: own?.time ?? Date.parse(batch.timestamp) + batch.batchDuration,
    progress: batch,
  }));

export const streamIdleSchema = z
  .object({ ...run, timestamp })
  .transform(({ timestamp: iso, ...query }): SparkEvent => ({
    type: 'streamIdle',
    time: Date.parse(iso),
    ...query,
  }));

export const streamEndSchema = z
  .object({
    ...run,
    exception: optionalText,
    Kindling: z.object({ time: number, failure: failureSchema.optional() }).optional(),
  })
  .transform(({ exception, Kindling: own, ...query }): SparkEvent => ({
    type: 'streamEnd',
    ...query,
    ...(own ?? { time: 0, failure: exception ? { name: '', message: exception } : undefined }),
  }));
