import type {
  BatchProgress,
  EventOf,
  EventType,
  Failure,
  PlanNode,
  RddInfo,
  SparkEvent,
  StageInfo,
  TaskEnding,
  TaskInfo,
  TaskMetrics,
} from '../../../driver/events/events.ts';
import { noMetrics } from '../../../common/protocol/task-metrics.ts';
import { seeded } from '../../executor/formats/harness.ts';

const TEXTS = ['', 'plain', 'a "b" \\ c', 'two\nlines\r\u2028', 'é😀', '\ud800', '<b>\0', '::1'];

/** Events of every type, with awkward values. The compiler demands a maker for each new type. */
export function randomEvents(seed: number, count: number): SparkEvent[] {
  const below = seeded(seed);
  const pick = <T>(choices: T[]) => choices[below(choices.length)]!;
  const id = () => below(5);
  const amount = () => pick([0, below(1000), 2 ** 40 + below(1000), below(1e6) / 7]);
  const time = () => 1.7e12 + below(1e9);
  const text = () => pick(TEXTS);
  const flag = () => below(2) === 0;
  const maybe = <T>(make: () => T) => (flag() ? make() : undefined);
  const some = <T>(make: () => T) => Array.from({ length: below(3) }, make);
  const record = () => Object.fromEntries(some(() => [text(), text()]));

  const rdd = (): RddInfo => ({
    id: id(),
    name: text(),
    callSite: text(),
    parentIds: some(id),
    partitions: id(),
    storageLevel: maybe(() => {
      const useDisk = flag();
      return { useDisk, useMemory: !useDisk || flag(), deserialized: flag() };
    }),
  });
  const stage = (): StageInfo => ({
    stageId: id(),
    attempt: id(),
    name: text(),
    tasks: id(),
    parentIds: some(id),
    rdds: some(rdd),
  });
  const task = (): TaskInfo => ({
    taskId: below(1e9),
    stageId: id(),
    stageAttempt: id(),
    partition: id(),
    attempt: id(),
    executorId: text(),
    host: text(),
    launchTime: time(),
    speculative: flag(),
  });
  const failure = (): Failure => ({
    name: text(),
    message: text(),
    stack: maybe(text),
    source: maybe(() => ({ file: text(), line: id(), column: id(), text: maybe(text) })),
  });
  const ending = () =>
    pick<TaskEnding>([
      { kind: 'succeeded' },
      { kind: 'failed', failure: failure() },
      { kind: 'inputLost', message: text() },
      { kind: 'executorLost', message: text(), isBlamed: flag() },
      { kind: 'killed' },
    ]);
  const metrics = (): TaskMetrics => ({
    ...noMetrics(),
    ...Object.fromEntries(Object.keys(noMetrics()).map((key) => [key, amount()])),
  });
  const plan = (depth = 0): PlanNode => ({
    name: text(),
    description: text(),
    children: depth < 3 ? some(() => plan(depth + 1)) : [],
  });
  const run = () => ({ id: text(), runId: text() });
  const iso = () => new Date(time()).toISOString();
  const progress = (): BatchProgress => ({
    ...run(),
    name: pick([null, text()]),
    timestamp: iso(),
    batchId: id(),
    batchDuration: amount(),
    durationMs: { addBatch: amount() },
    eventTime: { watermark: maybe(iso), max: maybe(iso) },
    stateOperators: some(() => ({
      operatorName: text(),
      numRowsTotal: amount(),
      numRowsUpdated: amount(),
      numRowsRemoved: amount(),
      numRowsDroppedByWatermark: amount(),
      memoryUsedBytes: amount(),
      numShufflePartitions: id(),
    })),
    sources: some(() => ({
      description: text(),
      startOffset: pick([null, text()]),
      endOffset: text(),
      numInputRows: amount(),
      inputRowsPerSecond: amount(),
      processedRowsPerSecond: amount(),
    })),
    sink: { description: text(), numOutputRows: pick([-1, amount()]) },
  });

  const makers: { [Type in EventType]: () => Omit<EventOf<Type>, 'type' | 'time'> } = {
    applicationStart: () => ({ appId: text(), name: text(), user: text(), version: text() }),
    environmentUpdate: () => ({ settings: record(), runtime: record() }),
    applicationEnd: () => ({}),
    executorAdded: () => ({
      executorId: text(),
      host: text(),
      port: id(),
      cores: id(),
      memoryBytes: amount(),
      cacheBytes: amount(),
    }),
    executorRemoved: () => ({ executorId: text(), reason: text() }),
    jobStart: () => ({
      jobId: id(),
      name: text(),
      group: maybe(text),
      description: maybe(text),
      executionId: maybe(id),
      stages: [stage(), ...some(stage)],
    }),
    jobEnd: () => ({ jobId: id(), failure: maybe(failure) }),
    stageSubmitted: () => ({ stage: stage() }),
    stageCompleted: () => ({ stage: stage(), submissionTime: time(), failureReason: maybe(text) }),
    taskStart: () => ({ task: task() }),
    taskEnd: () => ({
      task: task(),
      writesShuffle: flag(),
      ending: ending(),
      metrics: maybe(metrics),
    }),
    blockUpdated: () => ({
      rddId: id(),
      partition: id(),
      executorId: text(),
      memoryBytes: amount(),
      diskBytes: amount(),
    }),
    unpersistRdd: () => ({ rddId: id() }),
    sqlStart: () => ({
      executionId: id(),
      description: text(),
      text: maybe(text),
      group: maybe(text),
    }),
    sqlFragment: () => ({ executionId: id(), rddId: id(), inputRddIds: some(id), plan: plan() }),
    sqlEnd: () => ({ executionId: id(), failure: maybe(failure) }),
    streamStart: () => ({ ...run(), name: pick([null, text()]), triggerInterval: amount() }),
    streamProgress: () => ({ progress: progress() }),
    streamIdle: run,
    streamEnd: () => ({ ...run(), failure: maybe(failure) }),
  };
  const types = Object.keys(makers) as EventType[];
  return Array.from({ length: count }, () => {
    const type = pick(types);
    return { type, time: time(), ...makers[type]() } as SparkEvent;
  });
}
