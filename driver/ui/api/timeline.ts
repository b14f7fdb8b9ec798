import type { StageAttempt } from '../status/stage-attempt.ts';
import { COLUMN } from '../status/task-rows.ts';
import { executorRanks, statusOf } from './task-views.ts';
import type { Timeline, TimelineBar } from './views.ts';

const MOST_LANES = 200;
const MOST_BARS = 10_000;
const NARROWEST_BAR_PIXELS = 3;

export interface TimelineQuery {
  /** In pixels. */
  width: number;
  from?: number | undefined;
  to?: number | undefined;
}

interface Lane {
  executor: number;
  freeAt: number;
  rows: number[];
}

/** A stage's tasks as bars, of which there are about `MOST_BARS` at most. */
export function timeline(stage: StageAttempt, query: TimelineQuery, now: number): Timeline {
  const { tasks, totals } = stage;
  const allLanes = lanesOf(stage, now);
  const lanes = allLanes.slice(0, MOST_LANES);
  const start = query.from ?? stage.submitted?.time ?? now;
  const stageEnd = stage.completed?.time ?? (stage.submitted ? now : start);
  const end = query.to ?? allLanes.reduce((last, lane) => Math.max(last, lane.freeAt), stageEnd);
  const barsPerLane = Math.min(query.width / NARROWEST_BAR_PIXELS, MOST_BARS / lanes.length);
  const window = { start, end, grain: (end - start) / barsPerLane };
  const shown = lanes.reduce((count, lane) => count + lane.rows.length, 0);
  return {
    start,
    end,
    lanes: lanes.map((lane) => ({
      executorId: tasks.executors[lane.executor]!.id,
      bars: barsOf(stage, lane, window, now),
    })),
    omittedTasks: totals.running + totals.succeeded + totals.failed + totals.killed - shown,
  };
}

/** Puts each task in the first lane of its executor that is free. */
function lanesOf({ tasks }: StageAttempt, now: number): Lane[] {
  const { rows } = tasks;
  const byExecutor = tasks.executors.map((): Lane[] => []);
  for (let row = 0; row < rows.length; row++) {
    const executor = rows.get(row, COLUMN.executor);
    const launchTime = rows.get(row, COLUMN.launchTime);
    const lanes = byExecutor[executor]!;
    let lane = lanes.find(({ freeAt }) => freeAt <= launchTime);
    if (!lane) lanes.push((lane = { executor, freeAt: 0, rows: [] }));
    lane.rows.push(row);
    lane.freeAt = launchTime + tasks.durationOf(row, now);
  }
  const ranks = executorRanks(tasks);
  return byExecutor.flat().sort((a, b) => ranks[a.executor]! - ranks[b.executor]!);
}

/** Short tasks that start within one grain of time share a bar, one for each status. */
function barsOf(
  { tasks }: StageAttempt,
  lane: Lane,
  window: { start: number; end: number; grain: number },
  now: number,
): TimelineBar[] {
  const bars: TimelineBar[] = [];
  const open = new Map<string, { bar: TimelineBar; longest: number }>();
  for (const row of lane.rows) {
    const start = tasks.rows.get(row, COLUMN.launchTime);
    const duration = tasks.durationOf(row, now);
    const end = start + duration;
    if (end < window.start || start > window.end) continue;
    const status = statusOf(tasks, row);
    const taskId = tasks.rows.get(row, COLUMN.taskId);
    const partition = tasks.rows.get(row, COLUMN.partition);
    const shared = open.get(status);
    if (shared && duration <= window.grain && start - shared.bar.start <= window.grain) {
      shared.bar.end = end;
      shared.bar.count++;
      if (duration > shared.longest) Object.assign(shared.bar, { taskId, partition });
      shared.longest = Math.max(shared.longest, duration);
    } else {
      const bar = { start, end, status, count: 1, taskId, partition };
      bars.push(bar);
      open.set(status, { bar, longest: duration });
    }
  }
  return bars;
}
