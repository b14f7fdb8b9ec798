import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { cachePath } from '../../bench/cache.ts';
import { Options as ParsedOptions } from '../../common/sql/sources/options.ts';
import { BIGINT, DATE, TIMESTAMP } from '../../common/sql/types.ts';
import { partitionConditions } from '../../driver/sql/jdbc/partitions.ts';
import { seeded } from '../executor/formats/harness.ts';
import { postgresForFile } from '../postgres/server.ts';
import {
  type Options,
  sessionForFile,
  sqliteAt,
  type TestDatabase,
  type Texts,
  textsOf,
} from '../sql/jdbc/database.ts';
import { askSpark } from './ask-spark.ts';

const ZONE = 'America/New_York';
const DRIVERS = ['org.postgresql:postgresql:42.7.15', 'org.xerial:sqlite-jdbc:3.54.1.0'];

const postgres = await postgresForFile();
const { spark, folder } = sessionForFile();
const sqlite = sqliteAt(join(folder, 'both.db'));

/** A declared type, and a value of it. */
const POSTGRES_CELLS = String.raw`
  bool|true  smallint|1  int|2  bigint|3  real|1.1  float8|'NaN'  float8|'-Infinity'  numeric|1.23456789012345678951
  numeric(10,2)|-12.5  numeric(50,10)|1.5  numeric(5)|7  numeric(2,5)|0.00012  numeric(50,45)|1.5  text|E'é\t\\'
  varchar(5)|'ab'  char(4)|'ab'  "char"|'c'  name|'n'  bytea|'\x41'  date|'1500-03-01'  date|'0044-03-15 BC'
  timestamp|'2020-07-02 03:04:05.678901'  timestamp|'1500-01-01 12:00'  timestamp|'12000-01-01'
  timestamptz|'2020-01-02 03:04:05+02'  timestamptz|'infinity'  time|'03:04:05.123456'  timetz|'03:04:05+02'
  interval|'1 day 2 hours'  uuid|'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'  json|'{"a":1}'  jsonb|'{"a":1}'  xml|'<a/>'
  money|1234.5  bit(1)|'1'  bit(5)|'10101'  varbit|'101'  oid|7  inet|'10.0.0.1'  point|'(1,2)'  mood|'ok'  positive|5
  int4range|'[1,3)'  int[]|'{1,NULL}'  text[]|'{"a b",NULL,"NULL"}'  int[][]|'{{1,2},{3,4}}'  numeric[]|'{1.5}'
  numeric(6,2)[]|'{1.5}'  timestamp[]|'{2020-01-01}'  timestamptz[]|'{2020-01-01}'  date[]|'{2020-01-01}'  bool[]|'{t}'
  bytea[]|'{"\\x41"}'  real[]|'{1.5}'  char(3)[]|'{a}'  mood[]|'{ok}'  jsonb[]|'{"{}"}'  oid[]|'{1}'`;
const SQLITE_CELLS = `
  integer|1  int|2  bigint|3  tinyint|4  smallint|5  mediumint|6  int8|7  int2|8  unsigned big int|9  boolean|1  bool|1
  real|1.1  double|1.1  double precision|1.1  float|1.1  numeric|1.5  numeric(5)|3  decimal|1.5  decimal(10,2)|1.25
  text|'é'  varchar(5)|'b'  nvarchar(4)|'c'  char(3)|'c'  clob|'d'  blob|x'41'  date|'2020-01-02 00:00:00'  date|1577941200000
  datetime|'2020-01-02 03:04:05'  timestamp|'2020-07-02 03:04:05.123'  timestamp|1577934245678  bit(1)|1  byte|1  |1.5`;

const ATOMS = `SELECT true b, 1y y, 1s s, 1 i, 1l l, 1.5f f, 1.1d d, -1.5 n, 'é' t, x'41' bytes, date'2020-07-02' day,
  date'1500-03-01' old, timestamp'2020-01-02 03:04:05.123' instant, timestamp_ntz'2020-07-02 03:04:05' local, string(null) none`;
const NESTED = `SELECT *, time'01:02:03.5' clock, array(1, null) ints, array('a"b', 'NULL') words, array(n) decimals,
  array(instant) instants, array(day) days FROM (${ATOMS})`;
const createTableColumnTypes = 'T varchar(9), none char(2), i bigint, n decimal(9,3), d float';

const on = ({ url, login }: TestDatabase, dbtable: string, more: Options = {}) => ({
  url,
  dbtable,
  ...login,
  ...more,
});

const writes: [string, TestDatabase, string, Options][] = [
  ['nested', postgres, NESTED, {}],
  ['chosen', postgres, ATOMS, { createTableColumnTypes }],
  ['atoms', sqlite, ATOMS, {}],
  ['chosen_types', sqlite, ATOMS, { createTableColumnTypes }],
];
const reads: [string, Options][] = [
  ["PostgreSQL's types", on(postgres, 'cells')],
  [
    'local timestamps',
    on(
      postgres,
      "(SELECT '2020-07-08 02:30'::timestamp a, now() - now() + '2020-01-01Z'::timestamptz b) q",
      { preferTimestampNTZ: true },
    ),
  ],
  [
    'a custom schema',
    on(postgres, 'cells', { customSchema: 'C2 bigint, c3 string, c8 double, absent int' }),
  ],
  ["SQLite's types", on(sqlite, 'cells')],
  ["SQLite's aggregates", on(sqlite, '(SELECT count(*) a, sum(c11) b FROM cells)')],
  ['what Kindling wrote to PostgreSQL', on(postgres, 'ours_nested')],
  ['what Kindling wrote to SQLite', on(sqlite, 'ours_atoms')],
  [
    'local timestamps in SQLite',
    on(sqlite, '(SELECT local FROM ours_atoms)', { preferTimestampNTZ: true }),
  ],
];

const random = seeded(6);
const range = (
  partitionColumn: string,
  lowerBound: unknown,
  upperBound: unknown,
  count: number,
) => ({
  partitionColumn,
  lowerBound: String(lowerBound),
  upperBound: String(upperBound),
  numPartitions: String(count),
});
const ranges = [
  range('n', -(2n ** 63n), 2n ** 63n - 1n, 2),
  range('day', '1999-12-30', '2020-02-29', 7),
  range('at', '2020-01-01 00:00:00', '2020-02-01 12:00:00.5', 7),
  ...Array.from({ length: 80 }, () => range('n', -random(30), random(100), 1 + random(12))),
];
const RANGE_COLUMNS = [
  { name: 'n', type: BIGINT, stored: 'int8' },
  { name: 'day', type: DATE, stored: 'date' },
  { name: 'at', type: TIMESTAMP, stored: 'timestamp' },
];

async function driverJar(artifact: string): Promise<string> {
  const [, name, version] = artifact.split(':');
  const jar = cachePath('jdbc', `${name}-${version}.jar`);
  const args = [
    '-q',
    '-B',
    'dependency:copy',
    `-Dartifact=${artifact}`,
    `-DoutputDirectory=${cachePath('jdbc')}`,
  ];
  if (!existsSync(jar)) await promisify(execFile)('mvn', args, { cwd: folder });
  return jar;
}

/** A row of the values, and a row of nulls. */
function cellsTable(text: string): string {
  const cells = text
    .trim()
    .split(/\s{2,}/)
    .map((cell) => cell.split('|'));
  return `CREATE TABLE cells (${cells.map(([type], i) => `c${i} ${type}`)});
    INSERT INTO cells VALUES (${cells.map(([, value]) => value)}), (${cells.map(() => 'NULL')})`;
}

let answer: { tables: { schema: string; rows: Texts }[]; ranges: string[][] };

beforeAll(async () => {
  await postgres.run(`CREATE TYPE mood AS ENUM ('ok'); CREATE DOMAIN positive AS int;
    CREATE TABLE ranged (n bigint, day date, at timestamp); ${cellsTable(POSTGRES_CELLS)}`);
  await sqlite.run(cellsTable(SQLITE_CELLS));
  for (const [name, database, query, options] of writes) {
    await spark
      .sql(query)
      .write.format('jdbc')
      .options(on(database, `ours_${name}`, options))
      .save();
    // Spark can replace a table of SQLite, but fails to see that one is missing.
    await database.run(`CREATE TABLE sparks_${name} (a INTEGER)`);
  }
  const jars: string[] = [];
  for (const artifact of DRIVERS) jars.push(await driverJar(artifact));
  answer = await askSpark('jdbc.py', folder, {
    jars,
    zone: ZONE,
    writes: writes.map(([name, database, query, options]) => ({
      query,
      options: on(database, `sparks_${name}`, options),
    })),
    reads: reads.map(([, options]) => options),
    ranges: ranges.map((options) => on(postgres, 'ranged', options)),
  });
});

test.for(reads)('both read the same: %s', async ([name, options]) => {
  const frame = spark.read.format('jdbc').options(options).load();
  const schema = (await frame.schema()).simpleString();
  expect({ schema, rows: await textsOf(frame) }).toEqual(
    answer.tables[reads.findIndex(([each]) => each === name)],
  );
});

test.for(writes)('both make the same table: %s', async ([name, database]) => {
  const contentOf = async (table: string) => {
    const columns =
      database === sqlite
        ? `SELECT name, type, "notnull" FROM pragma_table_info('${table}')`
        : `SELECT attname, format_type(atttypid, atttypmod), attnotnull FROM pg_attribute WHERE attrelid = '${table}'::regclass AND attnum > 0 ORDER BY attnum`;
    return [await database.rows(columns), await database.rows(`SELECT * FROM ${table}`)];
  };
  expect(await contentOf(`ours_${name}`)).toEqual(await contentOf(`sparks_${name}`));
});

test('both cut ranges at the same places', () => {
  const ours = ranges.map((options) =>
    partitionConditions(new ParsedOptions(options), RANGE_COLUMNS, ZONE, String).map((all) =>
      all.join(' AND ').toLowerCase(),
    ),
  );
  expect(ours).toEqual(answer.ranges.map((all) => all.map((condition) => condition.toLowerCase())));
});
