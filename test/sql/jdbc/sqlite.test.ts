import { existsSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { log } from '../../../common/log.ts';
import { decimalOf, DOUBLE, type SqlType, STRING, TIMESTAMP } from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';
import {
  type Cell,
  cellDecoder,
  type Conventions,
} from '../../../executor/sql/jdbc/sqlite/decode.ts';
import { cellEncoder } from '../../../executor/sql/jdbc/sqlite/encode.ts';
import { describeReading, describeWriting, expectSameWhenPushed } from './behaviour.ts';
import { cellsOf, readerOf, sessionForFile, sqliteAt, textsOf } from './database.ts';
import { attemptWrite, env, writeOfIds } from './publishing.ts';

const { spark, folder } = sessionForFile();
const path = join(folder, 'my data #1.db');
const database = sqliteAt(path);
const { url } = database;
const read = readerOf(spark, database);

describeReading(spark, database);
describeWriting(spark, database, folder);

describe('types', () => {
  test('go by the declaration, or else by the values', async () => {
    const columns = {
      small: ['INTEGER', '7', 'int 7'],
      large: ['INTEGER', '5000000000', 'bigint 5000000000'],
      big: ['BIGINT', '-9223372036854775808', 'decimal(20,0) -9223372036854775808'],
      flag: ['BOOLEAN', "'true'", 'boolean true'],
      real: ['REAL', '9e999', 'double Infinity'],
      price: ['DECIMAL(6, 2)', '1.005', 'decimal(6,2) 1.01'],
      word: ['VARCHAR(2)', "'a' || char(0) || 'é'", 'string a\0é'],
      code: ['CHAR(3)', "'😀'", 'string 😀  '],
      bytes: ['TEXT', "x'c3a9'", 'string é'],
      day: ['DATE', "'1500-03-01'", 'date 1500-03-01'],
      iso: ['DATETIME', "'2020-01-02T03:04:05.123456Z'", 'timestamp 2020-01-01 22:04:05.123456'],
      millis: ['TIMESTAMP', '1577934245678', 'timestamp 2020-01-01 22:04:05.678'],
      julian: ['DATE', "julianday('2020-01-02')", 'date 2020-01-02'],
      number: ['', '1.5', 'decimal(38,18) 1.500000000000000000'],
      tiny: ['', '1e-30', 'double 1.0E-30'],
      json: ['JSON', "'{}'", 'string {}'],
      blob: ['', "x'41'", 'binary A'],
    };
    const entries = Object.entries(columns);
    await database.run(
      `CREATE TABLE types (${entries.map(([name, [type]]) => `${name} ${type}`)})`,
    );
    await database.run(`INSERT INTO types VALUES (${entries.map(([, [, value]]) => value)})`);
    expect(await cellsOf(read('types'))).toEqual(
      Object.fromEntries(entries.map(([name, [, , cell]]) => [name, cell])),
    );
  });

  test.each([
    ['INTEGER', "''"],
    ['INTEGER', '1.5'],
    ['BIGINT', '1.5'],
    ['BIGINT', '9e999'],
    ['REAL', "'n/a'"],
    ['DECIMAL(3,1)', '100'],
    ['BOOLEAN', '2'],
    ['DATE', "'1/2/2020'"],
    ['TEXT', "x'ff'"],
  ])('%s that holds %s is refused', async (type, value) => {
    await database.run(
      `DROP TABLE IF EXISTS loose; CREATE TABLE loose (a ${type}); INSERT INTO loose VALUES (${value})`,
    );
    await expect(read('loose').collect()).rejects.toThrow(
      /CAST_INVALID_INPUT.*`a` holds.*customSchema/,
    );
    expect(await read('loose', { customSchema: 'a binary' }).collect()).toHaveLength(1);
  });

  test.each(['', '?date_class=TEXT'])(
    'come back as they were written with the URL ending in "%s"',
    async (ending) => {
      const frame =
        spark.sql(`SELECT true b, 1y y, 9223372036854775807 l, 1.1f f, 9223372036854775808d d, 1e300 huge,
      -12.5 n, concat('a', char(0), '😀') t, '007' digits, x'00ff' bytes, x'' empty, date'1500-03-01' old, date'2020-07-01' day,
      timestamp'1800-01-02 03:04:05.678' instant, timestamp_ntz'2020-01-02 03:04:05' local, time'01:02:03.5' clock, int(null) none,
      12345678901234567890.123456789 exact`);
      await frame.write
        .mode('overwrite')
        .jdbc(url + ending, 'round', { createTableColumnTypes: 'exact string' });
      const customSchema = (await frame.schema()).toDDL();
      expect(await cellsOf(read('round', { customSchema }))).toEqual(await cellsOf(frame));
    },
  );

  test('follow createTableColumnTypes and createTableOptions', async () => {
    const options = {
      createTableColumnTypes: 'A varchar(3), b long',
      createTableOptions: '-- made here',
    };
    await spark.sql("SELECT 'x' a, int(null) b").write.jdbc(url, 'chosen', options);
    const [[sql]] = (await database.rows(
      "SELECT sql FROM sqlite_schema WHERE name = 'chosen'",
    )) as [[string]];
    expect(sql).toBe('CREATE TABLE chosen ("a" VARCHAR(3) NOT NULL, "b" BIGINT)');
  });

  test('count in seconds if the URL says so', async () => {
    await database.run('CREATE TABLE epochs (at DATETIME); INSERT INTO epochs VALUES (1577934245)');
    expect(await textsOf(read('epochs', { url: `${url}?date_precision=seconds` }))).toEqual([
      ['2020-01-01 22:04:05'],
    ]);
  });

  const conventions: Conventions = {
    env,
    encoding: 'UTF-8',
    dates: { storage: 'INTEGER', unit: 'MILLISECONDS' },
  };
  test.each<['read' | 'written', SqlType, Value, Value, string]>([
    ['written', DOUBLE, 1, NaN, 'NaN'],
    ['written', TIMESTAMP, 1000n, 1001n, 'date_class=TEXT'],
    ['written', decimalOf(38, 18), 15n * 10n ** 17n, 10n ** 18n + 1n, 'createTableColumnTypes'],
    ['read', TIMESTAMP, 1_577_934_245_000n, 1_577_934_245n, 'date_precision=SECONDS'],
    ['read', STRING, 'é', '\uFFFD', 'UTF-8'],
  ])('warn once of a loss when %s as %j', (direction, type, fine, lossy, advice) => {
    const warn = vi.spyOn(log, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const convert = (direction === 'read' ? cellDecoder : cellEncoder)(
      { name: 'a', type, stored: 'numeric' },
      conventions,
    );
    convert(fine as Cell);
    expect(warn).not.toHaveBeenCalled();
    for (const value of [lossy, lossy]) convert(value as Cell);
    expect(warn.mock.calls).toEqual([[expect.stringContaining(advice)]]);
  });
});

test('a pushed filter keeps the same rows', async () => {
  await database.run(`
    CREATE TABLE mixed (id INTEGER, word TEXT COLLATE NOCASE, real REAL, price DECIMAL(6,2), big BIGINT, day DATE, loose);
    INSERT INTO mixed VALUES (1, 'a', 0.1, 1.004, 9007199254740993, '2020-01-02', 1), (2, 'A', 9e999, 1.005, 1, 1577941200000, '1'),
      (3, 'b%', -0.0, 1, -1, NULL, 2.5), (4, NULL, NULL, NULL, NULL, NULL, NULL), (5, x'61', 1e-320, 0.995, 0, NULL, NULL),
      (6, '😀', 3, 2, 0, NULL, NULL), (7, char(65535), 3, 2, 0, NULL, NULL)`);
  await expectSameWhenPushed(spark, (options) => read('mixed', options), {
    pushed: [
      "word = 'a'",
      "word > 'B'",
      "word IN ('A', 'b%')",
      "startswith(word, 'a')",
      "word LIKE 'a%'",
      "word <=> 'a'",
      'NULL <=> word',
      "word < '😀'",
      'word IS NULL',
      'real = 0.1d',
      'real <= 0d',
      'price = cast(1 AS decimal(6,2))',
      'price > cast(1 AS decimal(6,2))',
      'big = cast(9007199254740993 AS decimal(20,0))',
      "id < 3 AND (real > 1d OR word = 'a')",
    ],
    others: [
      "real < double('NaN')",
      "day = date'2020-01-02'",
      "loose = '1'",
      "id = 1 OR loose = '2.5'",
    ],
  });
});

test('text in UTF-16 is read, written and compared', async () => {
  const wide = sqliteAt(join(folder, 'utf-16.db'));
  await wide.run("PRAGMA encoding = 'UTF-16le'; CREATE TABLE words (word TEXT)");
  await spark
    .createDataFrame([['Ā'], ['b\0c'], ['a']], ['word'])
    .write.mode('append')
    .jdbc(wide.url, 'words');
  expect(await textsOf(spark.read.jdbc(wide.url, 'words').where("word > 'a'"))).toEqual([
    ['Ā'],
    ['b\0c'],
  ]);
});

test('a table of many columns and several batches keeps each cell in its place', async () => {
  const frame = spark
    .range(30)
    .selectExpr(...Array.from({ length: 250 }, (_, i) => `int(id * 1000 + ${i}) AS c${i}`));
  await frame.write.jdbc(url, 'wide');
  expect(await read('wide', { fetchsize: 7 }).collect()).toEqual(await frame.collect());
});

test('an attempt after one that failed writes its rows, and one after a commit writes none', async () => {
  await database.run(
    'CREATE TABLE once (id INTEGER); CREATE TABLE marker (kindling_attempt BIGINT)',
  );
  const write = writeOfIds(database, {
    publication: { table: 'once', statements: [], stage: 'marker' },
  });
  await expect(attemptWrite(write, 1, [1, 2, 3], new Error('cut off'))).rejects.toThrow('cut off');
  await attemptWrite(write, 2, [1, 2, 3]);
  await attemptWrite(write, 3, [1, 2, 3]);
  expect((await database.rows('SELECT id FROM once')).join()).toBe('1,2,3');
});

describe('the file', () => {
  test.each([`/${path}`, relative('.', path), `file:${encodeURIComponent(path)}?mode=ro`])(
    'may be named as %s',
    async (name) => {
      expect(await read('sqlite_schema', { url: `jdbc:sqlite:${name}` }).count()).toBeGreaterThan(
        0,
      );
    },
  );

  test('is not made by reading', async () => {
    const absent = join(folder, 'absent.db');
    await expect(spark.read.jdbc(`jdbc:sqlite:${absent}`, 't').count()).rejects.toThrow(
      /FAILED_JDBC.CONNECTION.*absent.db: there is no such file/,
    );
    expect(existsSync(absent)).toBe(false);
  });

  test('must be a database, in a folder that exists', async () => {
    writeFileSync(
      join(folder, 'notes.txt'),
      'No database, but long enough to have a header. '.repeat(9),
    );
    await expect(spark.read.jdbc(`jdbc:sqlite:${folder}/notes.txt`, 't').count()).rejects.toThrow(
      'not a database',
    );
    await expect(spark.range(1).write.jdbc(`jdbc:sqlite:${folder}/no/new.db`, 't')).rejects.toThrow(
      'no folder',
    );
  });

  test('is respected when another program has locked it', async () => {
    const other = new DatabaseSync(path);
    onTestFinished(() => other.close());
    other.exec('BEGIN IMMEDIATE');
    await expect(spark.range(1).write.jdbc(`${url}?busy_timeout=10`, 'blocked')).rejects.toThrow(
      /locked.*busy_timeout/,
    );
  });
});
