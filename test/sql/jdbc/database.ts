import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { type DataFrame, SparkSession } from 'kindling';
import { afterAll } from 'vitest';

export type Texts = (string | null)[][];
export type Options = Record<string, string | number | boolean>;

/** A database as tests see it, past Kindling. */
export interface TestDatabase {
  url: string;
  login: Record<string, string>;
  run(statements: string): Promise<void>;
  rows(query: string): Promise<Texts>;
  tables(): Promise<string[]>;
}

export function sqliteAt(path: string): TestDatabase {
  const using = async <R>(use: (file: InstanceType<typeof DatabaseSync>) => R) => {
    const file = new DatabaseSync(path, { timeout: 60_000 });
    try {
      return use(file);
    } finally {
      file.close();
    }
  };
  const rows = (query: string) =>
    using((file) => {
      const statement = file.prepare(query);
      statement.setReadBigInts(true);
      statement.setReturnArrays(true);
      const all = statement.all() as unknown[][];
      return all.map((row) => row.map((cell) => (cell === null ? null : String(cell))));
    });
  return {
    url: `jdbc:sqlite:${path}`,
    login: {},
    run: (statements) => using((file) => file.exec(statements)),
    rows,
    tables: async () =>
      (await rows("SELECT name FROM sqlite_schema WHERE type = 'table'")).flat() as string[],
  };
}

/** A session, in a zone with daylight saving, and a scratch folder that last as long as the test file. */
export function sessionForFile() {
  const folder = mkdtempSync(join(tmpdir(), 'kindling-test-'));
  const spark = SparkSession.builder()
    .master('local[2]')
    .config({
      'spark.sql.warehouse.dir': join(folder, 'warehouse'),
      'spark.sql.session.timeZone': 'America/New_York',
      'spark.task.maxFailures': 2,
      'spark.log.level': 'error',
    })
    .getOrCreate();
  afterAll(async () => {
    await spark.stop();
    rmSync(folder, { recursive: true });
  });
  return { spark, folder };
}

export function readerOf(spark: SparkSession, { url, login }: TestDatabase) {
  return (dbtable: string | undefined, options: Options = {}) =>
    spark.read
      .format('jdbc')
      .options({ url, ...login, ...(dbtable && { dbtable }), ...options })
      .load();
}

/** Every cell as a cast to string gives it. */
export async function textsOf(frame: DataFrame): Promise<Texts> {
  const names = (await frame.columns()).map((_, i) => `c${i}`);
  const rows = await frame
    .toDF(...names)
    .selectExpr(...names.map((name) => `string(${name})`))
    .collect();
  return rows.map((row) => Object.values(row) as Texts[0]);
}

/** Each column of a table of one row, as its type and its text. */
export async function cellsOf(frame: DataFrame): Promise<Record<string, string>> {
  const [row] = await textsOf(frame);
  const { fields } = await frame.schema();
  return Object.fromEntries(
    fields.map(({ name, dataType }, i) => [name, `${dataType.simpleString()} ${row![i]}`]),
  );
}
