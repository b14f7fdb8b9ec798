import { z } from 'zod';
import type { SparkEvent, TaskEnding, TaskInfo, TaskMetrics } from '../events.ts';
import { NANOS_PER_MILLI } from './format.ts';

const number = z.number();
const text = z.string();

export const failureSchema = z.object({
  name: text,
  message: text,
  stack: text.optional(),
  source: z.object({ file: text, line: number, column: number, text: text.optional() }).optional(),
});

const taskSchema = z.object({
  'Stage ID': number,
  'Stage Attempt ID': number,
  'Task Info': z.object({
    'Task ID': number,
    Index: number,
    Attempt: number,
    'Partition ID': number.optional(),
    'Launch Time': number,
    'Executor ID': text,
    Host: text,
    Speculative: z.boolean(),
    'Finish Time': number,
  }),
});

const metricsSchema = z.object({
  'Executor Run Time': number,
  'Executor CPU Time': number,
  'Result Size': number,
  'Disk Bytes Spilled': number,
  'Shuffle Read Metrics': z.object({ 'Remote Bytes Read': number, 'Local Bytes Read': number }),
  'Shuffle Write Metrics': z.object({
    'Shuffle Bytes Written': number,
    'Shuffle Records Written': number,
  }),
  'Input Metrics': z.object({ 'Bytes Read': number }),
  'Output Metrics': z.object({ 'Bytes Written': number, 'Records Written': number }),
});

const endSchema = taskSchema.extend({
  'Task Type': text,
  'Task End Reason': z.object({
    Reason: text,
    'Class Name': text.optional(),
    Description: text.nullish(),
    Message: text.nullish(),
    'Exit Caused By App': z.boolean().optional(),
    'Loss Reason': text.nullish(),
  }),
  'Task Metrics': metricsSchema.nullish(),
  Kindling: z
    .object({ cpuTime: number, recordsOut: number, residentBytes: number, failure: failureSchema })
    .partial()
    .optional(),
});

type End = z.infer<typeof endSchema>;

function taskOf(json: z.infer<typeof taskSchema>): TaskInfo {
  const info = json['Task Info'];
  return {
    taskId: info['Task ID'],
    stageId: json['Stage ID'],
    stageAttempt: json['Stage Attempt ID'],
    partition: info['Partition ID'] ?? info.Index,
    attempt: info.Attempt,
    executorId: info['Executor ID'],
    host: info.Host,
    launchTime: info['Launch Time'],
    speculative: info.Speculative,
  };
}

function endingOf({ 'Task End Reason': reason, Kindling: own }: End): TaskEnding {
  switch (reason.Reason) {
    case 'Success':
      return { kind: 'succeeded' };
    case 'TaskKilled':
    case 'TaskCommitDenied':
      return { kind: 'killed' };
    case 'FetchFailed':
      return { kind: 'inputLost', message: reason.Message ?? '' };
    case 'ExecutorLostFailure': {
      const isBlamed = reason['Exit Caused By App'] ?? true;
      return { kind: 'executorLost', message: reason['Loss Reason'] ?? '', isBlamed };
    }
    default: {
      const name = reason['Class Name'] ?? reason.Reason;
      const failure = own?.failure ?? { name, message: reason.Description ?? '' };
      return { kind: 'failed', failure };
    }
  }
}

function metricsOf({ 'Task Metrics': metrics, Kindling: own }: End): TaskMetrics | undefined {
  if (!metrics) return undefined;
  const shuffleRead = metrics['Shuffle Read Metrics'];
  const shuffleWrite = metrics['Shuffle Write Metrics'];
  const output = metrics['Output Metrics'];
  const recordsWritten = shuffleWrite['Shuffle Records Written'] + output['Records Written'];
  return {
    runTime: metrics['Executor Run Time'],
    cpuTime: own?.cpuTime ?? metrics['Executor CPU Time'] / NANOS_PER_MILLI,
    inputBytes: metrics['Input Metrics']['Bytes Read'],
    outputBytes: output['Bytes Written'],
    localShuffleReadBytes: shuffleRead['Local Bytes Read'],
    remoteShuffleReadBytes: shuffleRead['Remote Bytes Read'],
    shuffleWriteBytes: shuffleWrite['Shuffle Bytes Written'],
    recordsOut: own?.recordsOut ?? recordsWritten,
    spilledBytes: metrics['Disk Bytes Spilled'],
    resultBytes: metrics['Result Size'],
    residentBytes: own?.residentBytes ?? 0,
  };
}

export const taskStartSchema = taskSchema
  .extend({ Kindling: z.object({ time: number.optional() }).optional() })
  .transform((json): SparkEvent => {
    const task = taskOf(json);
    return { type: 'taskStart', time: json.Kindling?.time ?? task.launchTime, task };
  });

export const taskEndSchema = endSchema.transform((json): SparkEvent => ({
  type: 'taskEnd',
  time: json['Task Info']['Finish Time'],
  task: taskOf(json),
  writesShuffle: json['Task Type'] === 'ShuffleMapTask',
  ending: endingOf(json),
  metrics: metricsOf(json),
}));
