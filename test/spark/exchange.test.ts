import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type DataFrame, SparkSession } from 'kindling';
import { col } from 'kindling/functions';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { quoteName } from '../../common/sql/types.ts';
import { scratchFolders } from '../executor/formats/harness.ts';
import { askSpark } from './ask-spark.ts';
import { CASES, type ExchangeCase } from './exchange-cases.ts';

interface Description {
  types: string[];
  rows: (string | null)[][];
  counts: number[];
}

interface Answer {
  cases: { ours: Description; theirs: Description; error?: string }[];
  statements: { rows: unknown[][]; plan: string }[];
}

const ZONE = 'America/Los_Angeles';
const folder = scratchFolders().folder();
const spark = SparkSession.builder()
  .master('local[2]')
  .config({
    'spark.log.level': 'error',
    'spark.sql.session.timeZone': ZONE,
    'spark.sql.warehouse.dir': join(folder, 'warehouse'),
  })
  .getOrCreate();
afterAll(() => spark.stop());

type Placed = ExchangeCase & { ours: string; theirs: string; schema?: string };

const cases = CASES.map((each, i): Placed => ({
  ...each,
  ours: join(folder, `ours-${i}`),
  theirs: join(folder, `theirs-${i}`),
}));

const KEYS = 'id % 500 - 250 AS k, concat("é", id % 7) AS s';
const BUCKETS = 'CLUSTERED BY (k, s) SORTED BY (k, s) INTO 8 BUCKETS';
const bucketed = (format: string) => join(folder, `bucketed-${format}`);
const joinWith = (table: string) =>
  `SELECT count(*), sum(a.id * b.id) FROM ${table} a JOIN own b ON a.k = b.k AND a.s = b.s`;
const OWN = `SELECT id, ${KEYS} FROM range(3500)`;
const OURS = `SELECT id, ${KEYS} FROM range(0, 10000, 1, 3)`;
const libsvm = { source: join(folder, 'points.libsvm'), copy: join(folder, 'libsvm') };

const statements = [
  `CREATE TABLE own USING parquet ${BUCKETS} AS ${OWN}`,
  ...['parquet', 'orc'].flatMap((format) => [
    `CREATE TABLE ours_${format} (id BIGINT, k BIGINT, s STRING) USING ${format} ${BUCKETS} LOCATION '${bucketed(format)}'`,
    joinWith(`ours_${format}`),
  ]),
  joinWith(`(${OURS})`),
  `CREATE TEMP VIEW points USING libsvm OPTIONS (path '${libsvm.copy}')`,
  'SELECT label, CAST(features AS STRING) FROM points ORDER BY label',
];

let answer: Answer;

beforeAll(async () => {
  for (const each of cases) {
    const rows = spark.sql(each.query).coalesce(1);
    if (each.isSchemaGiven) each.schema = (await rows.schema()).toDDL();
    const writer = rows.write.format(each.format).options(each.options);
    await writer.partitionBy(each.partitionBy).save(each.ours);
  }
  for (const format of ['parquet', 'orc']) {
    const writer = spark
      .sql(OURS)
      .repartition(3)
      .write.format(format)
      .option('path', bucketed(format));
    await writer.bucketBy(8, 'k', 's').sortBy('k', 's').saveAsTable(`bucketed_${format}`);
  }
  await spark.sql("SELECT explode(array('1 1:0.5 3:1e-9', '2 2:7'))").write.text(libsvm.source);
  await spark.read.format('libsvm').load(libsvm.source).write.format('libsvm').save(libsvm.copy);
  answer = await askSpark('exchange.py', folder, { zone: ZONE, cases, statements });
});

const answerTo = (statement: string) => answer.statements[statements.indexOf(statement)]!;

const sorted = ({ rows, ...rest }: Description) => ({
  ...rest,
  rows: rows.map((row) => JSON.stringify(row)).sort(),
});

async function described(frame: DataFrame, conditions: string[]): Promise<Description> {
  const { fields } = await frame.schema();
  const texts = fields.map(({ name }) => col(quoteName(name)).cast('string'));
  const rows = await frame.select(...texts).collect();
  return {
    types: fields.map(({ name, dataType }) => `${name}: ${dataType.simpleString()}`),
    rows: rows.map((row) => Object.values(row) as (string | null)[]),
    counts: await Promise.all(conditions.map((condition) => frame.where(condition).count())),
  };
}

/** The text of each file of data, by its path without the job's id. */
function filesOf(root: string): Record<string, string> {
  const paths = readdirSync(root, { recursive: true, encoding: 'utf8' });
  return Object.fromEntries(
    paths
      .filter((path) => /(^|\/)part-/.test(path))
      .map((path) => [
        path.replace(/(part-\d+)-[\da-f-]{36}/, '$1'),
        readFileSync(join(root, path), 'latin1'),
      ]),
  );
}

describe.each(cases)('$name', (each) => {
  function spoken() {
    const found = answer.cases[cases.indexOf(each)]!;
    if (found.error) throw new Error(found.error);
    return found;
  }

  test('Spark reads our files as it reads its own', () => {
    expect(sorted(spoken().ours)).toEqual(sorted(spoken().theirs));
  });

  test("we read Spark's files as Spark does", async () => {
    const reader = spark.read.format(each.format).options(each.options);
    const frame = (each.schema ? reader.schema(each.schema) : reader).load(each.theirs);
    expect(sorted(await described(frame, each.conditions))).toEqual(sorted(spoken().theirs));
  });

  test('the files have the same names, and the same bytes if they are plain text', () => {
    const [ours, theirs] = [filesOf(each.ours), filesOf(each.theirs)];
    expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
    const isPlain = !['parquet', 'orc'].includes(each.format) && !each.options.compression;
    if (isPlain) expect(ours).toEqual(theirs);
  });
});

test.each(['parquet', 'orc'])(
  'Spark joins our buckets of %s to its own without a shuffle',
  (format) => {
    const { rows, plan } = answerTo(joinWith(`ours_${format}`));
    expect(rows).toEqual(answerTo(joinWith(`(${OURS})`)).rows);
    expect(rows[0]![0]).toBe(10_000);
    expect(plan).toContain('Bucketed: true');
    expect(plan).not.toMatch(/Bucketed: false|Exchange hashpartitioning/);
  },
);

test('Spark reads our libsvm', () => {
  expect(answer.statements.at(-1)!.rows).toEqual([
    [1, '(3,[0,2],[0.5,1.0E-9])'],
    [2, '(3,[1],[7.0])'],
  ]);
});
