import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  captureWarnings,
  flipped,
  scratchFolders,
  seeded,
} from '../../executor/formats/harness.ts';
import { runsOf } from '../../support/thoroughness.ts';
import { SOURCES_FOLDER } from './cases.ts';
import { writeFiles } from './files.ts';
import { type Format, readFile } from './reading.ts';

const { file, folder } = scratchFolders();
const fixture = (name: string) => readFileSync(join(SOURCES_FOLDER, 'fixtures', name));

// Spark wrote them all, but for the one of the zstd tool.
describe.each(['gz', 'bz2', 'deflate', 'snappy', 'lz4', 'zst'])('text in .%s', (extension) => {
  const name = `lines.${extension}`;
  const bytes = fixture(name);
  const lines = Array.from({ length: 3000 }, (_, i) => [`line ${i % 7}`]);

  test('is read', async () => {
    expect((await readFile('text', file(bytes, name))).rows).toEqual(lines);
    expect((await readFile('csv', file(bytes, name))).rows).toEqual(lines);
  });

  test.skipIf(extension === 'deflate')('is read through all of its members', async () => {
    const { rows } = await readFile('text', file(Buffer.concat([bytes, bytes]), name));
    expect(rows).toEqual([...lines, ...lines]);
  });

  test('is an error when it is cut short', async () => {
    for (const length of [2, 9, 30, bytes.length >> 1, bytes.length - 5]) {
      const path = file(bytes.subarray(0, length), name);
      await expect(readFile('text', path)).rejects.toThrow(
        `${path}: the file is truncated or damaged`,
      );
    }
  });

  test('is an error when it is not compressed', async () => {
    const path = file('these are plain words\n'.repeat(9), name);
    await expect(readFile('text', path)).rejects.toThrow(path);
  });
});

test('compression that cannot be read is refused by name', async () => {
  const lz4Frame = file(Buffer.from('04224d186440a700000000055dcc02', 'hex'), 'a.lz4');
  await expect(readFile('csv', lz4Frame)).rejects.toThrow(/framing of the lz4 tools/);
  await expect(readFile('csv', file('x', 'a.csv.xz'))).rejects.toThrow(/xz compression is not/);
  const vastWindow = file(Buffer.from(`28b52ffd00a0${'00'.repeat(9)}`, 'hex'), 'a.zst');
  await expect(readFile('csv', vastWindow)).rejects.toThrow(/asks for a window/);
});

const ORC = readFileSync(join(SOURCES_FOLDER, '../../executor/formats/fixtures/spark/snappy.orc'));

describe.each<[Format, Buffer]>([
  ['parquet', fixture('every-type.parquet')],
  ['orc', ORC],
])('%s', (format, bytes) => {
  test('that is cut short is an error that names it', async () => {
    for (const length of [1, 4, 12, bytes.length >> 1, bytes.length - 1]) {
      const path = file(bytes.subarray(0, length));
      await expect(readFile(format, path)).rejects.toThrow(path);
    }
  });

  // Neither format has a checksum that is verified, so a changed value may go unnoticed.
  test.each(runsOf({ quick: 1, full: 20 }))(
    'with a changed byte is read, or is an error that names it (%i)',
    async (seed) => {
      const random = seeded(seed);
      const unclear: string[] = [];
      for (let round = 0; round < 60; round++) {
        const path = file(flipped(bytes, random(bytes.length)));
        await readFile(format, path).catch(({ message }: Error) => {
          if (!message.includes(path) || message.includes('bug in Kindling'))
            unclear.push(message.slice(0, 200));
        });
      }
      expect(unclear).toEqual([]);
    },
  );

  test('is refused as text', async () => {
    await expect(readFile('csv', file(bytes))).rejects.toThrow(`spark.read.${format}`);
  });
});

test('ignoreCorruptFiles skips a Parquet file whose pages are damaged', async () => {
  const warnings = captureWarnings();
  const output = folder();
  await writeFiles(output, { data: { query: "SELECT 'row ' || i AS s FROM range(999) AS t(i)" } });
  const path = file(readFileSync(join(output, 'data')).fill(0xff, 4, 200));
  await expect(readFile('parquet', path)).rejects.toThrow(path);
  const { rows } = await readFile('parquet', path, { options: { ignoreCorruptFiles: 'true' } });
  expect(rows).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining(path)]);
});
