import { expect, test } from 'vitest';
import { exposition } from '../../common/metrics/family.ts';
import { StreamMetrics } from '../../driver/metrics/stream-metrics.ts';
import { type BatchFigures, progressOf } from '../driver/ui/stream-story.ts';
import { samplesOf } from '../support/metrics.ts';

const NOW = Date.UTC(2026, 0, 31);

function watch() {
  const metrics = new StreamMetrics();
  const common = { time: NOW, id: 'id' };
  return {
    start: (runId: string, name: string | null, triggerInterval = 0) =>
      metrics.onEvent({ type: 'streamStart', ...common, runId, name, triggerInterval }),
    batch: (runId: string, figures: BatchFigures) =>
      metrics.onEvent({
        type: 'streamProgress',
        time: NOW,
        progress: { ...progressOf(0, NOW, figures), runId },
      }),
    idle: (runId: string, time: number) =>
      metrics.onEvent({ type: 'streamIdle', ...common, runId, time }),
    end: (runId: string, message?: string) =>
      metrics.onEvent({
        type: 'streamEnd',
        ...common,
        runId,
        failure: message ? { name: 'Error', message } : undefined,
      }),
    scrape: (now = NOW) =>
      samplesOf(exposition(metrics.families(now)).replaceAll('kindling_driver_stream_', '')),
  };
}

test("a query's counters go on through a restart, and its gauges end with the run", () => {
  const { start, batch, end, scrape } = watch();
  expect(scrape()).toEqual({});
  start('first', 'a');
  batch('first', { duration: 500, rows: 7, late: 2, lag: 30_000, state: 3 });
  const counters = {
    'batches_total{query="a"}': 1,
    'busy_seconds_total{query="a"}': 0.5,
    'input_rows_total{query="a"}': 7,
    'late_rows_total{query="a"}': 2,
  };
  expect(scrape(NOW + 4000)).toEqual({
    ...counters,
    'running{query="a"}': 1,
    'failed{query="a"}': 0,
    'last_batch_seconds{query="a"}': 0.5,
    'overdue_seconds{query="a"}': 4,
    'watermark_lag_seconds{query="a"}': 34,
    'state_rows{query="a"}': 3,
    'state_bytes{query="a"}': 300,
  });
  end('first', 'no');
  expect(scrape()).toEqual({ ...counters, 'running{query="a"}': 0, 'failed{query="a"}': 1 });
  start('second', 'a');
  batch('second', { rows: 1 });
  expect(scrape()).toMatchObject({ 'input_rows_total{query="a"}': 8, 'failed{query="a"}': 0 });
});

test('a query is not overdue while it is idle, or waits for its trigger', () => {
  const { start, idle, scrape } = watch();
  start('run', 'a', 60_000);
  expect(scrape(NOW + 50_000)['overdue_seconds{query="a"}']).toBe(0);
  idle('run', NOW + 600_000);
  expect(scrape(NOW + 665_000)['overdue_seconds{query="a"}']).toBe(5);
});

test('labels are escaped, reused and few', () => {
  const { start, end, scrape } = watch();
  const labels = () =>
    Object.keys(scrape()).flatMap((series) => /^running\{query="(.*)"\}/.exec(series)?.[1] ?? []);
  start('odd', 'a"\\\nb');
  start('lasting', null);
  for (let n = 0; n < 100; n++) {
    start(`unnamed ${n}`, null);
    end(`unnamed ${n}`);
  }
  expect(labels()).toEqual([String.raw`a\"\\\nb`, 'unnamed', 'unnamed-2']);
  for (let n = 0; n < 100; n++) start(`named ${n}`, `q${n}`);
  expect(labels()).toHaveLength(50);
  expect(labels()).toContain('unnamed');
  expect(labels()).not.toContain('unnamed-2');
});
