// Measures the operator, as the chart installs it, on the cluster of `npm run cluster:up`.
import { loadavg } from 'node:os';
import { Command } from 'commander';
import { messageOf } from '../../common/errors.ts';
import { Release } from '../../test/cluster/support/release.ts';
import { positiveInteger } from '../flags.ts';
import { describeMachine } from '../machine.ts';
import { markdownTable, median, megabytes, seconds } from '../report.ts';
import { measureBurst } from './burst.ts';
import { measureFirstTask } from './first-task.ts';

const { applications, runs } = new Command('npm run bench:operator --')
  .option('--applications <count>', 'applications to apply at once', positiveInteger, 1000)
  .option('--runs <count>', 'measurements of the time to the first task', positiveInteger, 5)
  .parse()
  .opts<{ applications: number; runs: number }>();

function row(measure: string, result: string) {
  return { Measure: measure, Result: result, 'Load average': loadavg()[0]!.toFixed(1) };
}

async function measure(release: Release) {
  const times: number[] = [];
  while (times.length < runs) times.push(await measureFirstTask(release, `first-${times.length}`));
  const range = `${seconds(Math.min(...times))} to ${seconds(Math.max(...times))}`;
  const firstTask = row(
    `From kubectl apply to the first task, median of ${runs}`,
    `${seconds(median(times))} (${range})`,
  );

  const burst = await measureBurst(release, applications);
  return [
    firstTask,
    row(`${applications} applications: all applied`, seconds(burst.applied)),
    row('All have a driver pod', seconds(burst.created)),
    row('All say why their pod is waiting', seconds(burst.explained)),
    row("The leader's peak resident memory", megabytes(burst.peakBytes)),
    row("The leader's CPU time", seconds(burst.cpuSeconds)),
  ];
}

try {
  console.log(`${describeMachine()}\n`);
  const release = await Release.install('bench');
  try {
    console.log(markdownTable(await measure(release)));
  } finally {
    await release.remove();
    // The next measurement should not share the machine with this one's garbage collection.
    const namespace = `namespace/${release.jobs.name}`;
    await release.jobs.kubectl(['wait', '--for=delete', namespace, '--timeout=10m']);
  }
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
