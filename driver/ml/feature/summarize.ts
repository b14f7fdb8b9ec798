/** One pass over a column of vectors that all have one size. */
import { KindlingError } from '../../../common/errors.ts';
import type { Vector } from '../../../common/linalg/index.ts';
import type { DataFrame } from '../../index.ts';
import type { Input } from '../stages/index.ts';
import { sameSize } from '../training/read-blocks.ts';
import { vectorAt } from './batch-vectors.ts';

/** Its functions run on executors. `State` is plain data, which `add` and `merge` change. */
export interface Summarizer<State> {
  /** It is given a partition's first vector, which is then added like the others. */
  start(first: Vector): State;
  /** `count` includes this vector. */
  add(state: State, vector: Vector, count: number): void;
  merge(total: Summary<State>, other: Summary<State>): void;
}

export interface Summary<State> {
  count: number;
  size: number;
  state: State;
}

export async function summarize<State>(
  rows: DataFrame,
  { name, column, read }: Input<Vector>,
  { start, add, merge }: Summarizer<State>,
): Promise<Summary<State>> {
  const batches = rows.select(column).toColumnarBatches();
  const ofPartitions = batches.mapPartitions((partition) => {
    let summary: Summary<State> | null = null;
    for (const { numRows, columns } of partition) {
      for (let row = 0; row < numRows; row++) {
        const vector = read(vectorAt(columns[0]!, row));
        summary ??= { count: 0, size: vector.size, state: start(vector) };
        sameSize(name, summary.size, vector.size);
        add(summary.state, vector, ++summary.count);
      }
    }
    return [summary];
  });
  const combine = (a: Summary<State> | null, b: Summary<State> | null) => {
    if (!a || !b) return a ?? b;
    sameSize(name, a.size, b.size);
    merge(a, b);
    return { ...a, count: a.count + b.count };
  };
  const total = await ofPartitions.treeAggregate<Summary<State> | null>(null, combine, combine);
  if (total) return total;
  throw new KindlingError(`Cannot fit to the column ${name} of a dataset that has no rows.`);
}
