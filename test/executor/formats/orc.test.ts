import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { PermanentError } from '../../../common/errors.ts';
import { Random } from '../../../common/shared/random.ts';
import { parseTimestamp } from '../../../common/sql/datetime/index.ts';
import type { SourceFilter } from '../../../common/sql/scans.ts';
import { parseSchema } from '../../../common/sql/syntax/index.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import { Input, Output } from '../../../executor/formats/orc/bytes.ts';
import { IntegerDecoder } from '../../../executor/formats/orc/integer-decoder.ts';
import { IntegerEncoder } from '../../../executor/formats/orc/integer-encoder.ts';
import { summarizeOrc } from '../../../executor/formats/orc/read.ts';
import {
  decodeOrc,
  encodeOrc,
  FIXTURE_ROWS,
  sampleFields,
  sampleRows,
  sourceOf,
  SPARK_OPTIONS,
} from './orc-samples.ts';

const fixture = (name: string) =>
  readFileSync(join(import.meta.dirname, 'fixtures/spark', `${name}.orc`));

async function reread(written: string, rows: ValueRow[], wanted: string, zone?: string) {
  const bytes = await encodeOrc(parseSchema(written), rows, { compression: 'none' });
  return decodeOrc(sourceOf(bytes), parseSchema(wanted), zone ? { zone } : {});
}

test.each(Object.keys(SPARK_OPTIONS))("reads Spark's file: %s", async (name) => {
  const source = sourceOf(fixture(name));
  expect(await summarizeOrc(source)).toMatchObject({ schema: sampleFields, rows: FIXTURE_ROWS });
  expect(await decodeOrc(source, sampleFields)).toEqual(sampleRows(FIXTURE_ROWS));
});

describe('reads back what it writes', () => {
  test.each(['none', 'zlib', 'snappy', 'lz4', 'zstd', 'brotli'] as const)(
    '%s',
    async (compression) => {
      const fields = [...sampleFields, ...parseSchema('long string')];
      const rows = sampleRows(2500).map((row, i) => [...row, `${i} `.repeat(i % 100)]);
      const bytes = await encodeOrc(fields, rows, { compression });
      expect(isDeepStrictEqual(await decodeOrc(sourceOf(bytes), fields), rows)).toBe(true);
    },
  );

  test('no rows', async () => {
    const source = sourceOf(await encodeOrc(sampleFields, [], { compression: 'zstd' }));
    expect(await summarizeOrc(source)).toMatchObject({ schema: sampleFields, rows: 0 });
    expect(await decodeOrc(source, sampleFields)).toEqual([]);
  });

  test('integers of every width, in runs and out of them', () => {
    const random = new Random(2);
    const draw = () => BigInt.asIntN(1 + random.below(64), BigInt(random.below(2 ** 31)) ** 3n);
    const values = Array.from({ length: 400 }, () => {
      const [first, step, isRun] = [draw(), draw(), random.next() < 0.5];
      return Array.from({ length: random.below(40) }, (_, i) =>
        BigInt.asIntN(64, isRun ? first + step * BigInt(i) : first >> BigInt(random.below(9))),
      );
    }).flat();
    const output = new Output();
    const encoder = new IntegerEncoder(output, 'signed');
    for (const value of values) encoder.add(value);
    encoder.flush();
    const decoder = new IntegerDecoder(new Input([output.take()]), 'signed', 2);
    expect(values.map(() => decoder.bigint())).toEqual(values);
  });
});

describe('reads only what is asked for', async () => {
  const fields = parseSchema('id int, name string, padding string');
  const rows = Array.from({ length: 6000 }, (_, i) => [
    i,
    i === 5500 ? null : `name ${10_000 + i}`,
    `${i}`.repeat(100),
  ]);
  const bytes = await encodeOrc(fields, rows, { compression: 'none', stripeBytes: 1 });

  test('columns', async () => {
    const source = sourceOf(bytes);
    expect(await decodeOrc(source, fields, { columns: [1, 0] })).toEqual(
      rows.map(([id, name]) => [name, id]),
    );
    expect(source.bytesRead).toBeLessThan(bytes.length / 10);
    expect(await decodeOrc(source, fields, { columns: [] })).toEqual(rows.map(() => []));
  });

  test('each stripe in exactly one split', async () => {
    const cuts = [0, 3, 4, bytes.length / 4, (bytes.length * 3) / 4, bytes.length];
    const splits = await Promise.all(
      cuts
        .slice(1)
        .map((end, i) => decodeOrc(sourceOf(bytes), fields, { start: cuts[i], end, columns: [0] })),
    );
    expect(splits.map((split) => split.length)).toEqual([0, 1000, 1000, 3000, 1000]);
    expect(splits.flat(2)).toEqual(rows.map(([id]) => id));
  });

  test.each<[SourceFilter, number, number]>([
    [{ kind: '=', column: 0, value: 2999 }, 2000, 1000],
    [{ kind: '>=', column: 0, value: 4999 }, 4000, 2000],
    [{ kind: 'startsWith', column: 1, value: 'name 11' }, 1000, 1000],
    [{ kind: 'isNull', column: 1 }, 5000, 1000],
  ])('the stripes that may match %j', async (filter, first, count) => {
    const found = await decodeOrc(sourceOf(bytes), fields, { columns: [0], filters: [filter] });
    expect([found[0]![0], found.length]).toEqual([first, count]);
  });
});

describe('a schema that differs from the file', () => {
  test('matches names in any case and order, and gives null for the rest', async () => {
    const rows = await reread(
      'a int, s struct<x:int,y:int>',
      [[1, [2, 3]]],
      'S struct<z:int,Y:int>, b int, A int',
    );
    expect(rows).toEqual([[[null, 3], null, 1]]);
  });

  test("takes Hive's nameless columns by position", async () => {
    expect(await reread('_col0 int, _col1 string', [[1, 'a']], 'id int, name string')).toEqual([
      [1, 'a'],
    ]);
  });

  test('converts values, with null for those that do not fit', async () => {
    const rows = await reread(
      'a int, b int, c array<int>',
      [[1, 300, [2]]],
      'a bigint, b tinyint, c array<string>',
    );
    expect(rows).toEqual([[1n, null, ['2']]]);
  });

  test('is refused where no conversion exists', async () => {
    await expect(reread('a int', [[1]], 'a array<int>')).rejects.toThrow('holds `a` as INT');
  });
});

test('a reader in another zone sees the same wall clock', async () => {
  const texts = ['2024-07-01 12:00:00', '1500-01-01 12:00:00.25'];
  const inZone = (zone: string) => texts.map((text) => [parseTimestamp(text, zone)!]);
  const rows = await reread(
    't timestamp',
    inZone('America/Los_Angeles'),
    't timestamp',
    'Asia/Tokyo',
  );
  expect(rows).toEqual(inZone('Asia/Tokyo'));
});

describe('a damaged file', () => {
  test.each([
    ['empty', Buffer.alloc(0), 'not an ORC file'],
    ['of another format', Buffer.from('id,name\n1,a\n'), 'not an ORC file'],
    ['cut short', fixture('zlib').subarray(0, -100), 'truncated or damaged'],
  ])('%s', async (_, bytes, message) => {
    await expect(summarizeOrc(sourceOf(bytes))).rejects.toThrow(
      new RegExp(`sample.orc.*${message}`),
    );
  });

  test.each(['none', 'lz4', 'snappy', 'zstd'])('gives rows or a clear error: %s', async (name) => {
    const random = new Random(3);
    let refusals = 0;
    for (let round = 0; round < 100; round++) {
      const bytes = fixture(name);
      bytes[random.below(bytes.length)] = random.below(256);
      await decodeOrc(sourceOf(bytes), sampleFields).catch((error: unknown) => {
        if (!(error instanceof PermanentError)) throw error;
        refusals++;
      });
    }
    expect(refusals).toBeGreaterThan(0);
  });
});
