import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Files, scratchFolders } from './harness.ts';
import {
  mixedBreakPartitionCounts,
  mixedBreaks,
  sampleLines,
  sampleMap,
  samplePairs,
  sampleWritables,
  sequenceLayouts,
} from './spark-samples.ts';

const { file } = scratchFolders();
const files = new Files();
const sample = (name: string) => join(import.meta.dirname, 'fixtures/spark', name);

test.each(['gz', 'bz2', 'deflate'])("Spark's .%s text", async (extension) => {
  expect(await files.read(sample(`lines.${extension}`))).toEqual(sampleLines);
});

test.each(sequenceLayouts)("Spark's $name SequenceFile", async ({ name }) => {
  expect(await files.read(sample(`${name}.seq`), 'sequence')).toEqual(samplePairs);
});

test.each(Object.entries(sampleWritables))("Hadoop's %s", async (name, value) => {
  expect(await files.read(sample(`${name}.seq`), 'sequence')).toEqual([[null, value]]);
});

test("Hadoop's MapWritable", async () => {
  expect(await files.read(sample('map.seq'), 'sequence')).toEqual([
    ['key', new Map(Object.entries(sampleMap))],
  ]);
});

test.each(mixedBreakPartitionCounts.map((count, index) => [count, index]))(
  "lines fall in Spark's partitions when %i are asked for",
  async (count, index) => {
    const recorded = readFileSync(sample('mixed-breaks.jsonl'), 'utf8').split('\n')[index];
    expect(await files.partitions(file(mixedBreaks), 'text', count)).toEqual(JSON.parse(recorded));
  },
);
