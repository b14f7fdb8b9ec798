/** From rows to records, on executors. */
import { BOOLEAN } from '../../../../common/sql/types.ts';
import type { Call } from '../../../rdd/lineage/call.ts';
import { deferredLineage } from '../../../rdd/lineage/deferred.ts';
import type { Lineage } from '../../../rdd/lineage/lineage.ts';
import { step } from '../../../rdd/operations/narrow.ts';
import type { Relation } from '../../plan/relation.ts';
import { isStreaming, type Steps } from '../../plan/streams.ts';
import { callTerm, STAR } from '../../plan/syntax.ts';
import { Frame, type Row } from '../frame.ts';
import { definitionOf, udf } from '../udf.ts';
import { type Declared, recordsFrame } from './encoding.ts';
import { readingFor } from './readings.ts';
import { StreamRecords } from './stream-records.ts';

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

/** What typed operations build on. */
export type RecordSource = Lineage | StreamRecords;

export function sourceOf(frame: Frame, call: Call): RecordSource {
  if (!isStreaming(frame.relation)) return recordsOf(frame, call);
  return frame.typing.stream?.records ?? new StreamRecords(frame);
}

export function extended(source: RecordSource, steps: Steps): RecordSource {
  return source instanceof StreamRecords ? source.and(steps) : steps(source);
}

export function frameOfSource(
  { session }: Frame,
  source: RecordSource,
  call: Call,
  schema: Declared,
): Frame {
  return source instanceof StreamRecords
    ? source.frame(call, schema)
    : recordsFrame(session, source, call, schema);
}

/** Rows are filtered where they are, since a record may hold less than its row: a `Date` has no microseconds. */
export function filterRecords<T>(frame: Frame, call: Call, keep: (record: T) => unknown): Frame {
  const { reading, encode, stream } = frame.typing;
  const filtered = (records: Lineage) => step(records, call, 'filter', keep);
  if (stream) return stream.records.and(filtered).frame(call, stream.schema);
  const records = isStreaming(frame.relation) ? undefined : filtered(recordsOf(frame, call));
  const relation: Relation = (records && encode?.(records)) ?? {
    kind: 'deferred',
    from: [frame.relation],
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
