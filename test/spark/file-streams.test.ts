import { copyFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { partsIn, rowsOf, sessionForFile } from '../sql/writes/session.ts';
import { addFile, batchesOf, streamTo } from '../streaming/files/folders.ts';
import { askSpark } from './ask-spark.ts';

const { spark, newPath } = sessionForFile('local[2]', {
  'spark.sql.streaming.fileSink.log.cleanupDelay': '0s',
  'spark.sql.streaming.minBatchesToRetain': 1,
});

const SCHEMA = 'id INT, kind STRING';
const KINDS = ['plain', 'a b+c', '100%', 'é😀', 'x=y/z?#[]|<>`'];

// Enough for the manifest to be compacted twice, and to shed its first parts.
const rows = Array.from({ length: 21 }, (_, id) => ({ id, kind: KINDS[id % KINDS.length]! }));
const expected = rows.map(({ id, kind }) => `${id},${kind}`).sort();

const input = newPath();
const outputOf = (format: string, partitionBy: string[]) => {
  return { format, partitionBy, ours: `${newPath()} é%`, theirs: `${newPath()} é%` };
};
const outputs = { flat: outputOf('json', []), partitioned: outputOf('parquet', ['kind']) };

function addUncommittedFile(output: string): void {
  const [part] = partsIn(output);
  copyFileSync(part!, join(dirname(part!), 'part-uncommitted'));
}

let answer: Record<string, { read: string[]; streamed: string[] }>;
beforeAll(async () => {
  for (const row of rows) addFile(input, `${row.id}.json`, JSON.stringify(row), row.id);
  const stream = spark.readStream.schema(SCHEMA).option('maxFilesPerTrigger', 1).json(input);
  for (const output of Object.values(outputs)) {
    await streamTo(stream, output.ours, output);
    addUncommittedFile(output.ours);
  }
  answer = await askSpark('file_streams.py', dirname(input), { input, outputs });
  for (const { theirs } of Object.values(outputs)) addUncommittedFile(theirs);
});

describe.each(Object.entries(outputs))('a %s output', (name, { format, theirs }) => {
  test("of Kindling's has only its committed rows for Spark", () => {
    expect(answer[name]).toEqual({ read: expected, streamed: expected });
  });

  test("of Spark's has only its committed rows for Kindling, also once it has moved", async () => {
    const stream = spark.readStream.schema(SCHEMA).format(format).load(theirs);
    expect(await batchesOf(stream, newPath())).toEqual([expected.join(' ')]);
    const moved = newPath();
    renameSync(theirs, moved);
    expect((await rowsOf(spark.read.format(format).load(moved))).sort()).toEqual(expected);
    await expect(streamTo(spark.readStream.text(input), moved)).rejects.toThrow(
      'another checkpoint',
    );
  });
});
