// Trains on 2 million rows of 50 doubles, read from Parquet, with Kindling and with Spark's MLlib.
// Fails if the two run different numbers of iterations, or if their models differ in quality.
import { join } from 'node:path';
import { Command as CommandLine } from 'commander';
import { entryPoint, packageRoot } from '../common/installation.ts';
import { positiveInteger, positiveNumber, selection } from './flags.ts';
import { NUM_FEATURES, prepareLabelledPoints } from './labelled-points.ts';
import { describeMachine } from './machine.ts';
import { measure, type Measurement } from './measure.ts';
import { markdownTable, mebibytes, median, seconds, times } from './report.ts';
import { type Command, sparkSubmit } from './spark-command.ts';
import { SPARK_VERSION } from './spark-install.ts';

const FULL_SIZE = 2_000_000;

/** A job answers with its iterations and its loss, which may be `slack` above the other's. */
const workloads = {
  logistic: {
    title: 'Logistic regression',
    estimator: 'LogisticRegression',
    params: { maxIter: 30, tol: 0 },
    slack: 1e-6,
  },
  'k-means': {
    title: 'k-means, k = 20',
    estimator: 'KMeans',
    params: { k: 20, maxIter: 20, tol: 0, seed: 1 },
    slack: 0.02,
  },
};
type WorkloadName = keyof typeof workloads;

const jobs = join(packageRoot, 'bench', 'jobs');
const engines = {
  kindling: async (options: string[], args: string[]): Promise<Command> => ({
    file: process.execPath,
    args: [entryPoint('cli'), 'submit', ...options, join(jobs, 'kindling', 'fit.ts'), ...args],
  }),
  spark: (options: string[], args: string[]) => {
    const heap = ['--conf', `spark.executor.memory=${flags.memory}m`];
    return sparkSubmit([...options, ...heap, join(jobs, 'python', 'fit.py'), ...args]);
  },
};
type EngineName = keyof typeof engines;

interface Flags {
  workloads: WorkloadName[];
  engines: EngineName[];
  scale: number;
  runs: number;
  memory: number;
  inputsOnly?: boolean;
}

const flags: Flags = new CommandLine('npm run bench:ml --')
  .addOption(selection('--workloads', workloads))
  .addOption(selection('--engines', engines))
  .option('--scale <factor>', 'input size, as a share of the full size', positiveNumber, 1)
  .option('--runs <count>', 'runs on each engine', positiveInteger, 3)
  .option('--memory <MiB>', "the executor's memory", positiveInteger, 4096)
  .option('--inputs-only', 'generate the input and run nothing')
  .parse()
  .opts<Flags>();

const master = `local-cluster[1,2,${flags.memory}]`;

async function compare(name: WorkloadName, input: string): Promise<Record<string, string>[]> {
  const { title, estimator, params, slack } = workloads[name];
  const args = [input, estimator, JSON.stringify(params)];
  const runs = new Map(flags.engines.map((engine) => [engine, [] as Measurement[]]));
  for (let run = 0; run < flags.runs; run++) {
    for (const [engine, measurements] of runs) {
      const result = await measure(await engines[engine](['--master', master], args));
      console.error(`${name} on ${engine}: ${seconds(result.jobSeconds)}`);
      measurements.push(result);
    }
  }

  const jobTime = (engine: EngineName) => median(runs.get(engine)!.map((run) => run.jobSeconds));
  const leastLoss = Math.min(...[...runs.values()].flat().map(({ answer }) => answer[1]!));
  return [...runs].map(([engine, measurements]) => {
    const iterations = Math.min(...measurements.map(({ answer }) => answer[0]!));
    const loss = Math.max(...measurements.map(({ answer }) => answer[1]!));
    const [isShort, isWorse] = [iterations !== params.maxIter, !(loss <= leastLoss * (1 + slack))];
    if (isShort || isWorse) process.exitCode = 1;
    return {
      Model: title,
      Engine: engine === 'spark' ? `Spark ${SPARK_VERSION}` : 'Kindling',
      Job: seconds(jobTime(engine)),
      'Job ÷ Kindling': runs.has('kindling') ? times(jobTime(engine) / jobTime('kindling')) : '',
      Command: seconds(median(measurements.map((run) => run.commandSeconds))),
      Iterations: iterations + (isShort ? ', too few' : ''),
      Loss: loss.toPrecision(8) + (isWorse ? ', worse' : ''),
      'Peak of all processes': mebibytes(
        Math.max(...measurements.map(({ peaks }) => peaks.tree.resident)),
      ),
    };
  });
}

const machine = describeMachine();
const numRows = Math.ceil(FULL_SIZE * flags.scale);
const input = await prepareLabelledPoints(numRows);
if (!flags.inputsOnly) {
  const rows = [];
  for (const name of flags.workloads) rows.push(...(await compare(name, input)));
  console.log(`${markdownTable(rows)}

- ${numRows.toLocaleString('en')} rows of ${NUM_FEATURES} doubles on \`${master}\`. A job reads Parquet and fits the model.
- The loss is the mean log loss, or the sum of squared distances. Times are medians of ${flags.runs}.
- ${machine}`);
}
