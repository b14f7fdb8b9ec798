import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { castValue } from '../../common/sql/casts/index.ts';
import { STRING, typeName } from '../../common/sql/types.ts';
import type { Value } from '../../common/sql/values.ts';
import { scratchFolders } from '../executor/formats/harness.ts';
import {
  decodeOrc,
  encodeOrc,
  env,
  FIXTURE_ROWS,
  sampleFields,
  sampleRows,
  sourceOf,
  SPARK_OPTIONS,
  ZONE,
} from '../executor/formats/orc-samples.ts';
import { askSpark } from './ask-spark.ts';

interface Description {
  types: string[];
  rows: (string | null)[][];
  counts: number[];
  aggregates: (string | null)[];
}

const fixtures = join(import.meta.dirname, '../executor/formats/fixtures/spark');
const folder = scratchFolders().folder({});
const compressions = ['none', 'zlib', 'snappy', 'lz4', 'zstd'] as const;

// Enough for several stripes, and for a dictionary to be given up.
const rows = sampleRows(5000);
const valuesOf = (name: string) => {
  const column = sampleFields.findIndex((field) => field.name === name);
  return rows.map((row) => row[column] as Value);
};
const conditions: [string, string, (value: Value) => boolean][] = [
  ['real', 'real >= 600', (value) => (value as number) >= 600],
  ['word', "word > 'z'", (value) => value === 'żółć' || value === '😀'],
  ['single', "single = float('nan')", Number.isNaN],
  ['day', "day < '1001-01-01'", (value) => (value as number) < -300_000],
  ['absent', 'absent IS NULL', (value) => value === null],
];
const aggregates = {
  'count(*)': '5000',
  'count(absent)': '0',
  'max(absent)': null,
  'min(extremes)': '-9223372036854775808',
  'max(flag)': 'true',
  'max(single)': 'NaN',
  'min(day)': '0001-01-01',
};

let descriptions: Description[];

beforeAll(async () => {
  const write = async (name: string, ...content: Parameters<typeof encodeOrc>) => {
    writeFileSync(join(folder, name), await encodeOrc(...content));
    return join(folder, name);
  };
  const files = await Promise.all(
    compressions.map((compression) =>
      write(`${compression}.orc`, sampleFields, rows, { compression, stripeBytes: 600_000 }),
    ),
  );
  const small = await write('small.orc', sampleFields, sampleRows(FIXTURE_ROWS), {
    compression: 'none',
  });
  const copies = [
    ...Object.entries(SPARK_OPTIONS).map(([name, options]) => ({
      from: small,
      to: join(folder, name),
      options,
    })),
    {
      from: files[0],
      to: join(folder, 'large'),
      options: { 'orc.stripe.size': '1', 'orc.rows.between.memory.checks': '2000' },
    },
  ];
  descriptions = await askSpark('orc.py', folder, {
    zone: ZONE,
    files,
    copies,
    conditions: conditions.map(([, sql]) => sql),
    aggregates: Object.keys(aggregates),
  });
});

function partOf(name: string): string {
  const part = readdirSync(join(folder, name)).find((file) => file.endsWith('.orc'))!;
  return join(folder, name, part);
}

test.each(compressions)('Spark reads what we write: %s', (compression) => {
  const found = descriptions[compressions.indexOf(compression)]!;
  const asText = sampleFields.map(({ type }) => castValue(type, STRING, 'ansi', env));
  expect(found.types).toEqual(sampleFields.map(({ type }) => typeName(type)));
  expect(found.rows).toEqual(rows.map((row) => row.map((value, i) => asText[i]!(value))));
  expect(found.counts).toEqual(
    conditions.map(([name, , holds]) => valuesOf(name).filter(holds).length),
  );
  expect(found.aggregates).toEqual(Object.values(aggregates));
});

const readCopy = (name: string) => decodeOrc(sourceOf(readFileSync(partOf(name))), sampleFields);

test.each(Object.keys(SPARK_OPTIONS))('we read what Spark writes: %s', async (name) => {
  expect(await readCopy(name)).toEqual(rows.slice(0, FIXTURE_ROWS));

  // Removing a fixture has it written again.
  const fixture = join(fixtures, `${name}.orc`);
  if (!existsSync(fixture)) copyFileSync(partOf(name), fixture);
});

test('we read many stripes that Spark wrote', async () => {
  expect(isDeepStrictEqual(await readCopy('large'), rows)).toBe(true);
});
