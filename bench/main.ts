// Runs each workload on Kindling and on its peers in turn, and prints the comparison as Markdown.
import { execFileSync } from 'node:child_process';
import { checkAnswer } from './answers.ts';
import { engines, sparkSettings } from './engines.ts';
import { benchmarkCommand, positiveInteger, selection } from './flags.ts';
import type { SharedFlags } from './flags.ts';
import { prepareInputs } from './inputs.ts';
import { describeMachine } from './machine.ts';
import { measure } from './measure.ts';
import type { Measurement } from './measure.ts';
import { markdownTable, mebibytes, median, megabytes, seconds, times } from './report.ts';
import { installSpark, SPARK_VERSION } from './spark-install.ts';
import { scaledSize, speedWorkloads } from './workloads.ts';

type EngineName = keyof typeof engines;
type Runs = Map<EngineName, Measurement[]>;

const flags = benchmarkCommand('bench', speedWorkloads, 4096)
  .addOption(selection('--engines', engines))
  .option('--runs <count>', 'runs of each workload on each engine', positiveInteger, 3)
  .parse()
  .opts<SharedFlags & { engines: EngineName[]; runs: number }>();

/** Engines take turns, so that a drift in the machine's speed falls on all alike. */
async function runInTurn(name: string, size: number, inputs: string[]): Promise<Runs> {
  const { job, expected, master = `local-cluster[2,1,${flags.memory}]` } = speedWorkloads[name]!;
  const { memory: executorMiB, partitions } = flags;
  const runs: Runs = new Map(flags.engines.map((engine) => [engine, []]));
  let answer = expected?.(size);
  for (let run = 1; run <= flags.runs; run++) {
    for (const [engine, measurements] of runs) {
      const { title, command } = engines[engine];
      const result = await measure(await command({ job, master, executorMiB, partitions, inputs }));
      const label = `${name} on ${title}, run ${run}`;
      console.error(
        `${label}: job ${seconds(result.jobSeconds)}, command ${seconds(result.commandSeconds)}`,
      );
      answer ??= result.answer;
      checkAnswer(label, result.answer, answer);
      measurements.push(result);
    }
  }
  return runs;
}

function tableRows(name: string, bytes: number, runs: Runs): Record<string, string>[] {
  const time = (engine: EngineName, clock: 'jobSeconds' | 'commandSeconds') =>
    median(runs.get(engine)!.map((run) => run[clock]));
  const ratio: (...args: Parameters<typeof time>) => string = (engine, clock) =>
    engine !== 'kindling' && runs.has('kindling')
      ? times(time(engine, clock) / time('kindling', clock))
      : '';

  return [...runs].map(([engine, measurements]) => ({
    Workload: bytes > 0 ? `${name}, ${megabytes(bytes)}` : name,
    Engine: engines[engine].title,
    Job: seconds(time(engine, 'jobSeconds')),
    'Job ÷ Kindling': ratio(engine, 'jobSeconds'),
    Command: seconds(time(engine, 'commandSeconds')),
    'Command ÷ Kindling': ratio(engine, 'commandSeconds'),
    'Peak memory': mebibytes(Math.max(...measurements.map((run) => run.peaks.tree.resident))),
  }));
}

async function describeSpark(): Promise<string> {
  const version = (program: string) =>
    execFileSync(program, ['--version'], { encoding: 'utf8' }).split('\n')[0];
  const runtimes = `${version('java')} and ${version((await installSpark()).python)}`;
  const settings = sparkSettings(flags.memory).map((pair) => `\`${pair}\``);
  return `Spark ${SPARK_VERSION} on ${runtimes}, with ${settings.join(', ')}.`;
}

const machine = describeMachine();
const rows: Record<string, string>[] = [];
for (const name of flags.workloads) {
  const workload = speedWorkloads[name]!;
  const size = scaledSize(workload, flags.scale);
  const { paths, bytes } = await prepareInputs(workload.inputs(size));
  if (!flags.inputsOnly) rows.push(...tableRows(name, bytes, await runInTurn(name, size, paths)));
}

if (!flags.inputsOnly) {
  const notes = [
    `Times are medians of ${flags.runs}. A job is timed from ready executors to its answer, a command from its start to the same answer.`,
    "Peak memory is the resident memory of all the command's processes together.",
    `Two one-core executors of ${flags.memory} MiB and ${flags.partitions} partitions; first-result runs in \`local[2]\`.`,
    machine,
    `Kindling on Node ${process.versions.node}.`,
  ];
  if (flags.engines.some((engine) => engine !== 'kindling')) notes.push(await describeSpark());
  console.log(`${markdownTable(rows)}\n\n${notes.map((note) => `- ${note}`).join('\n')}`);
}
