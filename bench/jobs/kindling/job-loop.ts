// Runs thousands of small jobs, each with a broadcast, a cache and a shuffle, and prints what they leave.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SparkConf, SparkContext } from 'kindling';
import { residentMiB } from './resident.ts';

const JOBS = 4000;
const REPORT_EVERY = 1000;

const folder = mkdtempSync(join(tmpdir(), 'kindling-loop-'));
const sc = new SparkContext(
  new SparkConf().setMaster('local-cluster[1,1,1024]').set('spark.local.dir', folder),
);

function runJob(round: number): Promise<number> {
  const table = sc.broadcast(new Float64Array(10_000).fill(round));
  const pairs = sc.range(0, 1000, 1, 2).map((n) => [n % 100, table.value[n]!]);
  return pairs
    .cache()
    .reduceByKey((a, b) => a + b)
    .values()
    .sum();
}

const [slot, executor] = await sc
  .range(1)
  .map(() => [process.pid, process.ppid])
  .first();
const rows = [];
const executorFolder = join(folder, readdirSync(folder)[0]!);
let fewest = Infinity;
let most = 0;
for (let job = 1; job <= JOBS; job++) {
  if ((await runJob(job)) !== 1000 * job) throw new Error(`Job ${job} gave a wrong answer.`);
  const shuffles = readdirSync(executorFolder).filter((name) => name.startsWith('shuffle')).length;
  fewest = Math.min(fewest, shuffles);
  most = Math.max(most, shuffles);
  if (job % REPORT_EVERY !== 0) continue;
  rows.push({
    jobs: job,
    'driver MiB': residentMiB(process.pid),
    'executor MiB': residentMiB(executor),
    'slot MiB': residentMiB(slot),
    'shuffles on disk': `${fewest} to ${most}`,
  });
  [fewest, most] = [Infinity, 0];
}
console.table(rows);
await sc.stop();
rmSync(folder, { recursive: true });
