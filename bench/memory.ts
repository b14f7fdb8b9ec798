// Runs Kindling on inputs larger than its memory. Fails if an executor outgrows its limit, or if
// time grows much faster than the input.
import { checkAnswer } from './answers.ts';
import { engines } from './engines.ts';
import { benchmarkCommand } from './flags.ts';
import type { SharedFlags } from './flags.ts';
import { prepareInputs } from './inputs.ts';
import { describeMachine } from './machine.ts';
import { measure } from './measure.ts';
import type { Measurement } from './measure.ts';
import type { Footprint } from './memory-watch.ts';
import { markdownTable, mebibytes, megabytes, seconds, times } from './report.ts';
import { memoryWorkloads, scaledSize } from './workloads.ts';

/** How many times longer ten times the input may take. */
const MAX_GROWTH = 13;

const flags = benchmarkCommand('bench:memory', memoryWorkloads, 256).parse().opts<SharedFlags>();
const master = `local-cluster[2,1,${flags.memory}]`;
const limit = flags.memory * 2 ** 20;

async function prepare(name: string, scale: number) {
  const workload = memoryWorkloads[name]!;
  const size = scaledSize(workload, scale);
  const { paths, bytes } = await prepareInputs(workload.inputs(size));

  async function run(): Promise<Measurement> {
    const { memory: executorMiB, partitions } = flags;
    const submission = { job: workload.job, master, executorMiB, partitions, inputs: paths };
    const result = await measure(await engines.kindling.command(submission));
    const label = `${name} of ${megabytes(bytes)}`;
    console.error(`${label}: ${seconds(result.jobSeconds)}`);
    checkAnswer(label, result.answer, workload.expected(size));
    return result;
  }
  return { bytes, run };
}

function executorPeaks(run: Measurement, kind: keyof Footprint): number[] {
  return [...run.peaks.executors.values()].map((footprint) => footprint[kind]);
}

function misses(tenth: Measurement, full: Measurement): string[] {
  const runs = [tenth, full];
  const checks: Record<string, boolean> = {
    'over the limit': runs.some((run) => Math.max(...executorPeaks(run, 'resident')) > limit),
    'not two executors': runs.some((run) => run.peaks.executors.size !== 2),
    [`growth over ${MAX_GROWTH}×`]: full.jobSeconds > MAX_GROWTH * tenth.jobSeconds,
  };
  return Object.keys(checks).filter((miss) => checks[miss]);
}

const machine = describeMachine();
const rows: Record<string, string>[] = [];
for (const name of flags.workloads) {
  const small = await prepare(name, flags.scale / 10);
  const large = await prepare(name, flags.scale);
  if (flags.inputsOnly) continue;

  const tenth = await small.run();
  const full = await large.run();
  const missed = misses(tenth, full);
  if (missed.length > 0) process.exitCode = 1;
  rows.push({
    Workload: `${name}, ${megabytes(large.bytes)}`,
    'Input ÷ memory': times(large.bytes / (2 * limit)),
    Job: seconds(full.jobSeconds),
    'On a tenth': seconds(tenth.jobSeconds),
    Growth: times(full.jobSeconds / tenth.jobSeconds),
    "Executors' peaks": executorPeaks(full, 'resident').map(mebibytes).join(', '),
    'Without mapped files': executorPeaks(full, 'anonymous').map(mebibytes).join(', '),
    Verdict: missed.join(', ') || 'holds',
  });
}

if (!flags.inputsOnly) {
  console.log(`${markdownTable(rows)}

- \`${master}\` with ${flags.partitions} partitions, on Node ${process.versions.node}. One run each, its answer checked.
- An executor's peak is the resident memory of its main process and its slot together, against a limit of ${mebibytes(limit)}.
- ${machine}`);
}
