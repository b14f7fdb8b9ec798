/** From rows to records, on executors. */
import { BOOLEAN } from '../../../../common/sql/types.ts';
import type { Call } from '../../../rdd/lineage/call.ts';
import { deferredLineage } from '../../../rdd/lineage/deferred.ts';
import type { Lineage } from '../../../rdd/lineage/lineage.ts';
import { step } from '../../../rdd/operations/narrow.ts';
import type { Relation } from '../../plan/relation.ts';
import { callTerm, STAR } from '../../plan/syntax.ts';
import { Frame, type Row } from '../frame.ts';
import { definitionOf, udf } from '../udf.ts';
import { readingFor } from './readings.ts';

/** After a typed operation these are its own results, which have not been through a row. */
export function recordsOf(frame: Frame, call: Call): Lineage {
  const { records, reading } = frame.typing;
  if (records) return records;
  const rows = frame.rows(call.method);
  if (!reading) return rows;
  return deferredLineage(rows.engine, call, async () =>
    step(rows, call, 'map', (await reading()).read),
  );
}

/** Rows are filtered where they are, since a record may hold less than its row: a `Date` has no microseconds. */
export function filterRecords<T>(frame: Frame, call: Call, keep: (record: T) => unknown): Frame {
  const { reading, encode } = frame.typing;
  const records = step(recordsOf(frame, call), call, 'filter', keep);
  const relation: Relation = encode?.(records) ?? {
    kind: 'deferred',
    make: async () =>
      filterRows(frame.relation, (await readingFor(frame)).read as (row: Row) => T, keep),
  };
  return new Frame(frame.session, relation, { reading, records, encode });
}

function filterRows<T>(
  input: Relation,
  read: (row: Row) => T,
  keep: (record: T) => unknown,
): Relation {
  const test = udf((row: Row) => Boolean(keep(read(row))), BOOLEAN.kind, { name: 'filter' });
  const condition = { ...callTerm('filter', callTerm('struct', STAR)), udf: definitionOf(test)! };
  return { kind: 'filter', input, condition };
}
