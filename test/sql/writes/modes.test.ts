import { existsSync, lstatSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TaskContext } from 'kindling';
import { udf } from 'kindling/functions';
import { describe, expect, test } from 'vitest';
import { namesIn, partsIn, rowsOf, sessionForFile } from './session.ts';

const { spark, newPath } = sessionForFile('local-cluster[2,1,512]', {
  'spark.kindling.sql.singleTaskBytes': 0,
  'spark.speculation': true,
  'spark.speculation.quantile': 0.5,
});

const pairs = (values: string) => spark.sql(`SELECT * FROM VALUES ${values} AS t(word, p)`);
const save = (path: string, values: string, mode = 'error', options = {}) =>
  pairs(values).write.mode(mode).options(options).partitionBy('p').json(path);
const stored = async (path: string) => (await rowsOf(spark.read.json(path))).sort();

async function existing(): Promise<string> {
  const path = newPath();
  await save(path, "('a', 1), ('b', 2)");
  return path;
}

/** Nothing is beside the output, and nothing is hidden within it. */
function expectTidy(path: string): void {
  expect(readdirSync(dirname(path))).toEqual(['out']);
  expect(namesIn(path).filter((name) => !name.includes('part-'))).toEqual(['_SUCCESS']);
}

describe('a folder with data', () => {
  test.each([
    ['append', 'static', ['a,1', 'b,2', 'c,2']],
    ['ignore', 'static', ['a,1', 'b,2']],
    ['overwrite', 'static', ['c,2']],
    ['overwrite', 'dynamic', ['a,1', 'c,2']],
  ])('in the mode %s, %s', async (mode, partitionOverwriteMode, rows) => {
    const path = await existing();
    await save(path, "('c', 2)", mode, { partitionOverwriteMode });
    expect(await stored(path)).toEqual(rows);
    expectTidy(path);
  });

  test('is an error by default', async () => {
    await expect(save(await existing(), "('c', 2)")).rejects.toMatchObject({
      errorClass: 'PATH_ALREADY_EXISTS',
    });
  });

  test('may be overwritten by a query that reads it', async () => {
    const path = await existing();
    await spark.read
      .json(path)
      .selectExpr('upper(word) AS word')
      .write.mode('overwrite')
      .json(path);
    expect(await stored(path)).toEqual(['A', 'B']);
  });

  test('stays behind a link that leads to it', async () => {
    const [path, link] = [await existing(), newPath()];
    symlinkSync(path, link);
    await save(link, "('c', 2)", 'overwrite');
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
    expect(readdirSync(path).sort()).toEqual(['_SUCCESS', 'p=2']);
    expect(await stored(path)).toEqual(['c,2']);
  });

  test('loses a link within it to an overwrite, and not what the link leads to', async () => {
    const [path, elsewhere] = [await existing(), newPath()];
    mkdirSync(elsewhere);
    writeFileSync(join(elsewhere, 'precious'), '');
    symlinkSync(elsewhere, join(path, 'p=2', 'link'));
    await save(path, "('c', 2)", 'overwrite', { partitionOverwriteMode: 'dynamic' });
    expectTidy(path);
    expect(existsSync(join(elsewhere, 'precious'))).toBe(true);
  });
});

test('a file may be overwritten, and not appended to', async () => {
  const path = newPath();
  writeFileSync(path, 'old');
  await expect(save(path, "('c', 2)", 'append')).rejects.toThrow(/it is a file/);
  await save(path, "('c', 2)", 'overwrite');
  expect(await stored(path)).toEqual(['c,2']);
});

test('appends at the same time all arrive, also in a new folder', async () => {
  const path = newPath();
  await Promise.all([...'abcd'].map((word) => save(path, `('${word}', 1)`, 'append')));
  expect(await stored(path)).toEqual(['a,1', 'b,1', 'c,1', 'd,1']);
  expectTidy(path);
});

test('of two saves to a new path, one wins', async () => {
  const path = newPath();
  const ends = await Promise.allSettled([...'ab'].map((word) => save(path, `('${word}', 1)`)));
  expect(ends.flatMap((end) => (end.status === 'rejected' ? end.reason.errorClass : []))).toEqual([
    'PATH_ALREADY_EXISTS',
  ]);
  expect(await stored(path)).toHaveLength(1);
});

test('an overwrite of named partitions replaces them even without rows', async () => {
  spark.sql('CREATE TABLE grid (v INT, a INT, b INT) PARTITIONED BY (a, b)');
  spark.sql('INSERT INTO grid VALUES (0, 1, 1), (0, 1, 2), (0, 2, 1), (0, 2, 2), (0, 3, 3)');
  spark.sql('INSERT OVERWRITE grid PARTITION (a, b = 1) VALUES (9, 2)');
  spark.sql('INSERT OVERWRITE grid PARTITION (a = 3, b) SELECT 9, 9 WHERE false');
  expect((await rowsOf(spark.table('grid'))).sort()).toEqual(['0,1,2', '0,2,2', '9,2,1']);
});

describe('tasks', () => {
  const numbers = (each: (id: number) => number) =>
    spark
      .range(0, 4000, 1, 4)
      .select(udf(each, 'int')('id').alias('n'))
      .selectExpr('n', 'n % 2 AS p');
  const saveNumbers = (path: string, each: (id: number) => number, mode = 'error') =>
    numbers(each).write.mode(mode).partitionBy('p').json(path);

  test.each(['append', 'overwrite'])(
    'that fail leave the old data in the mode %s',
    async (mode) => {
      const path = await existing();
      const before = partsIn(path);
      const failing = (id: number) => {
        if (id === 3999) throw new Error('the last row');
        return id;
      };
      await expect(saveNumbers(path, failing, mode)).rejects.toThrow('the last row');
      expect(partsIn(path)).toEqual(before);
      expectTidy(path);
    },
  );

  const isDoomed = (id: number) => id === 3900 && TaskContext.get()!.attemptNumber() === 0;
  test.each<[string, (id: number) => number]>([
    [
      'hang',
      (id) => {
        while (isDoomed(id));
        return id;
      },
    ],
    ['crash', (id) => (isDoomed(id) ? process.exit(1) : id)],
    [
      'lose their executor',
      (id) => {
        if (isDoomed(id)) process.kill(process.ppid, 'SIGKILL');
        return id;
      },
    ],
  ])('that %s are run again, and each row is written once', async (_, each) => {
    const path = newPath();
    await saveNumbers(path, each);
    const counts = spark.read.json(path).selectExpr('count(*)', 'count(DISTINCT n)');
    expect(await rowsOf(counts)).toEqual(['4000,4000']);
    expectTidy(path);
  });
});
