import { Random } from '../../../common/shared/random.ts';
import { parseDate, parseTimestamp } from '../../../common/sql/datetime/index.ts';
import { environmentOf } from '../../../common/sql/environment.ts';
import { parseSchema } from '../../../common/sql/syntax/index.ts';
import type { Field } from '../../../common/sql/types.ts';
import type { Value, ValueRow } from '../../../common/sql/values.ts';
import type { OrcSource } from '../../../executor/formats/orc/file.ts';
import { type OrcRead, readOrc } from '../../../executor/formats/orc/read.ts';
import { createOrcWriter, type OrcOptions } from '../../../executor/formats/orc/write.ts';

/** The zone of the machine that writes and reads the samples. */
export const ZONE = 'America/Los_Angeles';

export const env = environmentOf({ 'spark.sql.session.timeZone': ZONE });

const DATES = ['2024-02-29', '1969-12-31', '1582-10-15', '1582-10-04', '1000-03-01', '0001-01-01'];
const TIMESTAMPS = [
  ...DATES.map((date) => `${date} 12:34:56.789`),
  '1950-07-01 00:00:00.000999',
  '2014-12-31 23:59:59.999999',
  '2024-11-03 01:30:00-08:00',
  '1890-01-01 00:00:00.5',
  '9999-12-31 23:59:59.12',
];

const cycle = <T>(values: T[], i: number) => values[i % values.length]!;

/** The integer columns lead Spark to each of the run-length encodings. */
const COLUMNS: Record<string, (i: number, random: Random) => Value> = {
  'flag boolean': (i) => i % 3 === 0,
  'byte tinyint': (i) => (i < 30 ? -128 : (i % 255) - 127),
  'repeats smallint': (i) => -1 - (i >> 2),
  'falling int': (i) => 2 ** 31 - 1 - Math.floor(i ** 1.5),
  'outliers int': (i, random) => random.below(30) - 1000 + (i % 40 === 9 ? 2 ** 29 : 0),
  'extremes bigint': (i) => cycle([-(2n ** 63n), 2n ** 63n - 1n, 2n ** 53n + 1n, -1n], i),
  'steps bigint': (i) => 2n ** 40n - 7n * BigInt(i),
  'single float': (i) => cycle([0.5, NaN, -Infinity, Math.fround(0.1)], i),
  'real double': (i) => i / 8,
  'word string': (i) => cycle(['', 'żółć', '😀', 'plain'], i),
  '`odd name` string': (i) => `row ${i}`,
  'blob binary': (i) => Buffer.from('abc'.slice(i % 4)),
  'price decimal(10,2)': (i) => BigInt(i * 50 - 1000),
  'wide decimal(38,10)': (i) => cycle([10n ** 38n - 1n, 1n - 10n ** 38n, 0n], i),
  'day date': (i) => parseDate(cycle(DATES, i))!,
  'instant timestamp': (i) => parseTimestamp(cycle(TIMESTAMPS, i), ZONE)!,
  'wall timestamp_ntz': (i) => parseTimestamp(cycle(TIMESTAMPS, i), undefined)!,
  'clock time(6)': (i) => BigInt(i) * 1_000_001_000n,
  'months interval year to month': (i) => i - 13,
  'span interval day to second': (i) => BigInt(i - 5) * 3_600_000_001n,
  'lists array<array<int>>': (i) => cycle([[], [[i, null], null, []], [[1]]], i),
  'lookup map<string,date>': (i) =>
    cycle<Value>(
      [
        [],
        [
          ['a', i],
          ['b', null],
        ],
      ],
      i,
    ),
  'nested struct<a:int,b:struct<c:string>>': (i) =>
    cycle(
      [
        [i, ['x']],
        [null, null],
        [1, [null]],
      ],
      i,
    ),
  'absent int': () => null,
};

export const sampleFields = parseSchema(Object.keys(COLUMNS).join(', '));

export function sampleRows(count: number): ValueRow[] {
  const random = new Random(1);
  const makers = Object.values(COLUMNS);
  return Array.from({ length: count }, (_, i) =>
    makers.map((make, column) => ((i + column) % 17 === 16 ? null : make(i, random))),
  );
}

/** What Spark is asked to write each fixture with. */
export const SPARK_OPTIONS: Record<string, Record<string, string>> = {
  none: { compression: 'none' },
  zlib: { compression: 'zlib' },
  snappy: { compression: 'snappy' },
  lz4: { compression: 'lz4' },
  lzo: { compression: 'lzo' },
  zstd: { compression: 'zstd' },
  'version-0.11': { compression: 'zlib', 'orc.write.format': '0.11' },
  proleptic: { compression: 'zlib', 'orc.proleptic.gregorian': 'true' },
  'small-blocks': { 'orc.compress.size': '64', 'orc.buffer.size.enforce': 'true' },
};

export const FIXTURE_ROWS = 120;

export async function encodeOrc(fields: Field[], rows: ValueRow[], options: OrcOptions) {
  const writer = await createOrcWriter(fields, { zone: ZONE, ...options });
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < rows.length; at += 1000)
    chunks.push(...writer.add(rows.slice(at, at + 1000)));
  return Buffer.concat([...chunks, ...writer.finish()]);
}

export function sourceOf(bytes: Buffer): OrcSource & { bytesRead: number } {
  return {
    url: '/data/sample.orc',
    size: bytes.length,
    bytesRead: 0,
    async read(start, end) {
      this.bytesRead += end - start;
      return bytes.subarray(start, end);
    },
  };
}

export async function decodeOrc(source: OrcSource, schema: Field[], read: Partial<OrcRead> = {}) {
  const everything = { start: 0, end: source.size, columns: [...schema.keys()], filters: [] };
  const rows: ValueRow[] = [];
  for await (const batch of readOrc(source, { ...everything, schema, env, zone: ZONE, ...read })) {
    rows.push(...batch);
  }
  return rows;
}
