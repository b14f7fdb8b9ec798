import type { ColumnName, KafkaScan, OffsetRange } from '../../common/kafka/tasks.ts';
import type { Table } from '../sql/sources/table.ts';
import { divide, totalSize } from './ranges.ts';
import type { Reading } from './reading.ts';

/** Offsets do not tell sizes. The guess is high, since too small a one would be broadcast. */
const GUESSED_RECORD_BYTES = 1024;

/** The records of these ranges. */
export function tableOf(reading: Reading, ranges: OffsetRange[]): Table {
  const { description, fields, consumer, division } = reading;
  const isDivided = division.minPartitions !== undefined || division.maxRecords !== undefined;
  const rows = totalSize(ranges);
  return {
    description,
    schema: fields,
    scan(request) {
      const columns = request.columns.map(
        (position) => (fields[position]?.name as ColumnName | undefined) ?? 'fileName',
      );
      const limit = request.filters.length === 0 ? request.limit : undefined;
      const taskOf = (part: OffsetRange[]): KafkaScan => ({
        kind: 'kafka',
        ...consumer,
        ranges: part,
        columns,
        limit,
      });
      return {
        bytes: rows * GUESSED_RECORD_BYTES,
        rows,
        isMultiThreaded: false,
        whole: () => (isDivided ? undefined : taskOf(ranges)),
        split: () => divide(ranges, division).map((range) => taskOf([range])),
      };
    },
  };
}
