import type { Observation, Sighting } from '../../common/sql/fragment.ts';
import { DOUBLE } from '../../common/sql/types.ts';
import { withClause } from './inputs.ts';
import type { TaskKernel } from './task-kernel.ts';

/** Reports on each observation's rows, and adds what defines them to `definitions`. */
export async function observe(
  kernel: TaskKernel,
  observations: Observation[],
  definitions: string[],
  link: (sql: string) => string,
): Promise<void> {
  for (const [i, { sql, value, isStored, sightings }] of observations.entries()) {
    const rows = isStored ? `FROM ${await kernel.store(withClause(definitions) + link(sql))}` : sql;
    definitions.push(`observed_${i} AS NOT MATERIALIZED (${rows})`);
    const figures = ['count', 'min', 'max', 'sum'].map((name) => `${name}(${value})`);
    const columns = figures.map((figure) => `CAST(${figure} AS DOUBLE)`);
    const summary = `${withClause(definitions)}SELECT ${link(columns.join(', '))} FROM observed_${i}`;
    for await (const [row] of kernel.batches(
      summary,
      figures.map(() => DOUBLE),
    )) {
      sightings.add([kernel.partition, ...row!] as Sighting);
    }
  }
}
