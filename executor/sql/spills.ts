import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { TaskMetrics } from '../../common/protocol/task-metrics.ts';

const INTERVAL_MS = 100;

/**
 * DuckDB counts its spills only while it profiles a query, so this takes the largest size that
 * their folder is seen to have. It gives a function that stops it.
 */
export function watchSpills(folder: string, metrics: TaskMetrics): () => void {
  const timer = setInterval(() => {
    metrics.spilledBytes = Math.max(metrics.spilledBytes, sizeOf(folder));
  }, INTERVAL_MS);
  return () => clearInterval(timer);
}

function sizeOf(folder: string): number {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const sizes = names.map((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size);
  return sizes.reduce((sum: number, size = 0) => sum + size, 0);
}
