import { z } from 'zod';
import type { PlanNode, RddInfo, SparkEvent, StageInfo } from '../events.ts';
import { failureSchema } from './decode-tasks.ts';
import { JOB_PROPERTIES } from './format.ts';

const number = z.number();
const text = z.string();
const ownFailure = z.object({ failure: failureSchema.optional() }).optional();

const rddSchema = z
  .object({
    'RDD ID': number,
    Name: text,
    Callsite: text,
    'Parent IDs': number.array(),
    'Storage Level': z.object({
      'Use Disk': z.boolean(),
      'Use Memory': z.boolean(),
      Deserialized: z.boolean(),
    }),
    'Number of Partitions': number,
  })
  .transform((json): RddInfo => {
    const { 'Use Disk': useDisk, 'Use Memory': useMemory, Deserialized } = json['Storage Level'];
    const level = { useDisk, useMemory, deserialized: Deserialized };
    return {
      id: json['RDD ID'],
      name: json.Name,
      callSite: json.Callsite,
      parentIds: json['Parent IDs'],
      partitions: json['Number of Partitions'],
      storageLevel: useDisk || useMemory ? level : undefined,
    };
  });

const stageSchema = z.object({
  'Stage ID': number,
  'Stage Attempt ID': number,
  'Stage Name': text,
  'Number of Tasks': number,
  'RDD Info': rddSchema.array(),
  'Parent IDs': number.array(),
  'Submission Time': number.optional(),
  'Failure Reason': text.optional(),
});

function stageOf(json: z.infer<typeof stageSchema>): StageInfo {
  return {
    stageId: json['Stage ID'],
    attempt: json['Stage Attempt ID'],
    name: json['Stage Name'],
    tasks: json['Number of Tasks'],
    parentIds: json['Parent IDs'],
    rdds: json['RDD Info'],
  };
}

export const jobStartSchema = z
  .object({
    'Job ID': number,
    'Submission Time': number,
    'Stage Infos': stageSchema.array(),
    Properties: z.record(text, text).default({}),
    Kindling: z.object({}).optional(),
  })
  .transform(({ Properties: properties, ...json }): SparkEvent => {
    const stages = json['Stage Infos'].map(stageOf);
    // Spark lists a job's stages in any order, and numbers the last one highest.
    if (!json.Kindling) stages.sort((a, b) => b.stageId - a.stageId);
    const executionId = properties[JOB_PROPERTIES.executionId];
    return {
      type: 'jobStart',
      time: json['Submission Time'],
      jobId: json['Job ID'],
      name: properties[JOB_PROPERTIES.name] ?? stages[0]?.name ?? '',
      group: properties[JOB_PROPERTIES.group],
      description: properties[JOB_PROPERTIES.description],
      executionId: executionId === undefined ? undefined : Number(executionId),
      stages,
    };
  });

const sparkFailure = (message: string) => ({ name: 'SparkException', message });

export const jobEndSchema = z
  .object({
    'Job ID': number,
    'Completion Time': number,
    'Job Result': z.object({ Exception: z.object({ Message: text.nullish() }).optional() }),
    Kindling: ownFailure,
  })
  .transform((json): SparkEvent => {
    const { Exception: exception } = json['Job Result'];
    const failure = json.Kindling?.failure ?? (exception && sparkFailure(exception.Message ?? ''));
    return { type: 'jobEnd', time: json['Completion Time'], jobId: json['Job ID'], failure };
  });

export const stageSubmittedSchema = z
  .object({ 'Stage Info': stageSchema })
  .transform(({ 'Stage Info': info }): SparkEvent => ({
    type: 'stageSubmitted',
    time: info['Submission Time'] ?? 0,
    stage: stageOf(info),
  }));

export const stageCompletedSchema = z
  .object({ 'Stage Info': stageSchema.extend({ 'Completion Time': number }) })
  .transform(({ 'Stage Info': info }): SparkEvent => ({
    type: 'stageCompleted',
    time: info['Completion Time'],
    stage: stageOf(info),
    submissionTime: info['Submission Time'] ?? info['Completion Time'],
    failureReason: info['Failure Reason'],
  }));

export const sqlStartSchema = z
  .object({
    executionId: number,
    time: number,
    description: text,
    details: text,
    jobGroupId: text.nullish(),
    Kindling: z.object({ hasText: z.boolean() }).optional(),
  })
  .transform(({ details, jobGroupId, Kindling: own, ...rest }): SparkEvent => ({
    type: 'sqlStart',
    ...rest,
    text: own?.hasText ? details : undefined,
    group: jobGroupId ?? undefined,
  }));

const planSchema: z.ZodType<PlanNode> = z.object({
  name: text,
  description: text,
  children: z.lazy(() => planSchema.array()),
});

/** Spark's own updates have no fragments, and give no event. */
export const sqlFragmentSchema = z
  .object({
    executionId: number,
    Kindling: z
      .object({ time: number, rddId: number, inputRddIds: number.array(), plan: planSchema })
      .optional(),
  })
  .transform(
    ({ executionId, Kindling: own }): SparkEvent | undefined =>
      own && { type: 'sqlFragment', executionId, ...own },
  );

export const sqlEndSchema = z
  .object({ executionId: number, time: number, errorMessage: text.nullish(), Kindling: ownFailure })
  .transform(({ errorMessage, Kindling: own, ...rest }): SparkEvent => ({
    type: 'sqlEnd',
    ...rest,
    failure: own?.failure ?? (errorMessage ? sparkFailure(errorMessage) : undefined),
  }));
