import type { Broadcast, DataFrame } from '../../index.ts';
import { overflow } from '../optimization/minimize.ts';
import { type Params, shared } from '../params/index.ts';
import type { Inputs } from '../stages/index.ts';
import type { Block } from './block.ts';
import { type Kernel, kernelFor } from './kernel.ts';
import { addInto, type Passes, withPasses } from './passes.ts';
import { readBlocks, type TrainingColumns } from './read-blocks.ts';
import { type Survey, survey } from './survey.ts';

/** Sums of fewer values cost less to send to the driver than a shuffle does. */
const LEAST_TREE_SIZE = 2 ** 15;

export const maxBlockSizeInMB = shared.unsupported('blocks are sized for the processor');

/** Cached blocks, and what their first pass found. */
export interface TrainingSet extends Survey {
  passes: Passes<Block>;
  kernel: Kernel;
  /** Broadcasts a value until training ends. */
  share<T>(value: T): Broadcast<T>;
  /** One job, which adds up the `size` values that `summarize` gives for each partition. */
  sum(size: number, summarize: (blocks: Iterable<Block>) => Float64Array): Promise<Float64Array>;
}

export interface Source {
  /** Its parameters name the columns. */
  stage: Params;
  rows: DataFrame;
  inputs: Inputs;
  labels: 'classes' | 'numbers' | 'none';
  /** Changes each block before it is cached. */
  prepare?: ((block: Block) => Block) | undefined;
}

/** Checks and reads a stage's columns, which stay cached until `use` ends or fails. */
export async function withTrainingSet<R>(
  { stage, rows, inputs, labels, prepare }: Source,
  use: (data: TrainingSet) => Promise<R>,
): Promise<R> {
  const columns: TrainingColumns = {
    featuresCol: stage.getOrDefault('featuresCol'),
    labelCol: labels === 'none' ? undefined : stage.getOrDefault<string>('labelCol'),
    weightCol: stage.get('weightCol'),
  };
  const depth = stage.hasParam('aggregationDepth')
    ? stage.getOrDefault<number>('aggregationDepth')
    : 2;
  inputs.vector(columns.featuresCol);
  for (const name of [columns.labelCol, columns.weightCol]) if (name) inputs.number(name);
  const blocks = readBlocks(rows, columns);
  const broadcasts: Broadcast<unknown>[] = [];
  const share = <T>(value: T) => {
    const broadcast = blocks.context.broadcast(value);
    broadcasts.push(broadcast);
    return broadcast;
  };
  return withPasses(prepare ? blocks.map(prepare) : blocks, async (passes) => {
    const found = await survey(passes, columns, labels === 'classes' ? labels : 'numbers');
    const deviations = joined(found.features.deviations, found.label.deviations);
    if (!deviations.every(Number.isFinite)) throw overflow();
    return use({
      ...found,
      passes,
      kernel: await kernelFor(found.numFeatures),
      share,
      sum: (size, summarize) =>
        passes.reduce(summarize, addInto, size < LEAST_TREE_SIZE ? 1 : depth),
    });
  }).finally(() => broadcasts.forEach((broadcast) => broadcast.destroy()));
}

/** Joins arrays end to end. The result is a copy, which may leave a task. */
export function joined(...parts: ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let filled = 0;
  for (const part of parts) {
    all.set(part, filled);
    filled += part.length;
  }
  return all;
}
