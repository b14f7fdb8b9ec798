// What the event log, the UI and the metrics together cost a job of many short tasks.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { entryPoint, packageRoot } from '../common/installation.ts';
import { positiveInteger } from './flags.ts';
import { describeMachine } from './machine.ts';
import { measure } from './measure.ts';
import { markdownTable, median, seconds, times } from './report.ts';

const MASTER = 'local-cluster[2,1,1024]';

const { runs, tasks } = new Command('npm run bench:observers --')
  .option('--runs <count>', 'runs with them, and as many without', positiveInteger, 7)
  .option('--tasks <count>', 'tasks in the job', positiveInteger, 10_000)
  .parse()
  .opts<{ runs: number; tasks: number }>();

async function timeJob(settings: string[]): Promise<number> {
  const flags = ['--master', MASTER, ...settings.flatMap((pair) => ['--conf', pair])];
  const script = join(packageRoot, 'bench', 'jobs', 'kindling', 'short-tasks.ts');
  const args = [entryPoint('cli'), 'submit', ...flags, script, String(tasks)];
  return (await measure({ file: process.execPath, args })).jobSeconds;
}

const machine = describeMachine();
const logs = await mkdtemp(join(tmpdir(), 'kindling-events-'));
const unobserved: number[] = [];
const observed: number[] = [];
// In turn, so that a slow spell of the machine falls on both.
for (let run = 0; run < runs; run++) {
  unobserved.push(await timeJob(['spark.ui.enabled=false']));
  observed.push(await timeJob(['spark.eventLog.enabled=true', `spark.eventLog.dir=${logs}`]));
}
await rm(logs, { recursive: true });

const rowOf = (label: string, all: number[]) => ({
  'Event log, UI and metrics': label,
  Median: seconds(median(all)),
  Range: `${seconds(Math.min(...all))} to ${seconds(Math.max(...all))}`,
  Ratio: times(median(all) / median(unobserved)),
});
console.log(`${markdownTable([rowOf('Off', unobserved), rowOf('On', observed)])}

- ${tasks} tasks on \`${MASTER}\`, ${runs} runs each. When on, the stages and the metrics are read once a second.
- ${machine}`);
