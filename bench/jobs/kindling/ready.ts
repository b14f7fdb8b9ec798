import type { SparkContext } from 'kindling';

/** Waits until each of the cluster's cores has run a task. */
export async function awaitExecutors(sc: SparkContext, cores = 2): Promise<void> {
  const warm = new Set<number>();
  while (warm.size < cores) {
    const pids = sc.range(0, cores, 1, cores).map(() => process.pid);
    for (const pid of await pids.collect()) warm.add(pid);
  }
}
