/** Divides the leaves of a plan among tasks. */
import type { InputData } from '../../../common/sql/fragment.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import { indices } from '../../rdd/lineage/job.ts';
import { parallelize } from '../../rdd/operations/sources.ts';
import { estimate, tableScanOf } from '../optimizer/estimates.ts';
import type { PlanOf } from '../plan/plan.ts';
import { needsWriteStream } from '../plan/streams.ts';
import { eachAlone } from './exchanges.ts';
import { type Flow, flowOf, storedFeed } from './flow.ts';
import { estimatedWeight } from './memory.ts';
import type { Stages } from './stages.ts';

/** Up to this many values are cheaper to write into the SQL than to load. */
const MOST_INLINE_VALUES = 200;

/** Keeps a wild estimate from flooding the scheduler. */
const MOST_TASKS = 100_000;

/** With `isWhole`, as one task wherever the source allows. */
export function placeScan(
  plan: PlanOf<'scan'>,
  stages: Stages,
  isWhole: boolean,
  taskBytes: number,
): Flow {
  const { origin, output } = plan;
  const { rows } = estimate(plan);
  const bytes = Math.max(estimatedWeight(plan), tableScanOf(plan)?.bytes ?? 0);
  const leastTasks = Math.min(Math.ceil(bytes / taskBytes), MOST_TASKS);
  const shares = Math.max(stages.engine.parallelism, leastTasks);
  const cores = isWhole ? 1 : shares;
  const columns = output.map(({ id }) => plan.positions.get(id)!);
  const names = `[${output.map(({ name }) => name.replace('\0', '_')).join(', ')}]`;
  const ofTasks = (description: string, tasks: InputData[]) =>
    flowOf(
      {
        description,
        rows,
        read: (partition) => ({ data: tasks[partition] ?? { kind: 'nothing' } }),
      },
      output,
      Math.max(1, tasks.length),
    );

  switch (origin.kind) {
    case 'table': {
      const scan = tableScanOf(plan)!;
      const whole = isWhole ? scan.whole() : undefined;
      const tasks = whole ? [whole] : scan.split(shares);
      const filters = origin.filters.length > 0 ? `, ${origin.filters.length} pushed filters` : '';
      return ofTasks(
        `Scan ${origin.table.description} ${names}${scan.pushed ? `, ${scan.pushed}` : filters}`,
        tasks.map((task) => ({ kind: 'scan', scan: task })),
      );
    }
    case 'stream':
      throw needsWriteStream();
    case 'range': {
      const { start, step, count } = origin;
      const slices = isWhole ? 1 : (origin.partitions ?? shares);
      const cut = (slice: number) => (BigInt(slice) * count) / BigInt(slices);
      const tasks = indices(0, slices).map((slice): InputData => ({
        kind: 'range',
        start: start + cut(slice) * step,
        step,
        count: cut(slice + 1) - cut(slice),
      }));
      return ofTasks(`Range (${start}, ${start + count * step}, step ${step})`, tasks);
    }
    case 'local':
      return placeRows(
        origin.rows.map((row) => columns.map((column) => row[column]!)),
        plan,
        Math.min(cores, rows),
        stages,
      );
    case 'rdd':
    case 'cache': {
      const lineage = origin.kind === 'rdd' ? origin.lineage : origin.cached.lineage;
      const description = `${origin.kind === 'rdd' ? 'Scan RDD' : 'Scan cache'} ${names}`;
      if (lineage?.partitions === undefined) return ofTasks(description, []);
      const groups = isWhole ? [indices(0, lineage.partitions)] : eachAlone(lineage.partitions);
      const partitions = Math.max(1, groups.length);
      if (origin.kind === 'cache' || origin.records === 'pieces') {
        return flowOf(
          storedFeed({ description, lineage, rows, columns }, 'pieces', groups),
          output,
          partitions,
        );
      }
      const flow = flowOf(
        storedFeed({ description, lineage, rows }, 'rows', groups),
        origin.columns,
        partitions,
      );
      return { ...flow, plan: { kind: 'project', items: [], inputs: [flow.plan], output } };
    }
  }
}

function placeRows(
  values: ValueRow[],
  { output }: PlanOf<'scan'>,
  slices: number,
  { engine, call }: Stages,
): Flow {
  const description = `Local rows [${output.map(({ name }) => name).join(', ')}]`;
  const rows = values.length;
  if (slices <= 1 && rows * Math.max(1, output.length) <= MOST_INLINE_VALUES) {
    const inline = rows > 0 ? values : undefined;
    return flowOf(
      { description, rows, inline, read: () => ({ data: { kind: 'nothing' } }) },
      output,
      1,
    );
  }
  const lineage = parallelize(engine, call, values, slices);
  return flowOf(
    storedFeed({ description, lineage, rows }, 'rows', eachAlone(slices)),
    output,
    slices,
  );
}
