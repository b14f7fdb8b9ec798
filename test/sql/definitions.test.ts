import { expect, test } from 'vitest';
import { sessionForFile } from './api/support/session.ts';

const { spark } = sessionForFile('local[1]');

test('a query keeps the variables and functions that it was written with', async () => {
  const session = spark.newSession();
  session.sql('DECLARE n = (SELECT max(id) FROM range(3))');
  session.sql('CREATE TEMP FUNCTION f(x INT) RETURN x + 10');
  const before = session.sql('SELECT f(n) AS r');
  session.sql('SET VAR n = n + 1');
  session.sql('CREATE OR REPLACE TEMP FUNCTION f(x INT) RETURN x + 20');
  const both = before.union(session.sql('SELECT f(n)'));
  expect(await both.collect()).toEqual([{ r: 12 }, { r: 23 }]);
  expect(await session.range(1).selectExpr('f(n) AS r').collect()).toEqual([{ r: 23 }]);
});

test('a constant variable names a table at once, and a computed one once it is awaited', async () => {
  const session = spark.newSession();
  session.range(2).createTempView('numbers');
  session.sql("DECLARE source = 'num' || 'bers'");
  expect(await session.sql('TABLE IDENTIFIER(source)').count()).toBe(2);

  const setting = session.sql("SET VAR source = (SELECT 'numbers')");
  expect(() => session.sql('TABLE IDENTIFIER(source)')).toThrow('await that statement first');
  await setting.collect();
  expect(await session.sql('TABLE IDENTIFIER(source)').count()).toBe(2);
});

test('a stored view cannot depend on the session', async () => {
  const session = spark.newSession();
  session.sql('DECLARE n = 1');
  session.sql('CREATE TEMP FUNCTION one() RETURN 1');
  const create = (value: string) => session.sql(`CREATE VIEW v AS SELECT ${value} AS x`).collect();
  await expect(create('n')).rejects.toThrow('UNRESOLVED_COLUMN');
  await expect(create('one()')).rejects.toThrow('INVALID_TEMP_OBJ_REFERENCE');
});

test('a recursive query runs only when its rows are needed', async () => {
  const endless = spark.sql(
    'WITH RECURSIVE t(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t) TABLE t',
  );
  expect(await endless.columns()).toEqual(['n']);
  expect(await endless.take(2)).toEqual([{ n: 1 }, { n: 2 }]);
});

test('a common table that is not deterministic is computed once', async () => {
  spark.udf.register('draw', () => Math.random(), 'double', { deterministic: false });
  const pairs = spark.sql(
    'WITH t AS (SELECT draw() AS x FROM range(9)) SELECT * FROM t JOIN t u USING (x)',
  );
  expect(await pairs.count()).toBe(9);
});
