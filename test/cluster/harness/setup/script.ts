import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheDirectory } from '../paths.ts';

/** Runs `cluster:up` or `cluster:down`, one at a time on a machine, since they share the caches. */
export async function runScript(body: () => Promise<void>): Promise<void> {
  try {
    if (process.platform !== 'linux' || process.getuid?.() !== 0) {
      throw new Error(
        'The test cluster needs Linux and root, because it makes namespaces and cgroups. Elsewhere, run the tests on kind: see docs/test-cluster.md.',
      );
    }
    using _lock = await acquireLock();
    await body();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  }
}

/** Announces a piece of work and then the time it took. */
export async function step<T>(title: string, work: () => Promise<T>): Promise<T> {
  const start = performance.now();
  console.log(`${title}...`);
  const result = await work();
  console.log(`  done in ${((performance.now() - start) / 1000).toFixed(1)} s`);
  return result;
}

/** `flock` holds the lock until its input closes, which also happens if this process is killed. */
async function acquireLock(): Promise<Disposable> {
  await mkdir(cacheDirectory, { recursive: true });
  const holder = spawn('flock', [join(cacheDirectory, 'cluster.lock'), 'cat']);
  holder.stdin.write('held');
  await once(holder.stdout, 'data');
  return { [Symbol.dispose]: () => void holder.stdin.end() };
}
