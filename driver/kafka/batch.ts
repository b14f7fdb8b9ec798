/** `spark.read.format('kafka')`. */
import { EARLIEST, LATEST, type Offsets } from '../../common/kafka/offsets.ts';
import { AnalysisException } from '../../common/sql/errors.ts';
import type { QuerySession } from '../sql/execution/session.ts';
import type { SourceSpec } from '../sql/sources/files.ts';
import type { Table } from '../sql/sources/table.ts';
import { boundOf, usesOffset } from './bounds.ts';
import { OffsetReader } from './offset-reader.ts';
import { badOptions, KafkaOptions } from './options.ts';
import { rangesBetween } from './ranges.ts';
import { readingOf } from './reading.ts';
import { tableOf } from './table.ts';

/** The offsets are fixed now, as a folder's files are, so that each attempt reads the same. */
export async function openKafka(session: QuerySession, spec: SourceSpec): Promise<Table> {
  const options = new KafkaOptions(spec.options);
  const reading = readingOf(options, { hasSchema: !!spec.schema, hasPath: spec.paths.length > 0 });
  const starting = boundOf(options, 'starting', EARLIEST);
  const ending = boundOf(options, 'ending', LATEST);
  options.refuseOthers('a batch read of Kafka');
  if (usesOffset(starting, LATEST) || usesOffset(ending, EARLIEST)) {
    throw badOptions('A batch read cannot start at the latest offsets, or end at the earliest.');
  }

  const reader = new OffsetReader(reading, session.engine.actions);
  try {
    const partitions = await reader.firstPartitions();
    const start = await reader.resolve(starting, partitions);
    const end = await reader.resolve(ending, partitions);
    checkOrder(start, end);
    return tableOf(reading, rangesBetween(start, end));
  } finally {
    reader.close();
  }
}

function checkOrder(start: Offsets, end: Offsets): void {
  for (const [partition, until] of end) {
    const from = start.get(partition) ?? 0;
    if (from <= until) continue;
    throw new AnalysisException(
      'RESOLVED_START_OFFSET_GREATER_THAN_END_OFFSET',
      `The read of ${partition} would start at offset ${from}, after its end at ${until}. Check the starting and ending options.`,
    );
  }
}
