import { Command, InvalidArgumentError, Option } from 'commander';

/** The flags that both benchmarks take. */
export interface SharedFlags {
  workloads: string[];
  scale: number;
  memory: number;
  partitions: number;
  inputsOnly?: boolean;
}

/** Parses a flag that scales something. */
export function positiveNumber(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Give a number above 0.');
}

/** Parses a flag that counts something. */
export function positiveInteger(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isInteger(value)) return value;
  throw new InvalidArgumentError('Give a whole number above 0.');
}

/** A flag that picks entries of a table by name, all of them by default. */
export function selection(flag: string, table: object): Option {
  const names = Object.keys(table);
  return new Option(`${flag} <a,b>`, 'which to run')
    .default(names, names.join(','))
    .argParser((text) => {
      const chosen = [...new Set(text.split(','))];
      if (chosen.every((name) => names.includes(name))) return chosen;
      throw new InvalidArgumentError(`Choose among ${names.join(', ')}.`);
    });
}

/** A command line with the shared flags. */
export function benchmarkCommand(script: string, workloads: object, executorMiB: number): Command {
  return new Command(`npm run ${script} --`)
    .addOption(selection('--workloads', workloads))
    .option('--scale <factor>', 'input size, as a share of the full size', positiveNumber, 1)
    .option('--memory <MiB>', "each executor's memory", positiveInteger, executorMiB)
    .option('--partitions <count>', 'partitions of inputs and shuffles', positiveInteger, 8)
    .option('--inputs-only', 'generate the inputs and run nothing');
}
