/** Small files, and how to read them. What real Spark makes of each is in answers.jsonl. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { packageRoot } from '../../../common/installation.ts';
import type { Case } from '../support/case-file.ts';
import { type Content, writeFiles } from './files.ts';

export const SOURCES_FOLDER = join(packageRoot, 'test', 'sql', 'sources');

interface SourceCase {
  files: Record<string, Content>;
  /** The path is the case's folder, unless the option `path` names something in it. */
  options?: Record<string, string>;
  schema?: string;
  /** Of the view `t`. */
  query?: string;
  differs?: string;
}

const one = (content: Content, options?: SourceCase['options'], schema?: string): SourceCase => ({
  files: { data: content },
  options,
  schema,
});
const fixture = (name: string) => readFileSync(join(SOURCES_FOLDER, 'fixtures', `${name}.parquet`));
const parquet = (query: string) => ({ query });
const each = (content: string, ...names: string[]) =>
  Object.fromEntries(names.map((name) => [name, content]));

const HEADER = { header: 'true' };
const INFER = { header: 'true', inferSchema: 'true' };
const BAD_CSV = '1,a,2.5\nx,b,1\n3,c\n4,d,1,extra\n';
const BAD_JSON = '{"a":1,"b":"x"}\n{"a":"one","b":"y"}\n{"a":3,\n\n7\n{"b":"z"}';
const NAMES = 'SELECT *, substring_index(input_file_name(), "/", -1) AS file FROM t';

const csv: Record<string, SourceCase> = {
  'no header': one('a,1\nb,\n"",3'),
  'odd names': one('id,,ID,a.b,"x,y", pad,名\n1,2,3,4,5,6,7\n', HEADER),
  'only a header': one('a,b\n', INFER),
  'only blank lines': one('\n\n', HEADER),
  numbers: one(
    'i,l,d,f,m,n,s,z\n1,1,1,1,12345678901234567890,,1,007\n-2,3000000000,12345678901234567890123,2.5,1.5,,x,-0\n',
    INFER,
  ),
  'unusual doubles': one('a,b,c\n1e3,NaN, 1\n-0.0,-Inf,.5\n0.1234567890123456789,5.,+2\n', INFER),
  times: one(
    'd,t,mixed,z,bad,b\n2020-01-02,2020-03-08 02:30:00,2020-01-02,2020-01-02T03:04:05.5Z,2020-01-02,true\n' +
      '1500-02-28,2020-11-01 01:30:00.123456,2020-01-02 03:04,2020-01-02T03:04:05-03:30,5,FALSE\n',
    INFER,
  ),
  'times of day': one('a,b\n12:30,01:02:03.5\n23:59,\n', INFER),
  patterns: one('d,t\n2/1/2020,2.1.2020 7:05\n31/12/1999,\n', {
    ...INFER,
    dateFormat: 'd/M/yyyy',
    timestampFormat: 'd.M.yyyy H:mm',
  }),
  'every declared type': one(
    '127,-32768,1.005,99999999999999999999.5,0.1,2020-03-08 02:30:00,é,1-2\n128,,999.995,-1,,2020-02-30 00:00:00,,\n',
    {},
    'a TINYINT, b SMALLINT, c DECIMAL(5,2), d DECIMAL(30,3), e FLOAT, f TIMESTAMP_NTZ, g BINARY, h INTERVAL YEAR TO MONTH',
  ),
  permissive: one(BAD_CSV, {}, 'a INT, b STRING, c DOUBLE, _corrupt_record STRING'),
  dropping: one(BAD_CSV, { mode: 'dropMalformed' }, 'a INT, b STRING, c DOUBLE'),
  'dropping with one column selected': {
    ...one(BAD_CSV, { mode: 'DROPMALFORMED' }, 'a INT, b STRING, c DOUBLE'),
    query: 'SELECT b FROM t',
    differs: 'A record is malformed whichever of its columns a query uses.',
  },
  'comments and blank lines': one('#top\n\na,b\n  \n1,2\n#"mid\n3,4\n', { ...INFER, comment: '#' }),
  'null and empty values': one('a,b\nNA,""\n1,NA\n,x\n', { ...INFER, nullValue: 'NA' }),
  'white space': one('a , b\n 1 , "x" \n', {
    ...INFER,
    ignoreLeadingWhiteSpace: 'true',
    ignoreTrailingWhiteSpace: 'true',
  }),
  'other marks': one("a||b;1||'x||''y';", {
    ...INFER,
    sep: '||',
    quote: "'",
    escape: "'",
    lineSep: ';',
  }),
  'stray quotes': one('"a"b,1\n"open,2\n5" nail,3\n"x\\"y",4\n'),
  'many lines': one('a,b\r\n"x\r\n\r\ny",1\r\nz,2', { ...INFER, multiLine: 'true' }),
  'line break without multiLine': {
    ...one('"x\ny",1\n'),
    differs: 'A quoted line break is part of its field even without multiLine.',
  },
  'long numbers': one(
    'a,b\n9007199254740993,0.30000000000000004\n1700000000000000,1.5E-7\n',
    INFER,
  ),
  'quoted numbers and names': one('"a","b c"\n"1","2.5"\n"",""\n', INFER),
  'fewer and more columns than the header': one('a,b\n1\n1,2,3\n', INFER),
  'a schema with other names': one('a,b\n1,2\n', HEADER, 'y STRING, x BIGINT'),
  'special doubles by name': one('a\nnope\nup\n1\n', {
    ...INFER,
    nanValue: 'nope',
    positiveInf: 'up',
  }),
  'a zone of its own': one('a\n2020-01-02 03:04:05\n', { ...INFER, timeZone: 'Asia/Tokyo' }),
  'dates not preferred': one('a\n2020-01-02\n', { ...INFER, preferDate: 'false' }),
  'another corrupt column': one(
    BAD_CSV,
    { columnNameOfCorruptRecord: 'bad' },
    'bad STRING, a INT, b STRING, c INT',
  ),
  'filter on a malformed value': {
    ...one(BAD_CSV, {}, 'a INT, b STRING, c DOUBLE'),
    query: 'SELECT b FROM t WHERE a IS NULL',
  },
  'rows of separators': one('a,b\n1,2\n,\n', INFER),
  'byte-order mark': one('\uFEFFa,b\r\n1,é\r\n', INFER),
  latin1: one(Buffer.from('a\ncafé\n', 'latin1'), { ...HEADER, encoding: 'ISO-8859-1' }),
  'several files': {
    files: {
      'a b.csv': 'n,s\n1,x\n',
      'b.csv.gz': gzipSync('n,s\n2.5,y\n'),
      empty: '',
      _hidden: 'x',
      '.crc': 'x',
    },
    options: INFER,
    query: NAMES,
  },
};

const json: Record<string, SourceCase> = {
  inference: one(
    '{"z":1,"a":{"y":[1],"x":null},"e":{},"m":1,"n":null}\n' +
      '{"z":2.5,"a":{"y":[],"w":true},"m":{"k": [1, 2.50]},"big":12345678901234567890}\n{"m":1.50}',
  ),
  'corrupt records': one(BAD_JSON),
  permissive: one(BAD_JSON, {}, 'a INT, b STRING, _corrupt_record STRING'),
  dropping: one(BAD_JSON, { mode: 'DROPMALFORMED' }, 'a INT, b STRING'),
  'first line cut short': one('{"a":\n{"a":2}\n{"a":3}\n'),
  'arrays on lines': one('[{"a":1},{"a":2}]\n[]\n{"a":3}\n'),
  'array in many lines': one('[\n {"a": 1, "s": "],\\"{"},\n {"a": 2}\n]\n', { multiLine: 'true' }),
  'object in many lines': one('{\n "a": [\n 1 // one\n]}', {
    multiLine: 'true',
    allowComments: 'true',
  }),
  'array without multiLine': {
    ...one('[\n{"a":1},\n{"a":2}\n]'),
    differs: 'A file whose first value spans lines is read as with multiLine.',
  },
  'two objects on a line': {
    ...one('{"a":1} {"a":2}\n'),
    differs: 'Every value of a line or a file is read, and not only the first.',
  },
  'declared types': one(
    '{"m":{"k":[1.5]},"t":"2020-01-02T03:04:05Z","d":"2020-01-02","p":1.25,"A":1}\n',
    {},
    'm MAP<STRING, ARRAY<FLOAT>>, t TIMESTAMP, d DATE, p DECIMAL(3,1), a INT NOT NULL',
  ),
  'nested values that do not fit': one(
    '{"s":{"x":"no","y":1},"l":[1,"no"],"n":1}\n{"s":[],"l":{},"n":2}\n{"s":{},"l":[null],"n":3}\n',
    {},
    's STRUCT<x: INT, y: INT>, l ARRAY<INT>, n INT, _corrupt_record STRING',
  ),
  'structs in an array that do not fit': one(
    '{"l":[{"x":"no","y":1},{"x":2}],"m":{"k":"no"},"n":1}\n',
    {},
    'l ARRAY<STRUCT<x: INT, y: INT>>, m MAP<STRING, INT>, n INT',
  ),
  'empty and quoted numbers': one(
    '{"a":"","b":"","c":"","n":1}\n{"a":"1","b":"1.5","c":"1.5","n":2}\n{"a":1.0,"b":"NaN","c":1,"n":3}',
    {},
    'a INT, b DOUBLE, c DECIMAL(3,1), n INT',
  ),
  'anything as a string': one(
    '{"a":1.50}\n{"a":[1, {"b" : 2}]}\n{"a":true}\n{"a":"\\u00e9\\n"}',
    {},
    'a STRING',
  ),
  'a name twice': one('{"a":1,"a":2}\n{"a":3,"a":null}\n', {}, 'a INT'),
  'options of inference': one('{"a":1.25,"t":"2020-01-02T03:04:05Z","n":null,"e":[]}\n', {
    prefersDecimal: 'true',
    inferTimestamp: 'true',
    dropFieldIfAllNull: 'true',
  }),
  'primitives as strings': one('{"a":1,"b":[true],"c":{"d":1.0}}\n', {
    primitivesAsString: 'true',
  }),
  'names that differ in case': one('{"a":1,"A":2}\n'),
  'line separator': one('{"a":1}|{"a":\n2}|', { lineSep: '|' }),
};

const text: Record<string, SourceCase> = {
  lines: one('a\r\n\nb\rc, "d"\n'),
  'whole files': { files: { a: 'x\ny\n', b: 'z' }, options: { wholetext: 'true' } },
  separator: one('a<>b\nc<><>', { lineSep: '<>' }),
  'two columns': one('a', {}, 'a STRING, b STRING'),
  'partition types': {
    files: each(
      'x',
      'i=1/l=1/f=1/d=2020-01-02/t=2020-01-02/s=a%2Fb%3Dé/m=1/n=__HIVE_DEFAULT_PARTITION__/_u=1/f',
      'i=-02/l=3000000000/f=1.5/d=__HIVE_DEFAULT_PARTITION__/t=2020-01-02 03%3A04%3A05/s=true/m=12345678901234567890/n=1/_u=a/f',
    ),
  },
  'declared partition type': { files: each('x', 'p=007/f'), schema: 'p STRING, value STRING' },
  pruning: {
    files: each('x', 'p=1/q=a/f', 'p=2/q=b/f', 'p=3/q=ab/f', 'p=__HIVE_DEFAULT_PARTITION__/q=a/f'),
    query: "SELECT q, p FROM t WHERE NOT (p = 1 AND q LIKE 'a%') OR p IS NULL",
  },
  'one partition by its path': {
    files: each('x', 'p=1/q=2/f', 'p=2/q=3/f'),
    options: { path: 'p=1' },
  },
  'base path': {
    files: each('x', 'p=1/q=2/f', 'p=2/q=3/f'),
    options: { path: 'p=1', basePath: '' },
  },
  glob: {
    files: each('x', 'a/1.txt', 'b/2.txt', 'c/3.txt'),
    options: { path: '{a,b}/*.txt' },
    query: NAMES,
  },
  'name filter': {
    files: each('x', 'p=1/a.txt', 'p=1/b.log'),
    options: { pathGlobFilter: '*.txt' },
    query: NAMES,
  },
  'inner folders': { files: each('x', 'a', 'sub/b'), query: NAMES },
  recursive: {
    files: each('x', 'a', 'sub/p=1/b'),
    options: { recursiveFileLookup: 'true' },
    query: NAMES,
  },
  'file beside partitions': { files: each('x', 'a', 'p=1/b'), query: NAMES },
  'conflicting columns': { files: each('x', 'p=1/f', 'q=1/f') },
  'conflicting folders': { files: each('x', 'a/p=1/f', 'b/p=1/f') },
  'conflicting folders, allowed': {
    files: each('x', 'a/p=1/f', 'b/p=2/f'),
    options: { ignoreInvalidPartitionPaths: 'true' },
  },
  'partition times in a zone': {
    files: each('x', 't=2020-01-02 03%3A04%3A05/f'),
    options: { timeZone: 'Asia/Tokyo' },
  },
  'modified since long ago': {
    files: each('x', 'a'),
    options: { modifiedAfter: '2001-01-01T00:00:00' },
  },
  'modified long ago': {
    files: each('x', 'a'),
    options: { modifiedBefore: '2001-01-01T00:00:00' },
  },
  'missing path': { files: {}, options: { path: 'nothing' } },
};

const EVOLVED = {
  'p=1/a.parquet': parquet("SELECT 1 AS id, {'x': 1} AS s, 1.5::DECIMAL(4,1) AS d"),
  'p=2/b.parquet': parquet(
    "SELECT {'y': 'b', 'X': 2} AS s, 2 AS ID, 'new' AS added, 2.5::DECIMAL(9,1) AS d",
  ),
};

const parquetCases: Record<string, SourceCase> = {
  ...Object.fromEntries(
    ['every-type', 'legacy-format', 'old-times', 'legacy-int96', 'legacy-micros'].map((name) => [
      name,
      one(fixture(name)),
    ]),
  ),
  "another writer's types": one(
    parquet(
      'SELECT 255::UTINYINT AS a, 65535::USMALLINT AS b, 4294967295::UINTEGER AS c, ' +
        "18446744073709551615::UBIGINT AS d, TIMESTAMPTZ '2020-01-02 03:04:05+00' AS e, " +
        "'2020-01-02 03:04:05.678'::TIMESTAMP_MS AS f, '[1]'::JSON AS g, MAP {1: [{'a': 1}]} AS h, " +
        '7 AS file_index, 8 AS file_row_number',
    ),
  ),
  merged: { files: EVOLVED, options: { mergeSchema: 'true' } },
  widened: {
    files: EVOLVED,
    schema: 'Id BIGINT, s STRUCT<y: STRING, z: INT, x: DOUBLE>, d DECIMAL(12,3), absent ARRAY<INT>',
  },
  counted: { files: EVOLVED, query: 'SELECT p, count(*) FROM t GROUP BY p' },
  'not mergeable': {
    files: { a: parquet('SELECT 1 AS x'), b: parquet("SELECT 'a' AS x") },
    options: { mergeSchema: 'true' },
  },
  'partition column in the files': {
    files: { 'p=1/f': parquet("SELECT 'own' AS p, 2 AS x") },
    query: 'SELECT * FROM t WHERE p = 1 AND x = 2',
  },
  'no rows': one(parquet('SELECT 1 AS x WHERE false')),
  'no files': { files: { _SUCCESS: '' } },
  'no files, with a schema': { files: {}, schema: 'x INT' },
  'damaged file': {
    files: { a: parquet('SELECT 1 AS x'), b: 'PAR1 and no more' },
    options: { ignoreCorruptFiles: 'true' },
  },
};

const CASES = { csv, json, text, parquet: parquetCases };

/** Writes every case's files. A case is two statements: one makes its view, and one queries it. */
export async function prepareCases(root: string): Promise<[view: Case, query: Case][]> {
  const pairs: [Case, Case][] = [];
  for (const [format, cases] of Object.entries(CASES)) {
    for (const [name, { files, options, schema, query, differs }] of Object.entries(cases)) {
      const folder = join(root, String(pairs.length));
      await writeFiles(folder, files);
      const settings = Object.entries({ path: '', ...options }).map(([key, value]) => {
        const text = key === 'path' || key === 'basePath' ? join(folder, value) : value;
        return `${key} ${JSON.stringify(text)}`;
      });
      const columns = schema ? `(${schema})` : '';
      const statement = (sql: string): Case => ({
        id: `${format}: ${name}`,
        place: `${format}: ${name}`,
        sql,
        settings: {
          'spark.sql.session.timeZone': 'America/Los_Angeles',
          'spark.sql.ansi.enabled': 'false',
        },
        isCommand: false,
        ordered: false,
        tolerance: 0,
        knownDifference: differs,
      });
      pairs.push([
        statement(`CREATE TEMP VIEW t ${columns} USING ${format} OPTIONS (${settings.join(', ')})`),
        statement(query ?? 'SELECT * FROM t'),
      ]);
    }
  }
  return pairs;
}
