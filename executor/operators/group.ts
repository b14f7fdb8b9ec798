import type { Batch } from '../../common/records/batches.ts';
import type { Workspace } from '../workspace.ts';
import { type Groups, GroupTable } from './group-table.ts';
import { SPILL_BUCKETS } from './hash-spill.ts';
import { inBatches } from './pairs.ts';

const groupOf = ({ values, starts }: Groups, key: number) =>
  values.slice(starts[key], starts[key + 1]);

/** The groups of a filled table: `[key, values]`, or `[key, [values…]]` for several inputs. */
export function* groupResults(
  table: GroupTable,
  workspace: Workspace,
  level = 0,
): Generator<Batch> {
  const { spills } = table;
  if (!spills) {
    const { keys } = table.keys;
    const sides = table.takeGroups();
    yield* inBatches(keys.length, (key) => [
      keys[key],
      sides.length === 1 ? groupOf(sides[0]!, key) : sides.map((side) => groupOf(side, key)),
    ]);
    return table.release();
  }
  for (const spill of spills) spill.finish();
  for (let bucket = 0; bucket < SPILL_BUCKETS; bucket++) {
    const part = new GroupTable(spills.length, workspace, level + 1);
    for (const [position, spill] of spills.entries()) spill.replay(bucket, part.input(position));
    yield* groupResults(part, workspace, level + 1);
  }
  for (const spill of spills) spill.remove();
}
