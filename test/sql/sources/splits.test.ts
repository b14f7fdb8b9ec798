/** Wherever a file is split, its tasks together give the rows that one task would. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseSchema } from '../../../common/sql/syntax/index.ts';
import { captureWarnings, scratchFolders, seeded } from '../../executor/formats/harness.ts';
import { encodeOrc } from '../../executor/formats/orc-samples.ts';
import { runsOf } from '../../support/thoroughness.ts';
import { writeFiles } from './files.ts';
import { type Format, readFile, type Reading } from './reading.ts';

const { file, folder } = scratchFolders();

const SMALL: Record<string, [Format, string | Buffer, number, Reading['options']?]> = {
  'CSV with quoted line breaks': [
    'csv',
    '\uFEFFa,b\r\n1,"x\r\n2,y"\r\n\r\n#"no\r\n3,"é""\n"\r\n4.5,\r\n5,"\\""',
    4,
    { header: 'true', inferSchema: 'true', comment: '#' },
  ],
  'CSV below a title': ['csv', 'sep=;\nT\n\na;b\n1;2\r3;4\n', 2, { header: 'true', skipRows: '2' }],
  'CSV with other marks': ['csv', '1||"<>"<>2||b<>3||<>', 3, { sep: '||', lineSep: '<>' }],
  'JSON lines': ['json', '\uFEFF{"a":1}\r\n\n{"b":["é"]}\nbad\n[{"a":2.5},{}]', 5],
  'a JSON array': ['json', '[\n{"a":1},\n{"a":2}\n]\n', 2],
  'text with every line break': ['text', '\na\r\n\r\nb\r\rc😀\n\nd', 8],
  'text with a separator': ['text', 'a<>><<><>b<', 4, { lineSep: '<>' }],
  'text with a separator that overlaps itself': ['text', 'a|||b||||c|||||d', 6, { lineSep: '||' }],
  'UTF-16': ['text', Buffer.from('\uFEFFਊ\nb\n', 'utf16le'), 2],
  libsvm: ['libsvm', '1 1:2 3:4\n# note\n0 5:1\n', 2],
};

test.each(Object.entries(SMALL))(
  '%s, at every byte',
  async (_, [format, content, count, options]) => {
    captureWarnings();
    const path = file(content);
    const whole = await readFile(format, path, { options });
    expect(whole.rows).toHaveLength(count);
    const positions = Array.from({ length: Buffer.byteLength(content) - 1 }, (_, i) => i + 1);
    for (const cuts of [positions, ...positions.map((position) => [position])]) {
      expect(await readFile(format, path, { options, cuts }), `cut at ${cuts}`).toEqual(whole);
    }
  },
);

describe.each(runsOf({ quick: 1, full: 20 }))('large files, with seed %i', (seed) => {
  const random = seeded(seed);
  const pieces = ['a', 'é😀', ',', '"', '\n', '\n7,"x",8\n', '\t', ' ', 'long text, '.repeat(9)];
  const rows = Array.from({ length: 12_000 }, (_, id) => [
    id,
    `<${Array.from({ length: random(9) }, () => pieces[random(pieces.length)]).join('')}>`,
  ]);
  const schema = 'id INT, text STRING';

  async function check(format: Format, path: string) {
    const size = readFileSync(path).length;
    const cuts = Array.from({ length: 25 }, () => 1 + random(size - 1)).sort((a, b) => a - b);
    expect((await readFile(format, path, { schema, cuts })).rows).toEqual(rows);
  }

  test('CSV', () => {
    const lines = rows.map(([id, text]) => `${id},"${String(text).replaceAll('"', '""')}"\n`);
    return check('csv', file(lines.join('')));
  });

  const json = rows.map(([id, text]) => JSON.stringify({ id, text })).join('\r\n');

  test('JSON', () => check('json', file(json)));

  test('Parquet', async () => {
    const [source, output] = [file(json, 'rows.json'), folder()];
    const query = `SELECT CAST(id AS INTEGER) AS id, text FROM '${source}'`;
    await writeFiles(output, { data: { query, rowsPerGroup: 2048 } });
    await check('parquet', join(output, 'data'));
  });

  test('ORC', async () => {
    const options = { compression: 'none', stripeBytes: 50_000 } as const;
    await check('orc', file(await encodeOrc(parseSchema(schema), rows, options)));
  });
});

test('a split that cannot be found among quoted lines is an error, and no wrong rows', async () => {
  const path = file(`1,"${'2,3\n'.repeat(150_000)}"\n4,5\n`);
  await expect(readFile('csv', path, { cuts: [500_000] })).rejects.toThrow(/option multiLine/);
});

test('reading stops at a limit', async () => {
  const reading = { schema: 'a INT', options: { mode: 'FAILFAST' }, limit: 2 };
  expect((await readFile('csv', file('1\n2\nbad\n'), reading)).rows).toEqual([[1], [2]]);
  expect((await readFile('json', file('{"a":1}\n{}\nbad'), reading)).rows).toEqual([[1], [null]]);
});
