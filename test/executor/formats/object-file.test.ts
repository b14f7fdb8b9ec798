import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSplits } from '../../../executor/formats/read.ts';
import { Files, flipped, recordsOf, scratchFolders } from './harness.ts';
import { Point, versionOneRecords as stored } from './version-1-records.ts';

const { file, folder } = scratchFolders();
const files = new Files();

files.classes.register(Point);

const storedPath = join(import.meta.dirname, 'fixtures/version-1.objects');

test('a file of version 1 can be read', async () => {
  expect(await files.read(storedPath, 'object')).toStrictEqual(stored);
});

test('each part reads back as one whole partition', async () => {
  const partitions = [stored, [], ['last']];
  const splits = await files.save(`${folder()}/out`, partitions, 'object');
  const read = splits.map((split) =>
    recordsOf(readSplits(files.storage, 'object', [split], files.classes)),
  );
  expect(await Promise.all(read)).toStrictEqual(partitions);
});

test('a large file is split', async () => {
  const records = Array.from({ length: 30_000 }, (_, index) => `record number ${index}`);
  const [part] = await files.save(`${folder()}/out`, [records], 'object');
  const partitions = await files.partitions(part!.url, 'object', 4);
  expect(partitions.filter(({ length }) => length > 0)).toHaveLength(4);
  expect(partitions.flat()).toEqual(records);
});

async function smallFile() {
  const job = await files.begin(`${folder()}/out`, 'object');
  const part = await files.attempt(job, 0, 0, [['a', 'b'], [], ['c']]);
  await job.commit([part]);
  return job.splitOf(part);
}

test('two splits share the records wherever the cut falls', async () => {
  const whole = await smallFile();
  for (let cut = 1; cut < whole.end; cut++) {
    const halves = [
      { ...whole, end: cut },
      { ...whole, start: cut },
    ];
    const records = await recordsOf(readSplits(files.storage, 'object', halves, files.classes));
    expect(records, `cut at ${cut}`).toEqual(['a', 'b', 'c']);
  }
});

test('a change to any byte, a cut anywhere and added data are all noticed', async () => {
  const bytes = readFileSync((await smallFile()).url);
  const spoiled = [...bytes.keys()].flatMap((index) => [
    flipped(bytes, index),
    bytes.subarray(0, index),
  ]);
  for (const content of [...spoiled, Buffer.concat([bytes, bytes])]) {
    const path = file(content);
    await expect(files.read(path, 'object')).rejects.toThrow(`Cannot read ${path}`);
  }
});

test('another format or a later version is named', async () => {
  const later = readFileSync(storedPath).fill(2, 8, 9);
  await expect(files.read(file(later), 'object')).rejects.toThrow(/version 2.*Upgrade/);
  await expect(files.read(file('some text'), 'object')).rejects.toThrow(
    /not a Kindling object file/,
  );
  await expect(files.read(file('SEQ\x06...'), 'object')).rejects.toThrow(/use sequenceFile/);
});
