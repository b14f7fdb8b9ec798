import { expect, test } from 'vitest';
import { stage, START, Story } from './story.ts';
import { type BatchFigures, progressOf, RUN } from './stream-story.ts';

class StreamStory extends Story {
  #batchId = 0;

  start(triggerInterval = 0): this {
    this.post('streamStart', { ...RUN, name: 'views', triggerInterval });
    return this;
  }

  /** Each starts `gap` after the one before, or as soon as that has ended. */
  run(batches: number, gap: number, figuresOf: (n: number) => BatchFigures = () => ({})): this {
    for (let n = 0; n < batches; n++) {
      const progress = progressOf(this.#batchId++, this.time, figuresOf(n));
      this.time += progress.batchDuration;
      this.status.onEvent({ type: 'streamProgress', time: this.time, progress });
      this.time += Math.max(gap - progress.batchDuration, 0);
    }
    return this;
  }

  details(query = {}) {
    return this.get('streams/:runId', [RUN.runId], query);
  }

  get findings(): string[] {
    return this.get('overview').findings.map(({ title, detail }) => `${title}. ${detail}`);
  }
}

const started = (triggerInterval?: number) => new StreamStory().start(triggerInterval);

test('keeps few points of many batches, and their sums stay exact', () => {
  const story = started().run(50_000, 200, (n) => ({ state: n, late: n % 2 }));
  const { points, batches, total } = story.details();
  expect(total).toMatchObject({
    batches: 50_000,
    inputRows: 500_000,
    lateRows: 25_000,
    stateRows: 49_999,
  });
  expect(points.length).toSatisfy((length) => length >= 150 && length <= 300);
  expect(points.reduce((sum, point) => sum + point.inputRows, 0)).toBe(500_000);
  expect(new Set(points.map((point) => (1000 * point.arrivedRows) / point.arrivalTime))).toEqual(
    new Set([50]),
  );
  expect(points[0]).toMatchObject({ time: START, firstBatchId: 0 });
  expect([batches.length, batches[0]!.firstBatchId]).toEqual([100, 49_999]);
  const recent = story.details({ recent: 'true' }).points;
  expect([recent.length, recent[0]!.firstBatchId]).toEqual([300, 48_500]);
});

test('batches do not crowd out other jobs, and link only to what is retained', () => {
  const story = new StreamStory({ jobs: 4, executions: 4 }).start();
  story.post('sqlStart', { executionId: 0, description: 'mine' });
  story.runJob(stage(0, 1));
  story.post('sqlEnd', { executionId: 0 });
  for (let id = 1; id <= 9; id++) {
    const labels = { executionId: id, group: RUN.runId, description: 'batch' };
    story.post('sqlStart', labels);
    story.post('jobStart', { jobId: id, name: 'start', stages: [], ...labels });
    story.post('jobEnd', { jobId: id });
    story.post('sqlEnd', { executionId: id });
    story.run(1, 0);
  }
  expect(story.get('jobs').map(({ jobId }) => jobId)).toEqual([9, 8, 7, 0]);
  expect(story.get('sql').map(({ runId }) => runId)).toEqual([
    undefined,
    'run-1',
    'run-1',
    'run-1',
  ]);
  expect(story.details().batches.slice(2, 4)).toMatchObject([
    { executionId: 7, jobIds: [7] },
    { executionId: undefined, jobIds: [] },
  ]);
});

test('forgets the oldest runs that have ended', () => {
  const story = new StreamStory({ streams: 2 }).start();
  for (const runId of ['a', 'b']) {
    story.post('streamStart', { id: 'other', runId, name: null, triggerInterval: 0 });
    story.post('streamEnd', { id: 'other', runId });
  }
  expect(story.get('streams').map(({ status }) => status)).toEqual(['STOPPED', 'RUNNING']);
  expect(() => story.get('streams/:runId', ['a'])).toThrow('retainedQueries');
  story.post('applicationEnd', {});
  expect(story.details().status).toBe('UNKNOWN');
});

test.each<[string, () => StreamStory]>([
  ['has no batch yet', () => started()],
  [
    'is always busy, but keeps up',
    () => started().run(900, 0, () => ({ duration: 1000, lag: 60_000 })),
  ],
  ['catches up', () => started().run(100, 0, (n) => ({ duration: 1000, lag: 1e6 - 5000 * n }))],
  [
    'has one slow batch',
    () => started(1000).run(60, 1000, (n) => ({ duration: n === 59 ? 40_000 : 900 })),
  ],
  ['gets few and old rows', () => started().run(30, 60_000, (n) => ({ lag: 1 + 60_000 * n }))],
  [
    'has state that is evicted',
    () => started().run(90, 60_000, (n) => ({ state: 1e4 * n, removed: 1 })),
  ],
  [
    'has seen all of its keys',
    () => started().run(90, 60_000, (n) => ({ state: 1e4 * Math.min(n, 20) })),
  ],
  [
    'dropped a late row long ago',
    () => started().run(400, 1000, (n) => ({ late: Number(n === 0) })),
  ],
])('says nothing of a query that %s', (_, tell) => {
  expect(tell().findings).toEqual([]);
});

test.each<[RegExp, () => StreamStory]>([
  [
    /^views is falling behind.* grown from 1 s to 20 s/,
    () => started().run(20, 0, (n) => ({ duration: 1000 * (n + 1) })),
  ],
  [
    /falling behind.* lag has grown from 10 s to 40 s in 60 s/,
    () => started().run(61, 0, (n) => ({ duration: 1000, lag: 10_000 + 500 * n })),
  ],
  [
    /falling behind.* took 3 s each, but .* every 2 s/,
    () => started(2000).run(9, 0, () => ({ duration: 3000 })),
  ],
  [
    /drops late rows. In its last 3 batches, 6 rows/,
    () => started().run(3, 1000, () => ({ late: 2 })),
  ],
  [
    /only grows. In 20 min it went from 20,000 rows to 40,000 rows/,
    () => started().run(41, 60_000, (n) => ({ state: 1000 * n })),
  ],
])('says %s', (words, tell) => {
  expect(tell().findings).toEqual([expect.stringMatching(words)]);
});

test('a query that is silent has stalled, and one that is idle has not', () => {
  const story = started(60_000).run(1, 0);
  story.status.advanceTo((story.time += 650_000));
  expect(story.findings).toEqual([]);
  story.status.advanceTo((story.time += 10_000));
  expect(story.findings).toEqual([expect.stringMatching(/may have stalled. For 11 min/)]);
  story.post('streamIdle', RUN);
  expect(story.findings).toEqual([]);
});
