import type { EventOf, RddInfo, SparkEvent, StageInfo } from '../events.ts';
import { streamJson } from './encode-streams.ts';
import { failureText, taskEndLine, taskStartLine } from './encode-tasks.ts';
import { JOB_PROPERTIES, SQL_EVENTS } from './format.ts';
import { QueryPlan } from './query-plan.ts';

const line = (json: object) => `${JSON.stringify(json)}\n`;

function storageLevel(level: RddInfo['storageLevel']) {
  return {
    'Use Disk': level?.useDisk ?? false,
    'Use Memory': level?.useMemory ?? false,
    'Use Off Heap': false,
    Deserialized: level?.deserialized ?? false,
    Replication: 1,
  };
}

function rddInfo(rdd: RddInfo) {
  return {
    'RDD ID': rdd.id,
    Name: rdd.name,
    // Spark's picture of a stage has a box for each scope.
    Scope: JSON.stringify({ id: String(rdd.id), name: rdd.name }),
    Callsite: rdd.callSite,
    'Parent IDs': rdd.parentIds,
    'Storage Level': storageLevel(rdd.storageLevel),
    'Number of Partitions': rdd.partitions,
    'Number of Cached Partitions': 0,
    'Memory Size': 0,
    'Disk Size': 0,
  };
}

function stageInfo(stage: StageInfo) {
  return {
    'Stage ID': stage.stageId,
    'Stage Attempt ID': stage.attempt,
    'Stage Name': stage.name,
    'Number of Tasks': stage.tasks,
    'RDD Info': stage.rdds.map(rddInfo),
    'Parent IDs': stage.parentIds,
    Details: '',
    Accumulables: [],
    'Resource Profile Id': 0,
  };
}

function jobStart(event: EventOf<'jobStart'>) {
  return {
    Event: 'SparkListenerJobStart',
    'Job ID': event.jobId,
    'Submission Time': event.time,
    'Stage Infos': event.stages.map(stageInfo),
    'Stage IDs': event.stages.map(({ stageId }) => stageId),
    Properties: {
      [JOB_PROPERTIES.name]: event.name,
      [JOB_PROPERTIES.group]: event.group,
      [JOB_PROPERTIES.description]: event.description,
      [JOB_PROPERTIES.executionId]: event.executionId?.toString(),
    },
    // It says that the stages are in Kindling's order.
    Kindling: {},
  };
}

function jobEnd({ jobId, time, failure }: EventOf<'jobEnd'>) {
  const exception = failure && { Message: failureText(failure), 'Stack Trace': [] };
  return {
    Event: 'SparkListenerJobEnd',
    'Job ID': jobId,
    'Completion Time': time,
    'Job Result': { Result: failure ? 'JobFailed' : 'JobSucceeded', Exception: exception },
    Kindling: { failure },
  };
}

/** Turns one application's events, in their order, into lines of Spark's JSON. */
export class Encoder {
  readonly #addresses = new Map<string, { host: string; port: number }>();
  readonly #plans = new Map<number, QueryPlan>();

  encode(event: SparkEvent): string {
    if (event.type === 'taskStart') return taskStartLine(event);
    if (event.type === 'taskEnd') return taskEndLine(event);
    const json = this.#toJson(event);
    return Array.isArray(json) ? json.map(line).join('') : line(json);
  }

  #toJson(event: Exclude<SparkEvent, { task: unknown }>): object | object[] {
    const { time } = event;
    switch (event.type) {
      case 'applicationStart':
        return {
          Event: 'SparkListenerApplicationStart',
          'App Name': event.name,
          'App ID': event.appId,
          Timestamp: time,
          User: event.user,
          Kindling: { version: event.version },
        };
      case 'environmentUpdate':
        return {
          Event: 'SparkListenerEnvironmentUpdate',
          'JVM Information': {},
          'Spark Properties': event.settings,
          'Hadoop Properties': {},
          'System Properties': event.runtime,
          'Classpath Entries': {},
          Kindling: { time },
        };
      case 'applicationEnd':
        return { Event: 'SparkListenerApplicationEnd', Timestamp: time };
      case 'executorAdded':
        return this.#executorAdded(event);
      case 'executorRemoved':
        this.#addresses.delete(event.executorId);
        return {
          Event: 'SparkListenerExecutorRemoved',
          Timestamp: time,
          'Executor ID': event.executorId,
          'Removed Reason': event.reason,
        };
      case 'jobStart':
        return jobStart(event);
      case 'jobEnd':
        return jobEnd(event);
      case 'stageSubmitted':
        return {
          Event: 'SparkListenerStageSubmitted',
          'Stage Info': { ...stageInfo(event.stage), 'Submission Time': time },
          Properties: {},
        };
      case 'stageCompleted':
        return {
          Event: 'SparkListenerStageCompleted',
          'Stage Info': {
            ...stageInfo(event.stage),
            'Submission Time': event.submissionTime,
            'Completion Time': time,
            'Failure Reason': event.failureReason,
          },
        };
      case 'blockUpdated':
        return this.#blockUpdated(event);
      case 'unpersistRdd':
        return { Event: 'SparkListenerUnpersistRDD', 'RDD ID': event.rddId, Kindling: { time } };
      case 'sqlStart':
        return this.#sqlStart(event);
      case 'sqlFragment':
        return this.#sqlFragment(event);
      case 'sqlEnd': {
        const { executionId, failure } = event;
        this.#plans.delete(executionId);
        const errorMessage = failure ? failureText(failure) : '';
        return { Event: SQL_EVENTS.end, executionId, time, errorMessage, Kindling: { failure } };
      }
      case 'streamStart':
      case 'streamProgress':
      case 'streamIdle':
      case 'streamEnd':
        return streamJson(event);
    }
  }

  /** Spark asserts that a port is above zero, and that an IPv6 address is in brackets. */
  #blockManagerId(executorId: string) {
    const { host, port } = this.#addresses.get(executorId) ?? { host: 'unknown', port: 0 };
    return {
      'Executor ID': executorId,
      Host: host.includes(':') ? `[${host}]` : host,
      Port: Math.max(port, 1),
    };
  }

  #executorAdded(event: EventOf<'executorAdded'>) {
    const { time, executorId, host, port, cores, memoryBytes, cacheBytes } = event;
    this.#addresses.set(executorId, { host, port });
    const executor = {
      Event: 'SparkListenerExecutorAdded',
      Timestamp: time,
      'Executor ID': executorId,
      'Executor Info': { Host: host, 'Total Cores': cores, 'Log Urls': {} },
      Kindling: { port, memoryBytes, cacheBytes },
    };
    const blockManager = {
      Event: 'SparkListenerBlockManagerAdded',
      'Block Manager ID': this.#blockManagerId(executorId),
      'Maximum Memory': cacheBytes,
      Timestamp: time,
      'Maximum Onheap Memory': cacheBytes,
      'Maximum Offheap Memory': 0,
    };
    return [executor, blockManager];
  }

  #blockUpdated(event: EventOf<'blockUpdated'>) {
    const { time, rddId, partition, executorId, memoryBytes, diskBytes } = event;
    const level = { useDisk: diskBytes > 0, useMemory: memoryBytes > 0, deserialized: false };
    return {
      Event: 'SparkListenerBlockUpdated',
      'Block Updated Info': {
        'Block Manager ID': this.#blockManagerId(executorId),
        'Block ID': `rdd_${rddId}_${partition}`,
        'Storage Level': storageLevel(level),
        'Memory Size': memoryBytes,
        'Disk Size': diskBytes,
      },
      Kindling: { time },
    };
  }

  #sqlStart({ executionId, description, text, group, time }: EventOf<'sqlStart'>) {
    const plan = new QueryPlan();
    this.#plans.set(executionId, plan);
    return {
      Event: SQL_EVENTS.start,
      executionId,
      rootExecutionId: executionId,
      description,
      details: text ?? '',
      ...plan.toSpark(),
      time,
      modifiedConfigs: {},
      jobTags: [],
      jobGroupId: group,
      Kindling: { hasText: text !== undefined },
    };
  }

  #sqlFragment({ executionId, rddId, inputRddIds, plan, time }: EventOf<'sqlFragment'>) {
    const whole = this.#plans.get(executionId) ?? new QueryPlan();
    whole.add({ rddId, inputRddIds, plan });
    return {
      Event: SQL_EVENTS.update,
      executionId,
      ...whole.toSpark(),
      Kindling: { time, rddId, inputRddIds, plan },
    };
  }
}
