import { readdirSync, readFileSync, readlinkSync, rmSync, truncateSync } from 'node:fs';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { PermanentError } from '../../../common/errors.ts';
import { readSplits } from '../../../executor/formats/read.ts';
import { readLines } from '../../../executor/formats/text/lines.ts';
import { captureWarnings, Files, flipped, recordsOf, scratchFolders, seeded } from './harness.ts';

const { file, folder } = scratchFolders();
const files = new Files();
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const manyLines = Array.from({ length: 30_000 }, (_, index) => `${index} café 日本語 🙂`);
const manyLinesText = manyLines.join('\r\n');

async function open(path: string) {
  const [splits] = await files.plan(path);
  return readSplits(files.storage, 'text', splits!, files.classes);
}

describe('lines', () => {
  test.each([
    ['a\nb\n', ['a', 'b']],
    ['a\r\nb', ['a', 'b']],
    ['a\rb\r', ['a', 'b']],
    ['\n\r\n\r', ['', '', '']],
    ['\ufeffa\n\ufeffb', ['a', '\ufeffb']],
    ['\ufeff', []],
    ['a\u2028b\u0085c\0', ['a\u2028b\u0085c\0']],
  ])('of %j', async (text, lines) => {
    expect(await files.read(file(text))).toEqual(lines);
  });

  test('go to the split in which they start, wherever chunks and splits are cut', () => {
    const random = seeded(1);
    for (let round = 0; round < 5000; round++) {
      const text = Array.from(
        { length: 1 + random(14) },
        () => ['a', 'é', '\n', '\r', '\r\n'][random(5)],
      ).join('');
      const bytes = Buffer.from(text);
      const start = random(bytes.length);
      const end = start + 1 + random(bytes.length - start);
      const expected = [...bytes.toString('latin1').matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)]
        .filter(
          ({ index }) => index < bytes.length && index <= end && (index > start || start === 0),
        )
        .map(([, line]) => Buffer.from(line!, 'latin1').toString());

      let position = start;
      const stream = {
        *next() {
          yield* [];
          return position < bytes.length
            ? bytes.subarray(position, (position += 1 + random(4)))
            : undefined;
        },
      };
      const split = { url: 'test', stream, startsFile: start === 0, ownBytes: () => end - start };
      expect([...readLines(split, 100)].flat(), JSON.stringify({ text, start, end })).toEqual(
        expected,
      );
    }
  });

  test.each([1, 2, 13])('are each read once from %i splits of a larger file', async (count) => {
    const lines = [...manyLines, 'long'.repeat(100_000), 'end'];
    expect(await files.read(file(lines.join('\r\n')), 'text', count)).toEqual(lines);
  });

  test('that are too long are refused, with their place and the setting', async () => {
    const limited = new Files({ 'spark.kindling.files.maxRecordBytes': '1m' });
    const path = file(`short\n${'x'.repeat(1 << 20)}\n${'x'.repeat((1 << 20) + 1)}`);
    await expect(limited.read(path)).rejects.toThrow(
      /input: .* on line 3 is longer .*maxRecordBytes/,
    );
    for (const format of ['wholeText', 'binary'] as const) {
      await expect(limited.read(path, format)).rejects.toThrow(
        /the file is longer .*maxRecordBytes/,
      );
    }
  });
});

describe('a reader', () => {
  test('of a plain local file is synchronous and lazy', async () => {
    const path = file(manyLinesText);
    const batches = ((await open(path)) as Iterable<unknown[]>)[Symbol.iterator]();
    expect(batches.next().value).toEqual(manyLines.slice(0, 1024));
    truncateSync(path, 100_000);
    expect(() => [...{ [Symbol.iterator]: () => batches }]).toThrow(
      /changed after the job was planned/,
    );
  });

  test.runIf(process.platform === 'linux').each(['input', 'input.gz'])(
    'of %s closes it when stopped early',
    async (name) => {
      const text = manyLines.map((line, index) => line + Math.sin(index)).join('\n');
      const path = file(name.endsWith('.gz') ? gzipSync(text) : text, name);
      const isOpen = () =>
        readdirSync('/proc/self/fd', { withFileTypes: true }).some(({ name: descriptor }) => {
          try {
            return readlinkSync(`/proc/self/fd/${descriptor}`) === path;
          } catch {
            return false;
          }
        });
      for await (const _ of await open(path)) {
        expect(isOpen()).toBe(true);
        break;
      }
      expect(isOpen()).toBe(false);
    },
  );

  test.each(['input', 'input.gz'])('says so when %s has gone', async (name) => {
    const path = file('x', name);
    const batches = await open(path);
    rmSync(path);
    await expect(recordsOf(batches)).rejects.toThrow(/this executor cannot find it/);
  });
});

describe('encodings', () => {
  test.each([
    ['little-endian', utf16(manyLinesText), 'input'],
    ['big-endian', utf16(manyLinesText).swap16(), 'input'],
    ['gzipped', gzipSync(utf16(manyLinesText)), 'input.gz'],
  ])('UTF-16 with a mark reads as UTF-8 does: %s', async (_, bytes, name) => {
    const path = file(bytes, name);
    expect(await files.read(path, 'text', 5)).toEqual(manyLines);
    expect(await files.read(path, 'wholeText')).toEqual([[`file:${path}`, manyLinesText]]);
  });

  const stored = (name: string) => readFileSync(`${import.meta.dirname}/fixtures/${name}`);
  test.each([
    ['gzip', stored('spark/lines.gz'), /it is gzip data.*ends in \.gz/],
    ['bzip2', stored('spark/lines.bz2'), /it is bzip2 data.*ends in \.bz2/],
    ['a SequenceFile', stored('spark/plain.seq'), /Read it with sequenceFile/],
    ['an object file', stored('version-1.objects'), /Read it with objectFile/],
    ['a spreadsheet', Buffer.from('PK\x03\x04\x14\x00'), /zip archive or a spreadsheet/],
  ])('%s under a plain name is refused', async (_, content, message) => {
    await expect(files.read(file(content), 'text', 3)).rejects.toThrow(message);
    await expect(files.read(file(content), 'wholeText')).rejects.toThrow(message);
  });

  test.each(['BZh9 is a word', 'SEQ,NAME', 'PK,VALUE', 'PAR1,PAR2', 'KINDLOBJ'])(
    'the text %s is not taken for another format',
    async (text) => expect(await files.read(file(text))).toEqual([text]),
  );

  test('UTF-32 and cut UTF-16 are refused', async () => {
    await expect(files.read(file(Buffer.from('fffe000061000000', 'hex')))).rejects.toThrow(
      /UTF-32/,
    );
    await expect(files.read(file(utf16('abc').subarray(0, -1)))).rejects.toThrow(/cut short/);
  });

  test('UTF-16 without a mark gets a warning', async () => {
    const warnings = captureWarnings();
    await files.read(file(Buffer.from('abc\n', 'utf16le')));
    expect(warnings).toEqual([expect.stringMatching(/looks like UTF-16LE.*iconv/)]);
  });

  test('invalid UTF-8 gets one warning for each file, with its place', async () => {
    const warnings = captureWarnings();
    const bytes = Buffer.from('one\r\ntwo\nthree\ncafé\nolé\n', 'latin1');
    const [first, second, third] = [file(bytes), file(bytes), file(bytes)];
    expect(await files.read(first)).toEqual(['one', 'two', 'three', 'caf\ufffd', 'ol\ufffd']);
    await files.read(second, 'text', 4);
    await files.read(third, 'wholeText');
    await files.read(file('a real \ufffd'));
    expect(warnings.map((warning) => warning.split(';')[0])).toEqual([
      `${first} is not valid UTF-8 on line 4`,
      `${second} is not valid UTF-8 at byte 18`,
      `${third} is not valid UTF-8 on line 4`,
    ]);
  });
});

describe('gzip', () => {
  const zipped = gzipSync(manyLinesText);
  const zeros = Buffer.alloc(100_000);

  test('is read through every member, and past padding', async () => {
    const path = file(
      Buffer.concat([gzipSync('a\nb'), gzipSync(''), gzipSync('c\n'), zipped, zeros]),
      'x.gz',
    );
    expect(await files.partitions(path, 'text', 4)).toEqual([['a', 'bc', ...manyLines]]);
  });

  test("is joined by Hadoop's .deflate", async () => {
    expect(await files.read(file(deflateSync('a\nb'), 'x.deflate'))).toEqual(['a', 'b']);
  });

  test.each([
    ['is cut short', zipped.subarray(0, -3)],
    ['has a changed byte', flipped(zipped, 5000)],
    ['is plain text', Buffer.from('plain text')],
    ['has a damaged second member', Buffer.concat([zipped, flipped(zipped, 0)])],
    [
      'has zeros over the start of a member',
      Buffer.concat([zipped, Buffer.alloc(4), zipped.subarray(4)]),
    ],
  ])('that %s is a permanent error that names the file', async (_, bytes) => {
    const path = file(bytes, 'x.gz');
    const error = await files.read(path).then(
      () => 'no error',
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(PermanentError);
    expect(error.message).toContain(`${path}: the file is truncated or damaged`);
  });
});

test('whole files come with their paths, and only text is decompressed', async () => {
  const zipped = gzipSync('\ufeffb\r\n');
  const path = folder({ a: 'a\n', 'b.gz': zipped, c: '' });
  const named = (...contents: unknown[]) =>
    ['a', 'b.gz', 'c'].map((name, index) => [`file:${path}/${name}`, contents[index]]);
  expect(await files.read(path, 'wholeText')).toEqual(named('a\n', 'b\r\n', ''));
  expect(await files.read(path, 'binary')).toEqual(
    named(Buffer.from('a\n'), zipped, Buffer.alloc(0)),
  );
});

describe('saving', () => {
  class Point {
    x = 1;
  }
  class Label {
    text = 'mine';
    toString = () => `<${this.text}>`;
  }
  const saved = async (record: unknown) => {
    const [part] = await files.save(`${folder()}/out`, [[record]]);
    return readFileSync(part!.url, 'utf8');
  };
  const loop: unknown[] = [];
  loop.push(loop);

  test.each([
    ['say "é"', 'say "é"'],
    [1e21, '1e+21'],
    [NaN, 'NaN'],
    [2n ** 70n, '1180591620717411303424'],
    [false, 'false'],
    [null, 'null'],
    [undefined, 'undefined'],
    [new Date(0), '1970-01-01T00:00:00.000Z'],
    [['a\n', 1, [null, undefined]], '["a\\n",1,[null,null]]'],
    [{ big: 5n, odd: [NaN, -Infinity], gone: undefined }, '{"big":5,"odd":[NaN,-Infinity]}'],
    [new Map([[1, new Set(['a'])]]), '[[1,["a"]]]'],
    [{ at: new Date(0), pattern: /a/g }, '{"at":"1970-01-01T00:00:00.000Z","pattern":"/a/g"}'],
    [Buffer.from([1, 255]), '[1,255]'],
    [Object.create(null), '{}'],
    [new Point(), '{"x":1}'],
    [new Label(), '<mine>'],
  ])('record %# is written as its line', async (record, line) => {
    expect(await saved(record)).toBe(`${line}\n`);
  });

  test.each([
    ['a function', { call() {} }],
    ['the type Promise', [Promise.resolve()]],
    ['holds itself', loop],
  ])('refuses what it would lose: %s', async (message, record) => {
    await expect(saved(record)).rejects.toThrow(message);
  });

  test.each([
    ['gzip', '.gz'],
    ['bzip2', '.bz2'],
  ] as const)('with %s round-trips, empty partitions too', async (compression, extension) => {
    const path = `${folder()}/out`;
    await files.save(path, [[], manyLines], 'text', compression);
    expect(readdirSync(path)).toEqual([
      '_SUCCESS',
      `part-00000${extension}`,
      `part-00001${extension}`,
    ]);
    expect(await files.read(path)).toEqual(manyLines);
  });
});
