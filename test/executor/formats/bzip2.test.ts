import { describe, expect, test } from 'vitest';
import { burrowsWheeler } from '../../../executor/formats/bzip2/block-sort.ts';
import { Bzip2Encoder } from '../../../executor/formats/bzip2/encoder.ts';
import { decompressorOf } from '../../../executor/formats/sequence/decompressors.ts';
import { Files, flipped, scratchFolders, seeded } from './harness.ts';

const { file } = scratchFolders();
const files = new Files();
const random = seeded(2);
const randomBytes = (length: number, alphabet: number) =>
  Buffer.alloc(length).map(() => random(alphabet));
const decompress = decompressorOf('test', 'BZip2Codec', Infinity);

function compress(content: Uint8Array | string): Buffer {
  const encoder = new Bzip2Encoder();
  return Buffer.concat([encoder.write(Buffer.from(content)), encoder.end()]);
}

test('the block sort agrees with sorting every rotation', () => {
  for (let round = 0; round < 1000; round++) {
    const bytes = Buffer.concat(
      Array(1 + random(3)).fill(randomBytes(1 + random(25), 1 + random(3))),
    );
    const rotations = [...bytes.keys()]
      .map((at) => Buffer.concat([bytes.subarray(at), bytes.subarray(0, at)]))
      .sort(Buffer.compare);
    const { column, origin } = burrowsWheeler(bytes);
    expect([...column]).toEqual(rotations.map((rotation) => rotation.at(-1)));
    expect(rotations[origin]).toEqual(bytes);
  }
});

test.each([
  ['nothing', Buffer.alloc(0)],
  ['one byte', Buffer.from('a')],
  [
    'runs of every length',
    Buffer.concat(Array.from({ length: 600 }, (_, length) => Buffer.alloc(length, length))),
  ],
  ['noise', randomBytes(50_000, 256)],
  [
    'a run across the end of a block',
    Buffer.concat([Buffer.alloc(899_978, 'ab'), Buffer.alloc(1000, 'c')]),
  ],
])('%s round-trips', (_, bytes) => {
  expect(decompress(compress(bytes)).equals(bytes)).toBe(true);
});

describe('a file of many streams', () => {
  const lines = Array.from(
    { length: 400 },
    (_, index) => `${index} ${'é'.repeat(random(index % 50 ? 9 : 900))}`,
  );
  const text = Buffer.from(lines.join('\r\n'));
  const streams = [];
  for (let at = 0; at < text.length;)
    streams.push(compress(text.subarray(at, (at += random(500)))));
  const bytes = Buffer.concat(streams);

  test.each([1, 2, 7, 60, 700])('gives each line once from %i splits', async (count) => {
    expect(await files.read(file(bytes, 'x.bz2'), 'text', count)).toEqual(lines);
  });

  test('is never misread, wherever it is damaged', async () => {
    let refusals = 0;
    for (let round = 0; round < 60; round++) {
      const path = file(flipped(bytes, random(bytes.length)), 'x.bz2');
      const outcome = await files.read(path, 'text', 1 + random(8)).catch((error) => error);
      // A few bits, such as padding, mean nothing.
      if (Array.isArray(outcome)) expect(outcome).toEqual(lines);
      else expect(outcome.message).toContain(`${path}: the file is truncated or damaged`);
      refusals += Number(!Array.isArray(outcome));
    }
    expect(refusals).toBeGreaterThan(40);
  });

  test.each([1, 11, 30])('is refused when its last %i bytes are missing', async (missing) => {
    const reading = files.read(file(bytes.subarray(0, -missing), 'x.bz2'), 'text', 3);
    await expect(reading).rejects.toThrow(/truncated or damaged/);
  });
});

test('UTF-16 inside bzip2 is read once', async () => {
  const halves = ['\ufeffa\nb', '\nc\nd'].map((text) => compress(Buffer.from(text, 'utf16le')));
  expect(await files.read(file(Buffer.concat(halves), 'x.bz2'), 'text', 4)).toEqual([
    'a',
    'b',
    'c',
    'd',
  ]);
});
