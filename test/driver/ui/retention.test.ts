import { describe, expect, test } from 'vitest';
import { stage, Story, thrown } from './story.ts';

test('the oldest finished jobs, stages, queries and executors are dropped', () => {
  const story = new Story({ jobs: 3, stages: 2, executions: 2, deadExecutors: 1 });
  story.post('jobStart', { jobId: 0, name: 'slow', stages: [stage(0, 1)] });
  for (let id = 1; id <= 9; id++) {
    story.post('sqlStart', { executionId: id, description: 'show' });
    story.runJob(stage(id, 2));
    story.post('sqlEnd', { executionId: id });
    story.addExecutor(`e${id}`, 1);
    story.post('executorRemoved', { executorId: `e${id}`, reason: 'idle' });
  }
  expect(story.get('jobs')).toMatchObject([
    { jobId: 9 },
    { jobId: 8, numCompletedTasks: 2 },
    { jobId: 0 },
  ]);
  expect(story.get('stages').map(({ stageId }) => stageId)).toEqual([9, 0]);
  expect(story.get('sql').map(({ id }) => id)).toEqual([8, 9]);
  expect(story.get('allexecutors').map(({ id }) => id)).toEqual(['1', 'e9']);
  expect(story.get('overview')).toMatchObject({
    jobs: { running: 1, succeeded: 9 },
    tasks: { succeeded: 18 },
    dropped: { jobs: 7, stages: 8, queries: 7 },
  });
  expect(() => story.get('jobs/:jobId', [1])).toThrow('spark.ui.retainedJobs');
});

test('old stages give up their tasks to new ones, but keep a sample', () => {
  const story = new Story({ tasksInAll: 1000 });
  for (let id = 0; id < 6; id++) story.runJob(stage(id, 500));
  const retained = story.get('stages').map((it) => it.numRetainedTasks);
  expect(retained[0]).toBe(500);
  expect(retained.at(-1)).toBe(50);
  expect(retained.reduce((a, b) => a + b)).toBeLessThanOrEqual(1000);
});

describe('a stage of 100,000 tasks', () => {
  const big = stage(0, 100_000);
  const durationOf = (partition: number) => (partition === 17 ? 90_000 : (partition * 7919) % 997);
  const run = (tasksPerStage: number) => {
    const story = new Story({ tasksPerStage });
    story.runJob(big, (partition) => {
      const fails = partition % 10_000 === 5;
      if (fails) story.task(big, partition, 1, { ending: thrown(`bad ${partition}`) });
      const options = { attempt: Number(fails), inputBytes: partition };
      story.task(big, partition, durationOf(partition), options);
    });
    return story;
  };
  const [whole, trimmed] = [run(200_000), run(1000)];
  const page = (story: Story, query: Record<string, string>) =>
    story.get('stages/:stageId/:attemptId/taskPage', [0, 0], query);

  test('has the same totals when tasks are dropped', () => {
    const [all, few] = [whole, trimmed].map((story) => story.get('stages')[0]!);
    expect(all.numRetainedTasks).toBe(100_010);
    expect(few.numRetainedTasks).toBeLessThanOrEqual(1000);
    expect({ ...few, numRetainedTasks: 100_010 }).toEqual(all);
    expect(trimmed.get('executors')).toEqual(whole.get('executors'));
  });

  test('has exact quantiles, which are within 1% when tasks are dropped', () => {
    const [exact, rough] = [whole, trimmed].map((story) => {
      const query = { quantiles: '0,0.05,0.5,0.75,0.999,1' };
      return story.get('stages/:stageId/:attemptId/taskSummary', [0, 0], query).inputMetrics
        .bytesRead;
    });
    expect(exact).toEqual([0, 5000, 50_000, 75_000, 99_900, 99_999]);
    expect([rough[0], rough[5]]).toEqual([0, 99_999]);
    for (const [index, value] of exact.entries()) {
      expect(Math.abs(rough[index] - value)).toBeLessThanOrEqual(value * 0.01);
    }
    const { histograms } = trimmed.get('stages/:stageId/:attemptId/analysis', [0, 0], {
      bins: '2',
    });
    expect(histograms.duration).toMatchObject({ min: 0, max: 90_000, counts: [99_999, 1] });
    expect(Object.keys(histograms)).toEqual(['duration', 'input']);
  });

  test('keeps its failed, its slowest and its newest tasks', () => {
    const failed = page(trimmed, { status: 'failed' });
    expect(failed.total).toBe(10);
    expect(failed.tasks[0].errorMessage).toBe('TypeError: bad 5');
    expect(page(trimmed, { sortBy: '-runtime' }).tasks[0].index).toBe(17);
    expect(page(trimmed, { sortBy: '-id' }).tasks[0].index).toBe(99_999);
  });

  test('is sorted and paged', () => {
    const { total, tasks } = page(whole, { sortBy: '-input', offset: '10', length: '2' });
    expect([total, ...tasks.map(({ index }) => index)]).toEqual([100_010, 99_989, 99_988]);
  });

  test('has a timeline of few bars, which hide no task and no failure', () => {
    const timelineOf = (story: Story, query = {}) =>
      story.get('stages/:stageId/:attemptId/timeline', [0, 0], query);
    const { lanes, start, omittedTasks } = timelineOf(whole);
    expect([lanes.length, omittedTasks]).toEqual([1, 0]);
    const { bars } = lanes[0];
    expect(bars.length).toBeLessThan(400);
    expect(bars.reduce((sum, bar) => sum + bar.count, 0)).toBe(100_010);
    expect(bars.filter((bar) => bar.status === 'FAILED')).toHaveLength(10);
    expect(bars[0].partition).toBe(17);

    const zoomed = timelineOf(whole, { from: `${start + 50_000}`, to: `${start + 51_000}` });
    expect(zoomed.lanes[0].bars).toMatchObject([{ partition: 17, count: 1 }]);
    expect(timelineOf(trimmed).omittedTasks).toBeGreaterThan(99_000);
  });
});

test('a running task outlives the dropping of those around it', () => {
  const story = new Story({ tasksPerStage: 5, cores: 2 });
  const info = stage(0, 100);
  story.post('stageSubmitted', { stage: info });
  for (let partition = 0; partition < 50; partition++) story.task(info, partition, 1);
  const straggler = story.launch(info, 50);
  for (let partition = 51; partition < 100; partition++) story.task(info, partition, 1);
  story.finish(straggler, { inputBytes: 7 });
  const tasks = story.get('stages/:stageId/:attemptId/taskList', [0, 0], { sortBy: '-input' });
  expect(tasks.length).toBeLessThanOrEqual(5);
  expect(tasks[0]).toMatchObject({ index: 50, duration: 49, status: 'SUCCESS' });
});
