/**
 * Spark's JSON for tasks. These lines are most of a log, so they omit what Spark can do without, and
 * are put together as text, which is several times faster than `JSON.stringify`.
 */
import type { EventOf, Failure, TaskInfo, TaskMetrics } from '../events.ts';
import { NANOS_PER_MILLI } from './format.ts';

const json = JSON.stringify;

const NEEDS_NO_ESCAPE = /^[\w.:-]*$/;
const quoted = (text: string) => (NEEDS_NO_ESCAPE.test(text) ? `"${text}"` : json(text));

function taskFields(task: TaskInfo, finishTime: number, hasFailed: boolean, wasKilled: boolean) {
  return (
    `"Stage ID":${task.stageId},"Stage Attempt ID":${task.stageAttempt},` +
    `"Task Info":{"Task ID":${task.taskId},"Index":${task.partition},"Attempt":${task.attempt},` +
    `"Partition ID":${task.partition},"Launch Time":${task.launchTime},` +
    `"Executor ID":${quoted(task.executorId)},"Host":${quoted(task.host)},"Locality":"ANY",` +
    `"Speculative":${task.speculative},"Getting Result Time":0,"Finish Time":${finishTime},` +
    `"Failed":${hasFailed},"Killed":${wasKilled}}`
  );
}

export function failureText({ name, message, stack }: Failure): string {
  return `${name}: ${message}${stack ? `\n${stack}` : ''}`;
}

function endReason({ task, ending }: EventOf<'taskEnd'>): string {
  switch (ending.kind) {
    case 'succeeded':
      return '{"Reason":"Success"}';
    case 'failed':
      return json({
        Reason: 'ExceptionFailure',
        'Class Name': ending.failure.name,
        Description: ending.failure.message,
        'Stack Trace': [],
        'Full Stack Trace': failureText(ending.failure),
        'Accumulator Updates': [],
      });
    case 'inputLost':
      return json({
        Reason: 'FetchFailed',
        'Shuffle ID': -1,
        'Map ID': -1,
        'Map Index': -1,
        'Reduce ID': task.partition,
        Message: ending.message,
      });
    case 'executorLost':
      return json({
        Reason: 'ExecutorLostFailure',
        'Executor ID': task.executorId,
        'Exit Caused By App': ending.isBlamed,
        'Loss Reason': ending.message,
      });
    case 'killed':
      return json({ Reason: 'TaskKilled', 'Kill Reason': 'no longer needed' });
  }
}

/** What Spark has no field for. */
function ownFields({ ending, metrics }: EventOf<'taskEnd'>): string {
  const figures = metrics
    ? `"cpuTime":${metrics.cpuTime},"recordsOut":${metrics.recordsOut},"residentBytes":${metrics.residentBytes}`
    : '';
  if (ending.kind !== 'failed') return figures;
  return `${figures && `${figures},`}"failure":${json(ending.failure)}`;
}

function taskMetrics(metrics: TaskMetrics, writesShuffle: boolean): string {
  const shuffleRecords = writesShuffle ? metrics.recordsOut : 0;
  const outputRecords = !writesShuffle && metrics.outputBytes > 0 ? metrics.recordsOut : 0;
  return (
    `{"Executor Deserialize Time":0,"Executor Run Time":${metrics.runTime},` +
    `"Executor CPU Time":${Math.round(metrics.cpuTime * NANOS_PER_MILLI)},` +
    `"Result Size":${metrics.resultBytes},"JVM GC Time":0,"Result Serialization Time":0,` +
    `"Memory Bytes Spilled":0,"Disk Bytes Spilled":${metrics.spilledBytes},` +
    `"Shuffle Read Metrics":{"Remote Blocks Fetched":0,"Local Blocks Fetched":0,` +
    `"Fetch Wait Time":0,"Remote Bytes Read":${metrics.remoteShuffleReadBytes},` +
    `"Local Bytes Read":${metrics.localShuffleReadBytes}},` +
    `"Shuffle Write Metrics":{"Shuffle Bytes Written":${metrics.shuffleWriteBytes},` +
    `"Shuffle Write Time":0,"Shuffle Records Written":${shuffleRecords}},` +
    `"Input Metrics":{"Bytes Read":${metrics.inputBytes}},` +
    `"Output Metrics":{"Bytes Written":${metrics.outputBytes},"Records Written":${outputRecords}}}`
  );
}

export function taskStartLine({ task, time }: EventOf<'taskStart'>): string {
  const own = time === task.launchTime ? '' : `,"Kindling":{"time":${time}}`;
  return `{"Event":"SparkListenerTaskStart",${taskFields(task, 0, false, false)}${own}}\n`;
}

export function taskEndLine(event: EventOf<'taskEnd'>): string {
  const { task, time, ending, metrics, writesShuffle } = event;
  const wasKilled = ending.kind === 'killed';
  const hasFailed = !wasKilled && ending.kind !== 'succeeded';
  return (
    `{"Event":"SparkListenerTaskEnd",${taskFields(task, time, hasFailed, wasKilled)},` +
    `"Task Type":"${writesShuffle ? 'ShuffleMapTask' : 'ResultTask'}",` +
    `"Task End Reason":${endReason(event)},` +
    (metrics ? `"Task Metrics":${taskMetrics(metrics, writesShuffle)},` : '') +
    `"Kindling":{${ownFields(event)}}}\n`
  );
}
