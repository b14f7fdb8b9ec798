import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { Compression } from '../../../common/files.ts';
import { readSplits } from '../../../executor/formats/read.ts';
import { Files, flipped, recordsOf, scratchFolders } from './harness.ts';

const { file, folder } = scratchFolders();
const files = new Files();
const pairs = Array.from({ length: 12_000 }, (_, index) => [`é${index}`.repeat(index % 40), index]);

async function saved(records: unknown[], compression?: Compression) {
  const [part] = await files.save(`${folder()}/out`, [records], 'sequence', compression);
  return part!;
}

test.each(['none', 'gzip', 'bzip2'] as const)(
  'each type round-trips with the compression %s',
  async (compression) => {
    for (const records of [
      [
        ['', -0],
        ['🙂'.repeat(20_000), NaN],
      ],
      [
        [true, null],
        [false, null],
      ],
      [[2n ** 63n - 1n, Buffer.from([0, 255])]],
      [],
    ]) {
      expect(await files.read((await saved(records, compression)).url, 'sequence')).toEqual(
        records,
      );
    }
  },
);

test('a long is read as a number where that is exact', async () => {
  expect(await files.read((await saved([[5n, 2n ** 53n]])).url, 'sequence')).toEqual([
    [5, 2n ** 53n],
  ]);
});

describe.each(['none', 'gzip'] as const)('with the compression %s', (compression) => {
  test('two splits share the records, however close to a sync point the cut falls', async () => {
    const whole = await saved(pairs, compression);
    const bytes = readFileSync(whole.url);
    const point = bytes.lastIndexOf(Buffer.from('ffffffff', 'hex'));
    for (const cut of [1, 100, point - 1, point, point + 1, point + 20, whole.end - 1]) {
      const halves = [
        { ...whole, end: cut },
        { ...whole, start: cut },
      ];
      const records = await recordsOf(readSplits(files.storage, 'sequence', halves, files.classes));
      expect(JSON.stringify(records) === JSON.stringify(pairs), `cut at ${cut}`).toBe(true);
    }
  });

  test('a cut file or a damaged sync mark is an error that names the file', async () => {
    const bytes = readFileSync((await saved(pairs, compression)).url);
    const point = bytes.lastIndexOf(Buffer.from('ffffffff', 'hex'));
    for (const content of [
      bytes.subarray(0, -1),
      bytes.subarray(0, 30),
      flipped(bytes, point + 9),
    ]) {
      const path = file(content);
      await expect(files.read(path, 'sequence', 3)).rejects.toThrow(
        `${path}: the file is truncated or damaged`,
      );
    }
  });
});

test.each([
  ['GzipCodec', 'ZstdCodec', /compress.ZstdCodec, is not supported/],
  ['io.Text', 'io.Mine', /holds org.apache.hadoop.io.Mine, which only Java can decode/],
  ['SEQ', 'ABC', /not a SequenceFile/],
])('a header with %s changed to %s is refused', async (from, to, message) => {
  const text = readFileSync((await saved([['a', 1]], 'gzip')).url, 'latin1').replace(from, to);
  await expect(files.read(file(Buffer.from(text, 'latin1')), 'sequence')).rejects.toThrow(message);
});

test.each([
  [['no pair'], /must be a \[key, value\] pair/],
  [[['a', { b: 1 }]], /cannot write \{ b: 1 \}.*saveAsObjectFile/],
  [[['a', 2n ** 63n]], /64-bit bigint/],
  [
    [
      ['a', 1],
      ['b', null],
    ],
    /cannot write null.*no DoubleWritable/,
  ],
])('records of case %# are refused', async (records, message) => {
  await expect(saved(records)).rejects.toThrow(message);
});

test('partitions must agree on their types, unless they are empty', async () => {
  const path = `${folder()}/out`;
  await expect(files.save(path, [[['a', 1]], [], [['b', 'c']]], 'sequence')).rejects.toThrow(
    'part-00000 holds [Text, DoubleWritable], but part-00002 holds [Text, Text]',
  );
  expect(existsSync(path)).toBe(false);
  await files.save(path, [[], [['a', 1]], [['b', 0.5]]], 'sequence');
  expect(await files.read(path, 'sequence')).toEqual([
    ['a', 1],
    ['b', 0.5],
  ]);
});
