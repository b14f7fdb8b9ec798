import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { inspect } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { withConnection } from '../../executor/sql/jdbc/connect.ts';
import { publishStage } from '../../executor/sql/jdbc/write.ts';
import {
  describeReading,
  describeWriting,
  expectSameWhenPushed,
  planOf,
} from '../sql/jdbc/behaviour.ts';
import { cellsOf, type Options, readerOf, sessionForFile, textsOf } from '../sql/jdbc/database.ts';
import { attemptWrite, env, writeOfIds } from '../sql/jdbc/publishing.ts';
import { until } from '../support/context.ts';
import { postgresForFile } from './server.ts';

const database = await postgresForFile();
const { url, login, port } = database;
const { spark, folder } = sessionForFile();
const read = readerOf(spark, database);
const select = (list: string, options: Options = {}) =>
  read(undefined, { query: `SELECT ${list}`, ...options });

describeReading(spark, database);
describeWriting(spark, database, folder);

describe('types', () => {
  test('are read as Spark reads them, whatever the session’s formats', async () => {
    const cells = {
      "'NaN'::real": 'float NaN',
      "'-0'::float8": 'double -0.0',
      '0.1::float8 + 0.2': 'double 0.30000000000000004',
      '2.0 / 3': 'decimal(38,18) 0.666666666666666667',
      '(-0.05)::numeric(4,2)': 'decimal(4,2) -0.05',
      '1200::numeric(3,-2)': 'decimal(5,0) 1200',
      '(-9223372036854775807 - 1)': 'bigint -9223372036854775808',
      "'\\x5c4e'::bytea": 'binary \\N',
      "'0044-03-15 BC'::date": 'date -0043-03-15',
      "'1582-10-10'::date": 'date 1582-10-10',
      "'infinity'::date": 'date 9999-12-31',
      "'12000-01-01 00:00:00.5'::timestamp": 'timestamp +12000-01-01 00:00:00.5',
      "'1800-01-01 12:00'::timestamptz": 'timestamp 1800-01-01 12:00:00',
      "'2020-07-01 12:00+05:30'::timestamptz": 'timestamp 2020-07-01 02:30:00',
      "'01:02:03.5'::time(1)": 'time(1) 01:02:03.5',
      '\'{"a":1}\'::jsonb': 'string {"a": 1}',
      "ARRAY['a,b', NULL, 'NULL', '', '\"\\{']": 'array<string> [a,b, null, NULL, , "\\{]',
      "'[0:1]={1,2}'::int[]": 'array<int> [1, 2]',
      "'{}'::date[]": 'array<date> []',
      "ARRAY['(1,1),(0,0)'::box, '(2,2),(0,0)']": 'array<string> [(1,1),(0,0), (2,2),(0,0)]',
    };
    const list = Object.keys(cells).map((sql, i) => `${sql} AS c${i}`);
    const sessionInitStatement =
      "SET DateStyle = 'German'; SET bytea_output = 'escape'; SET extra_float_digits = 0";
    expect(Object.values(await cellsOf(select(list.join(), { sessionInitStatement })))).toEqual(
      Object.values(cells),
    );
  });

  test.each([
    ["'NaN'::numeric", 'double', 'NaN'],
    ['1e25::numeric', 'decimal(38,0)', `1${'0'.repeat(25)}`],
    ['ARRAY[[1, 2], [3, NULL]]', 'array<array<int>>', '[[1, 2], [3, null]]'],
    ["'24:00'::time", 'string', '24:00:00'],
  ])('%s needs the custom type %s', async (sql, type, text) => {
    await expect(select(`${sql} AS a`).collect()).rejects.toThrow(/`a` holds.*customSchema/);
    expect(await textsOf(select(`${sql} AS a`, { customSchema: `a ${type}` }))).toEqual([[text]]);
  });

  test('come back as they were written', async () => {
    const frame =
      spark.sql(`SELECT true b, 1s s, -9223372036854775808 l, 1.1f f, double('-inf') d, -0.0d zero, float('nan') nan,
      1234567890123456789012345678.0123456789 n, '' t, x'005c0a' bytes, date'-0043-03-15' bc, date'1582-10-10' gap,
      timestamp'1800-01-02 03:04:05.678901' old, timestamp'2020-11-01 06:30:00Z' twice, timestamp_ntz'2020-03-08 02:30:00' skipped,
      time'01:02:03.5' clock, array('a"b', null, 'NULL', '\\\\', '\\t') words, array(array(x'01'), array(null)) nested, int(null) none`);
    await frame.write.jdbc(url, 'round', login);
    expect(await cellsOf(read('round', { preferTimestampNTZ: true }))).toEqual(
      await cellsOf(frame),
    );
  });

  test('are converted to those of a table that exists', async () => {
    await database.run(`CREATE TYPE "Mood" AS ENUM ('sad', 'ok');
      CREATE TABLE typed (u uuid, j jsonb, m "Mood", i int, local timestamp, short varchar(2))`);
    const frame = spark.sql(
      `SELECT 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11' u, '{"a":1}' j, 'ok' m, 10.00 i, timestamp'2020-07-01 12:00:00' local`,
    );
    await frame.write.mode('append').jdbc(url, 'typed', login);
    expect(await database.rows('TABLE typed')).toEqual([
      ['a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '{"a": 1}', 'ok', '10', '2020-07-01 12:00:00', null],
    ]);
    const long = spark.sql("SELECT 'abc' short").write.mode('append').jdbc(url, 'typed', login);
    await expect(long).rejects.toThrow(/too long.*column short/);
  });

  test('follow createTableColumnTypes and createTableOptions', async () => {
    const options = {
      createTableColumnTypes: 'A varchar(3)',
      createTableOptions: 'WITH (fillfactor = 70)',
    };
    await spark.sql("SELECT 'x' a").write.jdbc(url, 'chosen', { ...login, ...options });
    const query =
      "SELECT format_type(atttypid, atttypmod), reloptions, relpersistence FROM pg_attribute JOIN pg_class c ON c.oid = attrelid WHERE relname = 'chosen' AND attnum = 1";
    expect(await database.rows(query)).toEqual([['character varying(3)', '{fillfactor=70}', 'p']]);
  });

  test('char(n) is padded, and so is what it is compared with', async () => {
    expect(await textsOf(select("'ab'::char(3) AS code").where("code = 'ab'"))).toEqual([['ab ']]);
  });

  test('a name that the server would cut short is refused', async () => {
    await expect(
      spark.range(1).toDF('é'.repeat(32)).write.jdbc(url, 'long', login),
    ).rejects.toThrow('63 bytes');
  });
});

test('a pushed filter keeps the same rows', async () => {
  const uuid = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11';
  await database.run(`
    CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
    CREATE TYPE pair AS (a int, b int);
    CREATE TABLE mixed (id int, word text, blind text COLLATE blind, padded char(3), f real, n numeric, day date, local timestamp, u uuid, p pair);
    INSERT INTO mixed VALUES
      (1, 'a', 'a', 'a', 1.1, 1.0000000000000000001, 'infinity', '2020-03-08 02:30', '${uuid}', ROW(NULL, NULL)),
      (2, 'B', 'A', 'B', 'NaN', 1, '-infinity', '2020-03-08 03:10', NULL, ROW(1, NULL)),
      (3, 'a\\%', 'b', NULL, '-0', 0.9999999999999999995, '0001-01-01 BC', 'infinity', NULL, NULL),
      (4, NULL, NULL, NULL, NULL, NULL, '2020-01-01', '2020-11-01 01:30', NULL, NULL)`);
  await expectSameWhenPushed(spark, (options) => read('mixed', options), {
    pushed: [
      "word < 'a'",
      "startswith(word, 'a\\\\')",
      "blind = 'a'",
      "blind IN ('A', 'b')",
      'f = 1.1f',
      "f < float('NaN')",
      'f = 0f',
      'n = cast(1 AS decimal(38,18))',
      'n >= cast(1 AS decimal(38,18))',
      "day > date'2000-01-01'",
      "local > timestamp'2020-03-08 03:20:00'",
      "local = timestamp'2020-11-01 01:30:00'",
      `u = '${uuid}'`,
      'p IS NULL',
      "padded = 'a'",
    ],
    others: [
      "padded > 'B'",
      "day = date'9999-12-31'",
      "day < date'0001-01-01'",
      "u = 'no uuid'",
      `u = upper('${uuid}')`,
      "word = concat('a', char(0))",
    ],
  });
});

test.each(['date', 'timestamp', 'timestamptz'])(
  'ranges of a %s give each row once',
  async (type) => {
    const table = `(SELECT t::${type} AS t FROM generate_series('2020-10-30'::timestamptz, '2020-11-03', '10 min') t UNION ALL SELECT NULL) q`;
    const frame = spark.read.jdbc(url, table, 't', '2020-10-31', '2020-11-02', 2, login);
    const sizes = await frame.rdd
      .glom()
      .map((rows) => rows.length)
      .collect();
    expect(sizes.map((size) => size > 280)).toEqual([true, true]);
    expect(sizes[0]! + sizes[1]!).toBe(584);
  },
);

describe('publishing', () => {
  test('takes only the accepted attempts, only once, and only if they are all there', async () => {
    await database.run(
      'CREATE TABLE once (id int); CREATE TABLE staged (kindling_attempt bigint, id int)',
    );
    const write = writeOfIds(database, { stage: 'staged' });
    await attemptWrite(write, 1, [1, 2, 3]);
    const accepted = await attemptWrite(write, 2, [1, 2, 3]);
    const publish = (tasks: typeof accepted) =>
      withConnection(write.database, 'write', env, (connection) =>
        publishStage(connection, write, { table: 'once', statements: [], stage: 'staged' }, tasks),
      );
    await expect(publish([...accepted, { attempt: 3, rows: 1 }])).rejects.toThrow(
      'Only 3 of the 4 rows',
    );
    await Promise.all([publish(accepted), publish(accepted)]);
    expect((await database.rows('TABLE once')).join()).toBe('1,2,3');
  });

  test('works for a user who may not create tables', async () => {
    await database.run(`CREATE SCHEMA "My Shop"; CREATE TABLE "My Shop".log (id bigint CHECK (id < 100));
      CREATE USER clerk PASSWORD 'clerk'; GRANT USAGE ON SCHEMA "My Shop" TO clerk; GRANT ALL ON "My Shop".log TO clerk`);
    const clerk = { user: 'clerk', password: 'clerk', truncate: true, batchsize: 10 };
    await spark.range(0, 3, 1, 2).write.mode('append').jdbc(url, '"My Shop".log', clerk);
    await expect(
      spark.range(200).write.mode('overwrite').jdbc(url, '"My Shop".log', clerk),
    ).rejects.toThrow('check constraint');
    expect(await read('log', { currentSchema: '"My Shop"' }).count()).toBe(3);
    await expect(spark.range(1).write.jdbc(url, 'forbidden', clerk)).rejects.toThrow(
      'permission denied',
    );
  });

  test('truncates a partitioned table, and others only with cascadeTruncate', async () => {
    await database.run(`CREATE TABLE parent (id bigint PRIMARY KEY) PARTITION BY RANGE (id); CREATE TABLE part PARTITION OF parent DEFAULT;
      CREATE TABLE child (id bigint REFERENCES parent); INSERT INTO parent VALUES (9); INSERT INTO child VALUES (9)`);
    const write = (cascadeTruncate: boolean) =>
      spark
        .range(1)
        .write.mode('overwrite')
        .jdbc(url, 'parent', { ...login, truncate: true, cascadeTruncate });
    await expect(write(false)).rejects.toThrow('foreign key');
    await write(true);
    expect(await database.rows('TABLE parent UNION ALL TABLE child')).toEqual([['0']]);
  });
});

describe('connecting', () => {
  const isEncrypted = async (address: string) => {
    const options = { url: `jdbc:postgresql://${address}` };
    return (await select('ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()', options).first())!
      .ssl;
  };

  test('follows sslmode', async () => {
    const [byNumber, byName] = [`127.0.0.1:${port}/postgres`, `localhost:${port}/postgres`];
    const root = `sslrootcert=${database.certificate}`;
    expect(await isEncrypted(byNumber)).toBe(true);
    expect(await isEncrypted(`${byNumber}?sslmode=disable`)).toBe(false);
    expect(await isEncrypted(`${byNumber}?sslmode=verify-ca&${root}`)).toBe(true);
    expect(await isEncrypted(`${byName}?ssl=true&${root}`)).toBe(true);
    await expect(isEncrypted(`${byName}?ssl=true`)).rejects.toThrow('self-signed certificate');
    await expect(isEncrypted(`${byNumber}?ssl=true&${root}`)).rejects.toThrow('does not match');
  });

  test('passes over a server that hangs up, and says so if there is no other', async () => {
    const broken = createServer((socket) => socket.resetAndDestroy()).listen(0, '127.0.0.1');
    await once(broken, 'listening');
    onTestFinished(() => void broken.close());
    const address = `127.0.0.1:${(broken.address() as AddressInfo).port}`;
    expect(await isEncrypted(`${address},127.0.0.1:${port}/postgres`)).toBe(true);
    await expect(isEncrypted(`${address}/postgres`)).rejects.toThrow(
      /FAILED_JDBC.CONNECTION.*host and port/,
    );
  });

  test('shows no password, right or wrong', async () => {
    const withPassword = (password: string) =>
      spark.read.jdbc(
        `${url}?user=${login.user}&password=${encodeURIComponent(password)}`,
        'pg_class',
      );
    expect(await planOf(spark, withPassword(login.password!))).not.toContain('w0rd');
    const error = inspect(
      await withPassword('wr0ng')
        .count()
        .catch((thrown: unknown) => thrown),
      { depth: 9 },
    );
    expect(error).toMatch(/FAILED_JDBC.CONNECTION.*password authentication failed/);
    expect(error).not.toContain('wr0ng');
    await expect(spark.read.jdbc(url, 'pg_class', { user: login.user }).count()).rejects.toThrow(
      'asks for a password',
    );
  });

  test('gives up after queryTimeout', async () => {
    await expect(select('pg_sleep(100)::text', { queryTimeout: 1 }).collect()).rejects.toThrow(
      'queryTimeout',
    );
  });

  test('fails when the server does so part of the way through', async () => {
    await expect(
      select('1 / (50000 - n) AS q FROM generate_series(1, 60000) n').collect(),
    ).rejects.toThrow('division by zero');
  });

  test('reads again, from the start, after a connection is cut', async () => {
    await database.run('CREATE SEQUENCE cuts');
    const cut =
      "CASE WHEN n = 50000 THEN nextval('cuts') = 1 AND pg_terminate_backend(pg_backend_pid()) END";
    const frame = select(`n, ${cut} AS cut FROM generate_series(1, 60000) n`);
    expect(await textsOf(frame.selectExpr('count(n)', 'count(cut)'))).toEqual([['60000', '1']]);
    expect(await database.rows('SELECT last_value FROM cuts')).toEqual([['2']]);
  });

  test.each(['read', 'write'])(
    'does it again when the network fails in the middle of a %s',
    async (step) => {
      let [bytes, cuts] = [0, 0];
      const proxy = createServer((near) => {
        const far = connect(port, '127.0.0.1');
        const cut = () => [near, far].forEach((socket) => socket.destroy());
        for (const socket of [near, far]) socket.on('error', cut).on('close', cut);
        near.pipe(far).pipe(near);
        (step === 'read' ? far : near).on('data', (chunk) => {
          bytes += chunk.length;
          if (bytes > 200_000 && cuts++ === 0) cut();
        });
      }).listen(0, '127.0.0.1');
      await once(proxy, 'listening');
      onTestFinished(() => void proxy.close());
      const flaky = `jdbc:postgresql://127.0.0.1:${(proxy.address() as AddressInfo).port}/postgres`;
      await spark.range(100_000).write.jdbc(flaky, `flaky_${step}`, login);
      const counts = spark.read
        .jdbc(flaky, `flaky_${step}`, login)
        .selectExpr('count(id)', 'count(DISTINCT id)');
      expect(await textsOf(counts)).toEqual([['100000', '100000']]);
      expect(cuts).toBeGreaterThan(0);
    },
  );

  test('leaves no connection open', async () => {
    await until(
      async () =>
        (await database.rows("SELECT FROM pg_stat_activity WHERE application_name = 'Kindling'"))
          .length === 0,
    );
  });
});
