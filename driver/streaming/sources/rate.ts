/** Streams of made-up rows, for trials and benchmarks. */
import { AnalysisException } from '../../../common/sql/errors.ts';
import { Options } from '../../../common/sql/sources/options.ts';
import { BIGINT, fieldOf, TIMESTAMP } from '../../../common/sql/types.ts';
import { millisOf } from '../../../common/streaming/durations.ts';
import { native, newAttribute } from '../../sql/plan/expression.ts';
import { itemOf, project, scan } from '../../sql/plan/plan.ts';
import type { Source, SourceBatch, Stream, StreamSpec } from './source.ts';

const FIELDS = [fieldOf('timestamp', TIMESTAMP), fieldOf('value', BIGINT)];

type Range = [start: number, end: number];

/** The values of a range, with their times spread evenly over a range of milliseconds. */
function batchOf(
  [first, end]: Range,
  [from, to]: Range,
  partitions: number | undefined,
): SourceBatch {
  const rows = end - first;
  const value = newAttribute('value', { type: BIGINT, nullable: false });
  const numbers = scan(
    { kind: 'range', start: BigInt(first), step: 1n, count: BigInt(rows), partitions },
    [value],
  );
  const step = rows > 0 ? (to - from) / rows : 0;
  const millis = (sql: string) =>
    `${from} + CAST(round((${sql} - ${first}) * CAST('${step}' AS DOUBLE)) AS BIGINT)`;
  const time = itemOf(
    native('time of', TIMESTAMP, [value], ([sql]) => `make_timestamp(1000 * (${millis(sql!)}))`),
  );
  return {
    origin: { plan: project(numbers, [time]), columns: [time.attribute, value] },
    rows,
  };
}

function streamOf({ format, schema }: StreamSpec, description: string, open: () => Source): Stream {
  if (schema) {
    throw new AnalysisException(
      'USER_SPECIFIED_SCHEMA_NOT_ALLOWED',
      `The format ${format} has its own columns, and takes no schema.`,
    );
  }
  return { format: format.toLowerCase(), description, fields: FIELDS, open: async () => open() };
}

/** `rowsPerSecond` rows for each second since the query first started. */
export function rateStream(spec: StreamSpec): Stream {
  const options = new Options(spec.options);
  const rate = options.integer('rowsPerSecond', 1) ?? 1;
  const partitions = options.integer('numPartitions', 1);
  const rampUp = secondsOf(options);
  const gain = Math.floor(rate / (rampUp + 1));
  const rowsBy = (seconds: number): number =>
    seconds <= rampUp
      ? (gain * seconds * (seconds + 1)) / 2
      : rowsBy(rampUp) + (seconds - rampUp) * rate;

  type Second = { since: number; seconds: number };
  return streamOf(spec, `rate [${rate} rows a second]`, () => {
    const opened = Date.now();
    let bound = Infinity;
    return {
      async next(last) {
        const { since, seconds: before } = (last as Second | undefined) ?? {
          since: opened,
          seconds: 0,
        };
        const seconds = Math.floor((Math.min(Date.now(), bound) - since) / 1000);
        return seconds > before ? { since, seconds } : undefined;
      },
      async read(start, end) {
        const { since, seconds } = end as Second;
        const before = (start as Second | undefined)?.seconds ?? 0;
        const times: Range = [since + 1000 * before, since + 1000 * seconds];
        return batchOf([rowsBy(before), rowsBy(seconds)], times, partitions);
      },
      freeze: async () => void (bound = Date.now()),
    };
  });
}

function secondsOf(options: Options): number {
  const text = options.text('rampUpTime') ?? '0';
  const [, seconds] = /^(\d+)s?$/.exec(text) ?? [];
  return seconds ? Number(seconds) : Math.floor(millisOf('The option rampUpTime', text) / 1000);
}

/** `rowsPerBatch` rows in each batch, however long that takes, with times that the options decide. */
export function rateMicroBatchStream(spec: StreamSpec): Stream {
  const options = new Options(spec.options);
  const rows = options.integer('rowsPerBatch', 1);
  if (rows === undefined) {
    throw new AnalysisException(
      'INVALID_OPTIONS.MISSING',
      `The format ${spec.format} needs the option rowsPerBatch.`,
    );
  }
  const partitions = options.integer('numPartitions', 1);
  const advance = options.integer('advanceMillisPerBatch', 0) ?? 1000;
  const first = { offset: 0, timestamp: options.integer('startTimestamp', 0) ?? 0 };

  type Position = typeof first;
  return streamOf(spec, `rate [${rows} rows a batch]`, () => {
    let batchesLeft = Infinity;
    return {
      async next(last = first) {
        const { offset, timestamp } = last as Position;
        return batchesLeft-- > 0
          ? { offset: offset + rows, timestamp: timestamp + advance }
          : undefined;
      },
      async read(start = first, end) {
        const { offset, timestamp } = start as Position;
        return batchOf([offset, (end as Position).offset], [timestamp, timestamp], partitions);
      },
      freeze: async () => void (batchesLeft = 1),
    };
  });
}
