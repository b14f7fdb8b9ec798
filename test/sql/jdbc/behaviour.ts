/** What holds for every database. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type DataFrame, type SparkSession, TaskContext } from 'kindling';
import { col, udf } from 'kindling/functions';
import { describe, expect, test } from 'vitest';
import { filesIn } from '../../support/context.ts';
import { type Options, readerOf, type TestDatabase, textsOf } from './database.ts';

export async function planOf(spark: SparkSession, frame: DataFrame): Promise<string> {
  frame.createOrReplaceTempView('explained');
  const [row] = await spark.sql('EXPLAIN EXTENDED SELECT * FROM explained').collect();
  return row!.plan as string;
}

/** Each condition keeps the same ids whether or not the database sees it, and it does see them. */
export async function expectSameWhenPushed(
  spark: SparkSession,
  read: (options: Options) => DataFrame,
  conditions: { pushed: string[]; others?: string[] },
) {
  const [pushing, plain] = [read({}), read({ pushDownPredicate: false }).cache()];
  const ids = async (frame: DataFrame) => (await textsOf(frame.select('id').orderBy('id'))).join();
  for (const condition of [...conditions.pushed, ...(conditions.others ?? [])]) {
    for (const each of [condition, `NOT (${condition})`]) {
      expect.soft(await ids(pushing.where(each)), each).toBe(await ids(plain.where(each)));
    }
    const isPushed = !(await planOf(spark, pushing.where(condition))).includes('PushedFilters: []');
    expect.soft(isPushed, condition).toBe(conditions.pushed.includes(condition));
  }
}

export function describeReading(spark: SparkSession, database: TestDatabase) {
  const { url, login } = database;
  const read = readerOf(spark, database);
  const partitionsOf = (frame: DataFrame) =>
    frame.rdd
      .map((row) => Number(row.id))
      .glom()
      .collect();

  describe('reading', async () => {
    const values = Array.from({ length: 10 }, (_, id) => `(${id}, ${id || 'NULL'}, 'item ${id}')`);
    await database.run(
      `CREATE TABLE items (id INTEGER, n INTEGER, name TEXT); INSERT INTO items VALUES ${values}`,
    );

    test('takes a table, a subquery or a query, with what prepares it', async () => {
      expect(
        await spark.read
          .jdbc(url, 'items', { ...login, driver: 'any.Driver', fetchsize: 3 })
          .count(),
      ).toBe(10);
      expect(await textsOf(read('(SELECT name FROM items WHERE id = 2) AS two'))).toEqual([
        ['item 2'],
      ]);
      const query = 'SELECT id FROM items WHERE id > 7 ORDER BY id DESC -- the last';
      expect(await textsOf(read(undefined, { query }))).toEqual([['9'], ['8']]);
      const prepareQuery = 'WITH few AS (SELECT * FROM items WHERE id < 3)';
      expect(
        await read(undefined, { prepareQuery, query: 'SELECT * FROM few;' })
          .where('id > 0')
          .count(),
      ).toBe(2);
      const sessionInitStatement =
        'CREATE TEMP TABLE mine AS SELECT * FROM items; DELETE FROM mine WHERE id > 3';
      expect(await read('mine', { sessionInitStatement }).count()).toBe(4);
    });

    test('divides by ranges, with nulls and whatever is out of bounds at the ends', async () => {
      const frame = spark.read.jdbc(url, 'items', 'N', 2, 8, 3, login);
      expect(await partitionsOf(frame)).toEqual([
        [0, 1, 2, 3],
        [4, 5],
        [6, 7, 8, 9],
      ]);
      expect(await textsOf(frame.where('id IN (0, 9)').select('id'))).toEqual([['0'], ['9']]);
      expect(await frame.limit(5).count()).toBe(5);
    });

    test('divides by predicates, which may overlap', async () => {
      const frame = spark.read.jdbc(url, 'items', ['id < 2 OR id = 9', 'id = 1 -- again'], login);
      expect(await partitionsOf(frame)).toEqual([[0, 1, 9], [1]]);
      expect(await frame.where('id < 5').count()).toBe(3);
    });

    test('asks only for the columns, rows and number of rows that are wanted', async () => {
      // Reading `name` as a number fails, so a query that works did not fetch it.
      const frame = read(
        "(SELECT id, CASE WHEN id < 3 THEN '1' ELSE name END AS name FROM items) t",
        { customSchema: 'NAME int' },
      );
      await expect(frame.collect()).rejects.toThrow(
        /CAST_INVALID_INPUT.*`name` holds 'item 3'.*customSchema/,
      );
      expect(await frame.select('id').collect()).toHaveLength(10);
      expect(await frame.where('id < 3').collect()).toHaveLength(3);
      expect(await frame.take(2)).toHaveLength(2);
      expect(await planOf(spark, frame.where('id < 3').select('id'))).toContain(
        '[id], PushedFilters: ["id" < 3]',
      );
    });

    test('keeps awkward names and values as text', async () => {
      const names = [
        'a"b',
        "it's",
        'x.y z',
        '名前',
        '"; DROP TABLE items; --',
        'back\\slash',
        'select',
      ];
      const text = `'); DROP TABLE items; -- \\' "名前" \t\r\n\\N 😀`;
      const frame = spark.createDataFrame([names.map(() => text)], names);
      await frame.write.jdbc(url, '"odd ""table"". 表"', login);
      const back = read('"odd ""table"". 表"');
      expect(await database.tables()).toEqual(expect.arrayContaining(['items', 'odd "table". 表']));
      expect(await back.columns()).toEqual(names);
      const filtered = names.reduce((rows, name) => rows.where(col(`\`${name}\``).eq(text)), back);
      expect(await textsOf(filtered)).toEqual([names.map(() => text)]);
    });

    test.each<[string | undefined, Options, RegExp]>([
      ['absent', {}, /DURING_OUTPUT_SCHEMA_RESOLUTION.*absent/],
      [undefined, {}, /one of the options dbtable and query/],
      ['items', { query: 'SELECT 1' }, /one of the options dbtable and query/],
      ['items', { partitionColumn: 'id' }, /Give all of the options/],
      [
        'items',
        { partitionColumn: 'nope', lowerBound: 1, upperBound: 2, numPartitions: 2 },
        /one of `id`, `n`, `name`/,
      ],
      [
        'items',
        { partitionColumn: 'name', lowerBound: 1, upperBound: 2, numPartitions: 2 },
        /numbers, dates or timestamps/,
      ],
      [
        'items',
        { partitionColumn: 'id', lowerBound: 3, upperBound: 2, numPartitions: 2 },
        /lowerBound is above/,
      ],
      [
        'items',
        { partitionColumn: 'id', lowerBound: '1 OR 1', upperBound: 2, numPartitions: 2 },
        /a whole number/,
      ],
      ['items', { predicates: '["nope = 1"]' }, /DURING_QUERY_EXECUTION.*nope/],
      ['items', { fetchsize: -1 }, /fetchsize/],
    ])('refuses %s with %j', async (table, options, message) => {
      await expect(read(table, options).count()).rejects.toThrow(message);
    });

    test('refuses a schema that is not the table’s', async () => {
      const frame = spark.read.schema('id string').jdbc(url, 'items', login);
      await expect(frame.count()).rejects.toThrow('customSchema');
    });
  });
}

export function describeWriting(spark: SparkSession, database: TestDatabase, folder: string) {
  const { url, login } = database;
  const read = readerOf(spark, database);
  const numbers = (from: number, to: number) =>
    spark.range(from, to, 1, 3).selectExpr('int(id) AS id');
  const write = (frame: DataFrame, table: string, mode: string, options: Options = {}) =>
    frame.write.mode(mode).jdbc(url, table, { ...login, ...options });
  const ids = async (table: string) =>
    (await database.rows(`SELECT id FROM ${table} ORDER BY id`)).join();
  const counts = (table: string) =>
    database.rows(`SELECT count(*), count(DISTINCT id) FROM ${table}`);
  const expectNoStage = async () =>
    expect((await database.tables()).join()).not.toContain('kindling');

  describe('writing', () => {
    test('follows the save mode', async () => {
      await write(numbers(0, 2), 'modes', 'error');
      await expect(write(numbers(2, 3), 'modes', 'error')).rejects.toThrow(
        'TABLE_OR_VIEW_ALREADY_EXISTS',
      );
      await write(numbers(3, 4), 'modes', 'ignore');
      await write(numbers(4, 6).toDF('ID'), 'modes', 'append', {
        batchsize: 1,
        isolationLevel: 'SERIALIZABLE',
      });
      expect(await ids('modes')).toBe('0,1,4,5');
      await write(numbers(6, 7).selectExpr('id', "'new' AS extra"), 'modes', 'overwrite', {
        numPartitions: 1,
      });
      expect(await textsOf(read('modes'))).toEqual([['6', 'new']]);
      await write(numbers(0, 0), 'modes', 'overwrite', { isolationLevel: 'NONE' });
      expect(await ids('modes')).toBe('');
      await expectNoStage();
    });

    test('keeps the table’s definition with truncate, and fills in its defaults', async () => {
      await database.run(
        "CREATE TABLE kept (note TEXT DEFAULT 'usual', id INTEGER PRIMARY KEY); INSERT INTO kept VALUES ('old', 1)",
      );
      await write(numbers(1, 2), 'kept', 'overwrite', { truncate: true });
      expect(await textsOf(read('kept'))).toEqual([['usual', '1']]);
      await expect(write(numbers(0, 5), 'kept', 'append')).rejects.toThrow(/unique/i);
      expect(await ids('kept')).toBe('1');
    });

    test.each<[string, Options]>([
      ['append', {}],
      ['overwrite', {}],
      ['overwrite', { truncate: true }],
    ])('leaves the old rows when a job fails in the mode %s with %j', async (mode, options) => {
      await write(numbers(0, 2), 'precious', 'overwrite');
      const failing = numbers(0, 9000).selectExpr("if(id = 8999, raise_error('late'), id) AS id");
      await expect(write(failing, 'precious', mode, options)).rejects.toThrow('late');
      expect(await ids('precious')).toBe('0,1');
      await expectNoStage();
    });

    test('leaves the old table when the new one cannot be made', async () => {
      await write(numbers(0, 2), 'sturdy', 'overwrite');
      await expect(
        write(numbers(5, 9), 'sturdy', 'overwrite', { createTableOptions: 'NOT SQL' }),
      ).rejects.toThrow('FAILED_JDBC');
      expect(await ids('sturdy')).toBe('0,1');
    });

    test('writes each row once though a task is killed', async () => {
      const dying = udf((id: number) => {
        if (id === 29_999 && TaskContext.get()!.attemptNumber() === 0)
          process.kill(process.pid, 'SIGKILL');
        return id;
      }, 'int');
      await write(numbers(0, 30_000).select(dying(col('id')).alias('id')), 'retried', 'append');
      expect(await counts('retried')).toEqual([['30000', '30000']]);
    });

    test('takes several jobs at once, and a table’s own rows', async () => {
      await write(numbers(0, 0), 'shared', 'overwrite');
      await Promise.all(
        [0, 1, 2].map((i) => write(numbers(i * 5000, (i + 1) * 5000), 'shared', 'append')),
      );
      expect(await counts('shared')).toEqual([['15000', '15000']]);
      const own = spark.read.jdbc(url, 'shared', 'id', 0, 15_000, 4, login);
      await write(own.where('id % 2 = 0'), 'shared', 'overwrite');
      expect(await counts('shared')).toEqual([['7500', '7500']]);
    });

    test('keeps the order of sorted rows that one task writes', async () => {
      await write(numbers(0, 5).orderBy(col('id').desc()), 'sorted', 'error', { numPartitions: 1 });
      expect((await database.rows('SELECT id FROM sorted')).join()).toBe('4,3,2,1,0');
    });

    test.each<[string, string, Options, RegExp]>([
      ['map(1, 2) AS m', 'fresh', {}, /UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE.*`m`.*to_json/],
      ['1 AS a, 2 AS A', 'fresh', {}, /COLUMN_ALREADY_EXISTS/],
      ['1 AS a', 'fresh (a int); DROP TABLE modes; --', {}, /a table's name/],
      ['1 AS a', 'fresh', { createTableColumnTypes: 'b int' }, /`b` is none/],
      ['1 AS a', 'fresh', { isolationLevel: 'SOME' }, /isolationLevel/],
      ['1 AS a', 'fresh', { batchsize: 0 }, /batchsize/],
      ['1 AS other', 'narrow', {}, /COLUMN_NOT_DEFINED_IN_TABLE.*`other`.*`id`/],
    ])('refuses %s for %s with %j', async (list, table, options, message) => {
      await database.run('CREATE TABLE IF NOT EXISTS narrow (id INTEGER)');
      await expect(write(spark.sql(`SELECT ${list}`), table, 'append', options)).rejects.toThrow(
        message,
      );
      expect(await database.tables()).not.toContain('fresh');
    });
  });

  describe('in SQL', () => {
    const using = (dbtable: string) => {
      const options = Object.entries({ url, dbtable, ...login });
      return `USING jdbc OPTIONS (${options.map(([key, value]) => `${key} ${JSON.stringify(value)}`)})`;
    };
    const run = (text: string) => spark.sql(text).collect();

    test.each([
      ['TABLE', 'stored'],
      ['TEMPORARY VIEW', 'temporary'],
    ])('a %s is read and inserted into', async (kind, name) => {
      await database.run(`CREATE TABLE sql_${name} (id INTEGER PRIMARY KEY, word TEXT)`);
      await run(`CREATE ${kind} my_${name} ${using(`sql_${name}`)}`);
      await run(`INSERT INTO my_${name} VALUES (1, 'a'), (2, 'b')`);
      expect(await run(`SELECT word FROM my_${name} WHERE id = 2`)).toEqual([{ word: 'b' }]);
      await run(`INSERT OVERWRITE my_${name} SELECT id + 10, word FROM my_${name}`);
      await expect(run(`INSERT INTO my_${name} VALUES (11, 'again')`)).rejects.toThrow(/unique/i);
      await run(`DROP ${kind.split(' ').at(-1)} my_${name}`);
      expect(await ids(`sql_${name}`)).toBe('11,12');
    });

    test('a table is made from a query, and its password is neither shown nor stored', async () => {
      await run(`CREATE TABLE made ${using('sql_made')} AS SELECT 7 AS id`);
      expect(await ids('sql_made')).toBe('7');
      const statements = [
        'DESCRIBE EXTENDED made',
        'SHOW CREATE TABLE made',
        'EXPLAIN EXTENDED TABLE made',
      ];
      const shown = await Promise.all(statements.map(run));
      const stored = filesIn(join(folder, 'warehouse')).map((path) => readFileSync(path, 'utf8'));
      expect(stored.join()).toContain('sql_made');
      expect(JSON.stringify([shown, stored])).not.toContain('w0rd');
    });
  });
}
