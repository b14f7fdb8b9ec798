import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SparkConf, SparkContext } from 'kindling';
import { afterAll, onTestFinished, vi } from 'vitest';

type Settings = Record<string, string | number | boolean>;

function start(master: string, settings: Settings, atEnd: typeof afterAll | typeof onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'kindling-test-'));
  const localDir = join(folder, 'local');
  const conf = new SparkConf()
    .setMaster(master)
    .set('spark.local.dir', localDir)
    .set('spark.log.level', 'error');
  const sc = new SparkContext(conf.setAll(settings));
  atEnd(async () => {
    await sc.stop();
    rmSync(folder, { recursive: true, force: true });
  });
  return { sc, folder, localDir };
}

/** A context and a scratch folder that last as long as the test file. */
export const contextForFile = (master = 'local[2]', settings: Settings = {}) =>
  start(master, settings, afterAll);

export const contextForTest = (master = 'local[2]', settings: Settings = {}) =>
  start(master, settings, onTestFinished);

export function until<T>(condition: () => T | Promise<T>) {
  return vi.waitUntil(condition, { timeout: 90_000, interval: 20 });
}

/** The files below a folder that executors may be changing. */
export function filesIn(folder: string): string[] {
  try {
    const paths = existsSync(folder)
      ? readdirSync(folder, { recursive: true, encoding: 'utf8' })
      : [];
    return paths.map((path) => join(folder, path)).filter((path) => statSync(path).isFile());
  } catch (error) {
    if (error.code === 'ENOENT') return filesIn(folder);
    throw error;
  }
}

/** Waits until `count` executors take tasks, and gives their process ids. */
export async function executorPids(sc: SparkContext, count: number): Promise<number[]> {
  return until(async () => {
    const pids = await sc
      .range(0, count, 1, count)
      .map(() => process.ppid)
      .collect();
    return new Set(pids).size === count && pids;
  });
}
