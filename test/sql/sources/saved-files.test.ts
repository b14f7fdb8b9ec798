/** Files as people, Windows and spreadsheets save them: the clean file's rows, or a word on why not. */
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { captureWarnings, scratchFolders } from '../../executor/formats/harness.ts';
import { type Format, readFile, type Reading } from './reading.ts';

const { file } = scratchFolders();

type Content = string | Buffer;

async function read(
  format: Format,
  content: Content,
  options: Reading['options'] = {},
  schema?: string,
) {
  const warnings = captureWarnings();
  const all = { header: 'true', inferSchema: 'true', ...options };
  const { type, rows } = await readFile(format, file(content), { options: all, schema });
  return { type, rows, warnings: warnings.splice(0).join('\n') };
}

const table = (sep = ',', amounts = ['1234.5', '-3.75'], days = ['2024-01-15', '2024-02-03']) =>
  [
    ['id', 'name', 'amount', 'day'],
    ['1', '"FRAME 7"" SINGLE "', amounts[0], days[0]],
    ['2', '"Zoë, €\nMüller"', amounts[1], days[1]],
  ]
    .map((cells) => `${cells.join(sep)}\n`)
    .join('');

const CLEAN: [Format, string, unknown[][]][] = [
  [
    'csv',
    table(),
    [
      [1, 'FRAME 7" SINGLE ', 1234.5, 19737],
      [2, 'Zoë, €\nMüller', -3.75, 19756],
    ],
  ],
  ['json', '{"a":"Zoë €"}\n{"a":"x"}\n', [['Zoë €'], ['x']]],
  ['json', '[\n  {\n    "a": "Zoë €"\n  },\n  {"a": "x"}\n]\n', [['Zoë €'], ['x']]],
  ['json', '[{"a":"Zoë €"},{"a":"x"}]\n', [['Zoë €'], ['x']]],
  ['text', 'Zoë €\n\nx\n', [['Zoë €'], [''], ['x']]],
];

const SAVINGS: Record<string, (text: string) => Content> = {
  'as it is': (text) => text,
  'with a byte-order mark': (text) => `\uFEFF${text}`,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'without a final newline': (text) => text.trimEnd(),
  'in UTF-16LE': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'in UTF-16BE': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  'in UTF-16 without a mark': (text) => iconv.encode(text, 'utf-16le'),
  'in UTF-32': (text) => iconv.encode(text, 'utf-32le', { addBOM: true }),
};

describe.each(CLEAN)('%s of %j', (format, text, rows) => {
  test.each(Object.entries(SAVINGS))('%s', async (_, save) => {
    expect(await read(format, save(text))).toMatchObject({ rows, warnings: '' });
  });

  test.skipIf(format === 'text')('among blank lines', async () => {
    expect(await read(format, `\n\n${text}\n  \n\n`)).toMatchObject({ rows, warnings: '' });
  });

  test('in a legacy encoding', async () => {
    const bytes = iconv.encode(text, 'windows-1252');
    expect((await read(format, bytes)).warnings).toMatch(/not UTF-8.*on line \d.*option encoding/);
    expect(await read(format, bytes, { encoding: 'windows-1252' })).toMatchObject({
      rows,
      warnings: '',
    });
  });
});

const amounts = (...texts: string[]) => table(',', texts);

describe('CSV', () => {
  const clean = {
    type: 'struct<id:int,name:string,amount:double,day:date>',
    rows: CLEAN[0]![2],
    warnings: '',
  };

  test.each<[string, string, Record<string, string>, Record<string, string>?]>([
    ['semicolons', table(';'), { sep: ';' }],
    ['tabs', table('\t'), { sep: '\t' }],
    ['a space after each comma', table(', '), { ignoreLeadingWhiteSpace: 'true' }],
    ['decimal commas', table(';', ['1.234,5', '-3,75']), { locale: 'de-DE' }, { sep: ';' }],
    ['spaces in numbers', table(';', ['1 234,5', '-3,75']), { locale: 'fr-FR' }, { sep: ';' }],
    ['commas in numbers', amounts('"1,234.5"', '-3.75'), { locale: 'en-US' }],
    [
      'the day first',
      table(',', undefined, ['15/01/2024', '03/02/2024']),
      { dateFormat: 'd/M/yyyy' },
    ],
    ['a title', `Report\n\n${table()}`, { skipRows: '2' }],
    ['a title in a row of cells', `Report,,,\n${table()}`, { skipRows: '1' }],
    ['two rows of names', `Who,,What,\n${table()}`, { skipRows: '1' }],
    ['rows of separators', `${table()},,,\n,,,\n`, { dropEmptyRows: 'true' }],
  ])('with %s needs an option, which a warning names', async (_, text, fix, given) => {
    expect((await read('csv', text, given)).warnings).toContain(`option ${Object.keys(fix)[0]}`);
    expect(await read('csv', text, { ...given, ...fix })).toEqual(clean);
  });

  test("follows Excel's line that names the separator", async () => {
    expect(await read('csv', `sep=;\n${table(';')}`)).toEqual(clean);
  });

  test.each([
    [amounts('1.5', 'n/a'), /"n\/a".*option nullValue/],
    [amounts('#DIV/0!', '1.5'), /"#DIV\/0!".*option nullValue/],
    [amounts('1.5', '(3.75)'), /"\(3.75\)".*to_number/],
    [amounts('1.5', '3.75-'), /"3.75-".*to_number/],
    [amounts('1.5', '−3.75'), /"−3.75".*to_number/],
    [amounts('$1.50', '$2'), /"\$1.50".*to_number/],
    [amounts('1.5 kg', '2 kg'), /"1.5 kg".*to_number/],
    [`id,n\n${'1,2\n'.repeat(999)}Total,1998\n`, /`id`.*row of totals/],
    ['```csv\n' + table() + '```\n', /option skipRows/],
  ])('says why numbers are read as strings (%#)', async (text, warning) => {
    expect((await read('csv', text)).warnings).toMatch(warning);
  });

  test('asks what a point means among semicolons', async () => {
    const { warnings } = await read('csv', 'a;b\nx;1.234\ny;20\n', { sep: ';' });
    expect(warnings).toMatch(/"1.234".*option locale/);
  });

  test('has nothing to say of codes, or of a column that is only marks', async () => {
    const text = 'invoice,stock,note\n536365,85123A,NA\nC536379,71053,NA\n';
    expect((await read('csv', text)).warnings).toBe('');
  });

  test('names the option that a declared type needs', async () => {
    const reading = (text: string, type: string) => read('csv', `a\n${text}\n`, {}, `a ${type}`);
    expect((await reading('"1,5"', 'DECIMAL(5,2)')).warnings).toContain('option locale');
    expect((await reading('01/02/2024', 'DATE')).warnings).toContain('option dateFormat');
  });
});

describe.each<[Format, string]>([
  ['csv', 'a\r\n1\r\n\r\nx\r\n2\r\ny\r\n'],
  ['json', '{"a":1}\n\n\n{"a":"x"}\n{"a":2}\n{"a":'],
  ['json', '[\n{"a":1},\n\n{"a":1,},\n{"a":2},\n{"a":[]},\n]'],
])('malformed %s in %j', (format, text) => {
  test.each([
    ['PERMISSIVE', [[1], [null], [2], [null]]],
    ['DROPMALFORMED', [[1], [2]]],
  ])('is counted in the mode %s', async (mode, rows) => {
    const found = await read(format, text, { mode }, 'a INT');
    expect(found.rows).toEqual(rows);
    expect(found.warnings).toMatch(
      /^Malformed records.*: 2\. The first is on line 4 of \S+input: /,
    );
  });

  test('is an error with the file and the line in the mode FAILFAST', async () => {
    const reading = read(format, text, { mode: 'FAILFAST' }, 'a INT');
    await expect(reading).rejects.toThrow(/MALFORMED_RECORD_IN_PARSING.*on line 4 of \S+input/);
  });
});
