import type { Release } from '../../test/cluster/support/release.ts';

const PROGRAM = `
import { SparkSession } from 'kindling';

const spark = SparkSession.builder().getOrCreate();
const [time] = await spark.sparkContext.parallelize([0], 1).map(() => Date.now()).collect();
console.log('First task at', time);
await spark.stop();
`;

/** Seconds from starting `kubectl apply` until user code runs in an executor pod. Pods share this machine's clock. */
export async function measureFirstTask(release: Release, name: string): Promise<number> {
  await release.jobs.kubectl(['create', 'configmap', name, `--from-literal=job.ts=${PROGRAM}`]);
  const appliedAt = Date.now();
  await release.apply(name, { mainApplicationFile: `configmap://${name}/job.ts` });
  // One watch, because polling with kubectl would take CPU from what is measured.
  await release.jobs.kubectl(['wait', '--for=condition=Complete', `kapp/${name}`, '--timeout=2m']);
  const ranAt = Number(/First task at (\d+)/.exec(await release.log(name))![1]);
  await release.clear();
  return (ranAt - appliedAt) / 1000;
}
