import { unsupported } from '../../../common/sql/errors.ts';
import type { QuerySession } from '../execution/session.ts';
import type { Relation } from '../plan/relation.ts';

export function saveRelation(
  _session: QuerySession,
  _rows: Relation,
  _spec: object,
): Promise<void> {
  return Promise.reject(unsupported('Writing to a table'));
}
