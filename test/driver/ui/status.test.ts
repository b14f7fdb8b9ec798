import { expect, test } from 'vitest';
import { APPLICATION_ROUTES } from '../../../driver/ui/api/application-routes.ts';
import { MIB, stage, START, Story, thrown } from './story.ts';

const map = stage(0, 3);
const reduce = (stageId: number) => stage(stageId, 2, { parentIds: [0] });
const statuses = (stages: { status: string }[]) => stages.map(({ status }) => status);

test('a job counts its stages and tasks as it goes', () => {
  const story = new Story();
  story.post('jobStart', { jobId: 0, name: 'count', group: 'g', stages: [reduce(1), map] });
  story.post('stageSubmitted', { stage: map });
  story.task(map, 0, 100, { ending: thrown('once'), inputBytes: 1 });
  story.task(map, 0, 200, { attempt: 1, inputBytes: 5, cpuTime: 1.5 });
  story.launch(map, 1);

  expect(story.get('jobs')).toMatchObject([
    {
      status: 'RUNNING',
      jobGroup: 'g',
      submissionTime: '2026-01-31T09:30:00.000GMT',
      stageIds: [0, 1],
      numTasks: 5,
      numActiveTasks: 1,
      numCompletedTasks: 1,
      numFailedTasks: 1,
      numActiveStages: 1,
      numSkippedStages: 0,
      duration: 300,
    },
  ]);
  expect(story.get('stages')).toMatchObject([
    { stageId: 1, status: 'PENDING' },
    { status: 'ACTIVE', inputBytes: 6, executorRunTime: 300, executorCpuTime: 1_500_000 },
  ]);
  expect(story.get('stages/:stageId/:attemptId/taskList', [0, 0])).toMatchObject([
    { status: 'FAILED', errorMessage: 'TypeError: once', duration: 100 },
    { status: 'SUCCESS', attempt: 1, taskMetrics: { inputMetrics: { bytesRead: 5 } } },
    { status: 'RUNNING', index: 1 },
  ]);
});

test('a stage that ran for one job is skipped for the next', () => {
  const story = new Story();
  for (const jobId of [0, 1]) {
    story.post('jobStart', { jobId, name: 'count', stages: [reduce(jobId + 1), map] });
    if (jobId === 0) story.runStage(map);
    story.runStage(reduce(jobId + 1));
    story.post('jobEnd', { jobId });
  }
  expect(story.get('jobs')).toMatchObject([
    { numTasks: 5, numCompletedTasks: 2, numSkippedTasks: 3, numSkippedStages: 1 },
    { numTasks: 5, numCompletedTasks: 5, numSkippedTasks: 0, numCompletedStages: 2 },
  ]);
  expect(statuses(story.get('jobs/:jobId/graph', [1]).stages)).toEqual(['SKIPPED', 'COMPLETE']);
  expect(statuses(story.get('stages/:stageId', [0]))).toEqual(['COMPLETE']);
});

test('jobs that run at once share a stage, which outlives the first to end', () => {
  const story = new Story();
  story.post('jobStart', { jobId: 0, name: 'a', stages: [reduce(1), map] });
  story.post('stageSubmitted', { stage: map });
  story.post('jobStart', { jobId: 1, name: 'b', stages: [reduce(2), map] });
  story.task(map, 0, 10);
  story.post('jobEnd', { jobId: 0, failure: { name: 'AbortError', message: 'cancelled' } });
  expect(story.get('jobs').map((job) => job.numCompletedTasks)).toEqual([1, 1]);
  expect(statuses(story.get('stages'))).toEqual(['PENDING', 'SKIPPED', 'ACTIVE']);
  expect(story.get('stages/:stageId/:attemptId', [0, 0]).jobIds).toEqual([0, 1]);
});

test('a stage that runs again has attempts, and its partitions and rows count once', () => {
  const story = new Story();
  const rdds = [{ id: 7, name: 'sql', callSite: '', parentIds: [], partitions: 3 }];
  const plan = { name: 'Scan', description: 'Scan t', children: [] };
  story.post('sqlStart', { executionId: 0, description: 'show', text: 'TABLE t' });
  story.post('sqlFragment', { executionId: 0, rddId: 7, inputRddIds: [], plan });
  story.post('jobStart', { jobId: 0, name: 'show', executionId: 0, stages: [map] });
  for (const info of [stage(0, 3, { rdds }), stage(0, 1, { rdds, attempt: 1 })]) {
    story.runStage(info, (partition) => story.task(info, partition, 10, { recordsOut: 100 }));
  }
  story.post('jobEnd', { jobId: 0 });
  story.post('sqlEnd', { executionId: 0 });

  expect(story.get('stages/:stageId', [0]).map((it) => it.numTasks)).toEqual([3, 1]);
  expect(story.get('jobs')).toMatchObject([
    { numCompletedTasks: 4, numCompletedIndices: 3, numCompletedStages: 1 },
  ]);
  expect(story.get('sql/:executionId', [0])).toMatchObject({
    status: 'COMPLETED',
    successJobIds: [0],
    planDescription: 'Fragment 7\n  Scan t',
    fragments: [{ rows: 300, numTasks: 3, numCompletedTasks: 3, taskTime: 40, stageIds: [0] }],
  });
});

test('cached blocks follow their moves, and go with their executor', () => {
  const story = new Story();
  story.addExecutor('2', 1);
  const storageLevel = { useDisk: true, useMemory: true, deserialized: true };
  const rdd = { id: 4, name: 'words', callSite: '', parentIds: [], partitions: 3, storageLevel };
  story.runJob(stage(0, 3, { rdds: [rdd] }));
  const store = (partition: number, executorId: string, memoryBytes: number, diskBytes = 0) =>
    story.post('blockUpdated', { rddId: 4, partition, executorId, memoryBytes, diskBytes });
  store(0, '1', MIB);
  store(1, '1', 50);
  store(1, '1', 0, 20);
  store(2, '2', 5);
  expect(story.get('storage/rdd/:rddId', [4])).toMatchObject({
    storageLevel: 'Disk Memory Deserialized 1x Replicated',
    numCachedPartitions: 3,
    memoryUsed: MIB + 5,
    diskUsed: 20,
    dataDistribution: [{ address: 'node:7000', memoryRemaining: 9 * MIB }, { memoryUsed: 5 }],
    partitions: [{}, { blockName: 'rdd_4_1', storageLevel: 'Disk Serialized 1x Replicated' }, {}],
  });

  story.post('executorRemoved', { executorId: '2', reason: 'It ran out of memory.' });
  store(0, '1', 0);
  expect(story.get('executors')).toMatchObject([{ id: '1', rddBlocks: 1, utilization: 1 }]);
  expect(story.get('allexecutors')[1]).toMatchObject({ isActive: false, rddBlocks: 0 });
  story.post('unpersistRdd', { rddId: 4 });
  expect(story.get('storage/rdd')).toEqual([]);
});

function interrupted(): Story {
  const story = new Story({ cores: 2 });
  story.post('sqlStart', { executionId: 0, description: 'show' });
  story.post('jobStart', { jobId: 0, name: 'show', executionId: 0, stages: [map] });
  story.post('stageSubmitted', { stage: map });
  story.launch(map, 0);
  story.task(map, 1, 700);
  return story;
}

test('in a log that just stops, time stands still at the last event', () => {
  const story = interrupted();
  expect(story.get('overview')).toMatchObject({
    state: 'incomplete',
    now: START + 700,
    application: { attempts: [{ completed: false, duration: 700, endTimeEpoch: -1 }] },
  });
  expect(story.get('stages/:stageId/:attemptId/taskList', [0, 0])[0]).toMatchObject({
    status: 'RUNNING',
    duration: 700,
  });
});

test('nothing goes on running once the application has ended', () => {
  const story = interrupted();
  story.post('applicationEnd', {});
  expect(story.get('overview')).toMatchObject({
    state: 'ended',
    jobs: { running: 0 },
    tasks: { running: 0, succeeded: 1, killed: 1 },
  });
  const all = [story.get('jobs'), story.get('stages'), story.get('sql')].flat();
  expect(statuses(all)).toEqual(['UNKNOWN', 'FAILED', 'FAILED']);
});

test('every route answers or refuses, whichever stretch of the events is missing', () => {
  const whole = interrupted();
  whole.runJob(stage(1, 2));
  whole.post('executorRemoved', { executorId: '1', reason: 'idle' });
  whole.post('applicationEnd', {});
  for (let from = 1; from < whole.events.length; from++) {
    for (let to = from; to <= whole.events.length; to++) {
      const story = new Story();
      for (const event of whole.events.toSpliced(from, to - from)) story.status.onEvent(event);
      for (const path of Object.keys(APPLICATION_ROUTES)) {
        let answer: unknown;
        try {
          answer = story.get(path, [path.startsWith('sql') ? 0 : 1, 0]);
        } catch (error) {
          answer = {};
          expect(error).toMatchObject({ statusCode: 404 });
        }
        // JSON writes NaN and Infinity as null.
        expect(JSON.stringify(answer)).not.toContain('null');
      }
    }
  }
});

test("a stage's analysis follows its tasks, and sorts them only when one more has succeeded", () => {
  const story = new Story();
  const info = stage(0, 2);
  const histogramOf = (bins = '30') =>
    story.get('stages/:stageId/:attemptId/analysis', [0, 0], { bins }).histograms.duration;
  story.runJob(info, (partition) => {
    story.task(info, partition, 10 + partition);
    expect(histogramOf()).toMatchObject({ min: 10, max: 10 + partition });
  });
  expect(histogramOf()).toBe(histogramOf());
  expect(histogramOf('2')!.counts).toEqual([1, 1]);
});
