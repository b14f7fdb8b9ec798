import { SparkContext } from 'kindling';
import { awaitExecutors } from './ready.ts';

const [partitionCount, ...paths] = process.argv.slice(2);

export const partitions = Number(partitionCount);
export const inputs = paths;

/** Prints the line that the benchmark waits for. */
export function report(answer: number[], startedAt: number): void {
  const seconds = (performance.now() - startedAt) / 1000;
  console.log(`RESULT ${JSON.stringify({ seconds, answer })}`);
}

/** Times `job`, from the moment that both executors have run a task. */
export async function benchmark(job: (sc: SparkContext) => Promise<number[]>): Promise<void> {
  const sc = new SparkContext();
  await awaitExecutors(sc);

  const startedAt = performance.now();
  report(await job(sc), startedAt);
  await sc.stop();
}
