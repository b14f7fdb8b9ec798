import { copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import type { InputFormat } from '../../common/files.ts';
import { Files, scratchFolders } from '../executor/formats/harness.ts';
import {
  mixedBreakPartitionCounts,
  mixedBreaks,
  sampleLines,
  sampleMap,
  samplePairs,
  sampleWritables,
  sequenceLayouts,
} from '../executor/formats/spark-samples.ts';
import { askSpark } from './ask-spark.ts';

const fixtures = join(import.meta.dirname, '../executor/formats/fixtures/spark');
const sized = [5, 1, 9, 3, 3, 20, 1, 2].map((size, index) => [
  `sized/${index}`,
  'x'.repeat(size * 10),
]);
const named = ['a1', 'a2', 'b1', 'b(1)', 'c,d', '_e', '.f', 'sub/g'].map((name) => [
  `named/${name}`,
  name,
]);
const folder = scratchFolders().folder({
  mixed: mixedBreaks,
  empty: '',
  ...Object.fromEntries([...sized, ...named]),
});
const at = (names: string) =>
  names
    .split(' ')
    .map((name) => join(folder, name))
    .join();
const files = new Files({ 'spark.default.parallelism': '2' });

// Enough for several bzip2 blocks, and for several blocks of a SequenceFile.
const lines = Array.from({ length: 40_000 }, (_, index) =>
  `${index} é ${Math.sin(index)}`.repeat(3),
);
const pairs = lines.map((line, index) => [line, index]);
const typedPairs = {
  booleans: [[true, false]],
  bytes: [[null, Buffer.from([0, 255])]],
  longs: [[-5n, 2n ** 40n]],
};
const compressions = ['none', 'gzip', 'bzip2'] as const;
const textCodecs = ['GzipCodec', 'BZip2Codec', 'DefaultCodec'];
const globs = [
  'a?',
  '[ab]1',
  '[^as]*',
  '[!as]*',
  '{a1,sub/g}',
  '{a{1,2},b1}',
  'b(1)',
  '*',
  '**',
  's*/*',
];

const input = (paths: string, format: InputFormat, minPartitions = 1) => ({
  paths,
  format,
  minPartitions,
});
const inputsFor = <T>(cases: readonly T[], make: (item: T) => [string, ReturnType<typeof input>]) =>
  Object.fromEntries(cases.map(make));
const sizedFiles = at(sized.map(([name]) => name).join(' '));

const ours = {
  ...inputsFor(compressions, (codec) => [
    `our text, ${codec}`,
    input(at(`our-text-${codec}/part-00000* our-text-${codec}/part-00001*`), 'text', 7),
  ]),
  ...inputsFor(compressions, (codec) => [
    `our pairs, ${codec}`,
    input(at(`our-pairs-${codec}/part-00000 our-pairs-${codec}/part-00001`), 'sequence', 7),
  ]),
  ...inputsFor(Object.keys(typedPairs), (name) => [
    `our ${name}`,
    input(at(`our-${name}`), 'sequence'),
  ]),
};
const theirs = {
  ...inputsFor(textCodecs, (codec) => [
    `its text, ${codec}`,
    input(at(`text-${codec}`), 'text', 9),
  ]),
  ...inputsFor(sequenceLayouts, ({ name }) => [
    `its pairs, ${name}`,
    input(at(`pairs-${name}`), 'sequence', 5),
  ]),
};
const layouts = {
  ...inputsFor(mixedBreakPartitionCounts, (count) => [
    `mixed breaks in ${count}`,
    input(at('mixed'), 'text', count),
  ]),
  ...inputsFor([1, 3, 8], (count) => [
    `many files in ${count}`,
    input(`${sizedFiles},${at('empty')}`, 'text', count),
  ]),
  ...inputsFor([1, 2, 3, 5, 20], (count) => [
    `whole files in ${count}`,
    input(sizedFiles, 'wholeText', count),
  ]),
  'binary files': input(sizedFiles, 'binary', 4),
  'a whole gzip file': input(at('small-text-GzipCodec'), 'wholeText'),
};
const globbed = inputsFor(globs, (glob) => [glob, input(at(`named/${glob}`), 'text')]);

let answers: Record<string, unknown[][]>;

beforeAll(async () => {
  for (const codec of compressions) {
    await files.save(at(`our-text-${codec}`), [lines, []], 'text', codec);
    await files.save(at(`our-pairs-${codec}`), [pairs, []], 'sequence', codec);
  }
  for (const [name, records] of Object.entries(typedPairs)) {
    await files.save(at(`our-${name}`), [records], 'sequence');
  }
  const outputs = [
    ...textCodecs.flatMap((codec) => [
      { path: `text-${codec}`, records: lines, format: 'text', codec },
      { path: `small-text-${codec}`, records: sampleLines, format: 'text', codec },
    ]),
    ...sequenceLayouts.flatMap(({ name, ...layout }) => [
      // Hadoop sets up a codec for each compressed record, which is slow.
      {
        path: `pairs-${name}`,
        records: name.endsWith('record') ? pairs.slice(0, 3000) : pairs,
        format: 'sequence',
        ...layout,
      },
      { path: `small-${name}`, records: samplePairs, format: 'sequence', ...layout },
    ]),
    { path: 'small-map', records: [['key', sampleMap]], format: 'sequence' },
  ];
  const writables = Object.entries(sampleWritables).map(([name, value]) => ({
    path: at(name),
    name,
    value: typeof value === 'bigint' ? String(value) : Buffer.isBuffer(value) ? [...value] : value,
  }));
  const inputs = { ...ours, ...theirs, ...layouts, ...globbed };
  answers = await askSpark('files.py', folder, { outputs, writables, inputs });
});

describe('Spark reads what we write', () => {
  test.each(compressions)('with the compression %s', (codec) => {
    expect(answers[`our text, ${codec}`]!.flat()).toEqual(lines);
    expect(answers[`our pairs, ${codec}`]!.flat()).toEqual(pairs);
  });

  test('with each type of key and value', () => {
    expect(answers['our booleans']).toEqual([typedPairs.booleans]);
    expect(answers['our bytes']).toEqual([[[null, { type: 'Buffer', data: [0, 255] }]]]);
    expect(answers['our longs']).toEqual([[[-5, 2 ** 40]]]);
  });
});

test.each(Object.entries({ ...ours, ...theirs, ...layouts }))(
  "our partitions equal Spark's: %s",
  async (name, { paths, format, minPartitions }) => {
    const partitions = await files.partitions(paths, format, minPartitions);
    const sizes = (all: unknown[][]) => all.map(({ length }) => length);
    expect(sizes(partitions)).toEqual(sizes(answers[name]!));
    expect(JSON.parse(JSON.stringify(partitions))).toEqual(answers[name]);
  },
);

// Spark leaves the order of a folder's files to the file system.
test.each(globs)('the glob %s matches what it does in Spark', async (glob) => {
  expect((await files.read(globbed[glob]!.paths)).sort()).toEqual(answers[glob]!.flat().sort());
});

test.each(Object.entries(sampleWritables))("we read Hadoop's %s", async (name, value) => {
  expect(await files.read(at(name), 'sequence')).toEqual([[null, value]]);
});

test("the recorded partitions are Spark's", async () => {
  const lines = mixedBreakPartitionCounts.map((count) =>
    JSON.stringify(answers[`mixed breaks in ${count}`]),
  );
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(join(fixtures, 'mixed-breaks.jsonl'));
});

// A SequenceFile has a random mark, so samples are compared by what they hold, not byte for byte.
test("the recorded samples hold what Spark's files do", async () => {
  const partOf = (name: string) => readdirSync(at(name)).find((file) => file.startsWith('part-'))!;
  const samples = [
    ...textCodecs.map((codec) => {
      const part = partOf(`small-text-${codec}`);
      return [`small-text-${codec}/${part}`, part.replace('part-00000', 'lines')];
    }),
    ...[...sequenceLayouts, { name: 'map' }].map(({ name }) => [
      `small-${name}/part-00000`,
      `${name}.seq`,
    ]),
    ...Object.keys(sampleWritables).map((name) => [name, `${name}.seq`]),
  ];
  mkdirSync(fixtures, { recursive: true });
  for (const [fresh, name] of samples) {
    const [recorded, format] = [join(fixtures, name), name.endsWith('.seq') ? 'sequence' : 'text'];
    if (!existsSync(recorded)) copyFileSync(at(fresh), recorded);
    expect(await files.read(recorded, format)).toEqual(await files.read(at(fresh), format));
  }
});
