import { environmentOf } from '../../../common/sql/environment.ts';
import type { Inspection } from '../../../common/sql/scans.ts';
import { call } from '../../rdd/lineage/call.ts';
import { gather } from '../../rdd/lineage/job.ts';
import { Lineage } from '../../rdd/lineage/lineage.ts';
import { queryError } from './failure.ts';
import type { QuerySession } from './session.ts';

/** Answers each question about a source with one task. */
export async function inspectAll(
  session: QuerySession,
  inspections: Inspection[],
): Promise<unknown[]> {
  const { engine } = session;
  const load = call('load');
  const lineage = new Lineage(engine, load, {
    operator: { kind: 'inspect', env: environmentOf(session.settings(), session.database) },
    count: () => inspections.length,
    recipe: (partition) => ({ data: engine.shipper.encode([inspections[partition]]) }),
  });
  try {
    return await gather(lineage, load, { kind: 'collect' });
  } catch (error) {
    throw queryError(error);
  }
}
