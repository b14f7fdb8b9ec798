import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { entryPoint, packageRoot } from '../../common/installation.ts';
import { measure } from '../measure.ts';
import type { Peaks } from '../memory-watch.ts';
import { type Command, sparkSubmit } from '../spark-command.ts';
import type { Assignment, Outcomes } from './job.ts';

/** Every engine has two cores, and the same memory in all. */
interface Engine {
  title: string;
  command(memoryMiB: number): Promise<Command>;
}

const jobs = join(packageRoot, 'bench', 'jobs');
const asFlags = (settings: string[]) => settings.flatMap((pair) => ['--conf', pair]);
const twoExecutors = (memoryMiB: number) => `local-cluster[2,1,${Math.floor(memoryMiB / 2)}]`;

/** What a practised user would set for two cores. Everything else keeps Spark's default. */
export const SPARK_SETTINGS = [
  // Adaptive execution merges the default's 200 partitions, but only after writing them.
  'spark.sql.shuffle.partitions=8',
  'spark.sql.autoBroadcastJoinThreshold=32m',
  'spark.ui.showConsoleProgress=false',
];

async function kindling(master: string, settings: string[] = []): Promise<Command> {
  const script = join(jobs, 'kindling', 'tpch.ts');
  const args = [entryPoint('cli'), 'submit', '--master', master, ...asFlags(settings), script];
  return { file: process.execPath, args };
}

function spark(master: string, settings: string[]): Promise<Command> {
  const flags = asFlags([...SPARK_SETTINGS, ...settings]);
  return sparkSubmit(['--master', master, ...flags, join(jobs, 'python', 'tpch.py')]);
}

export const engines = {
  'kindling-local': {
    title: 'Kindling local[2]',
    command: (memoryMiB) => kindling('local[2]', [`spark.executor.memory=${memoryMiB}m`]),
  },
  duckdb: {
    title: 'DuckDB',
    async command() {
      const script = join(jobs, 'duckdb', 'tpch.ts');
      return { file: process.execPath, args: ['--import', 'tsx', script] };
    },
  },
  'spark-local': {
    title: 'Spark local[2]',
    command: (memoryMiB) => spark('local[2]', [`spark.driver.memory=${memoryMiB}m`]),
  },
  'kindling-cluster': {
    title: 'Kindling cluster',
    command: (memoryMiB) => kindling(twoExecutors(memoryMiB)),
  },
  'spark-cluster': {
    title: 'Spark cluster',
    command: (memoryMiB) =>
      spark(twoExecutors(memoryMiB), [
        `spark.executor.memory=${Math.floor(memoryMiB / 2)}m`,
        // The driver builds each broadcast table, so it gets more than the default of 1g.
        'spark.driver.memory=4g',
      ]),
  },
} satisfies Record<string, Engine>;

export type EngineName = keyof typeof engines;

export async function runQueries(
  engine: EngineName,
  assignment: Omit<Assignment, 'output'>,
): Promise<{ outcomes: Outcomes; peaks: Peaks }> {
  const scratch = await mkdtemp(join(tmpdir(), 'kindling-tpch-'));
  try {
    const [input, output] = [join(scratch, 'assignment.json'), join(scratch, 'outcomes.json')];
    await writeFile(input, JSON.stringify({ ...assignment, output }));
    const command: Command = await engines[engine].command(assignment.memoryMiB);
    const { peaks } = await measure({ ...command, args: [...command.args, input] });
    return { outcomes: JSON.parse(await readFile(output, 'utf8')) as Outcomes, peaks };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
