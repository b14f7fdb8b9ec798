import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as F from 'kindling/functions';
import { expect, test } from 'vitest';
import { packageRoot } from '../../../common/installation.ts';
import { missingFunctions } from '../../../common/sql/functions/missing.ts';
import { builtInNames } from '../../../driver/sql/session/function-commands.ts';
import { sessionForFile } from './support/session.ts';

const { spark } = sessionForFile('local[1]');
const words = (text: string) => text.trim().split(/\s+/);

/** SQL's syntax and casts, which are methods of a column, and two names that PySpark spells otherwise. */
const SQL_ONLY = words(`
  and or between in if mod div timestampadd timestampdiff
  boolean tinyint smallint int bigint float double decimal string binary date timestamp time`);

const API_ONLY = words(`
  col column lit typedLit expr broadcast udf udaf call_function call_udf
  asc asc_nulls_first asc_nulls_last desc desc_nulls_first desc_nulls_last
  count_distinct countDistinct sum_distinct sumDistinct listagg_distinct string_agg_distinct
  bitwise_not create_map negate timestamp_add timestamp_diff typeOf`);

const sqlNames = builtInNames().filter((name) => /^[a-z]/.test(name));

test("kindling/functions exports SQL's functions, and no others", () => {
  const expected = [...sqlNames.filter((name) => !SQL_ONLY.includes(name)), ...API_ONLY];
  expect(Object.keys(F).sort()).toEqual(expected.sort());
});

test('each export has a doc comment', () => {
  const folder = join(packageRoot, 'driver', 'sql', 'api', 'functions');
  const files = readdirSync(folder).filter((file) => file !== 'declare.ts');
  const source = files.map((file) => readFileSync(join(folder, file), 'utf8')).join('\n');
  expect(source.match(/(?<!\*\/\n)^export const \w+/gm)).toBeNull();
});

test('the manual lists each function', () => {
  const page = readFileSync(join(packageRoot, 'docs', 'functions.md'), 'utf8');
  expect(sqlNames.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

test("Spark's other functions are refused as unsupported, and not as unknown", async () => {
  for (const name of missingFunctions.keys()) {
    await expect(spark.sql(`SELECT ${name}(1)`).schema()).rejects.toThrow(
      `[UNSUPPORTED_FEATURE] The function \`${name}\` is not supported.`,
    );
  }
});

test('the functions that PySpark lacks take their arguments as their types say', async () => {
  const numbers = spark.sql('VALUES (1, true), (1, false), (4, false), (8, false) AS t(n, b)');
  const totals = numbers.select(
    F.percentile_cont('n', 0.5).alias('cont'),
    F.percentile_disc('n', [0.5, 1]).alias('disc'),
    F.approx_top_k('n', 1).alias('top'),
    F.any('b').alias('any'),
    F.max(F.len(F.space('n'))).alias('widest'),
  );
  expect(await totals.collect()).toEqual([
    { cont: 2.5, disc: [1, 8], top: [{ item: 1, count: 2 }], any: true, widest: 8 },
  ]);
});

test('vectors and XML', async () => {
  const input = spark.sql('SELECT array(3F, 4F) AS v, \'<p id="7"><n>2</n></p>\' AS xml');
  const parsed = F.from_xml('xml', '_id int, n int');
  const results = input.select(
    F.vector_norm('v').alias('norm'),
    F.vector_inner_product('v', 'v').alias('square'),
    F.xpath_int('xml', F.lit('p/n')).alias('n'),
    F.to_xml(parsed, { rowTag: 'q', indent: ' ' }).alias('xml'),
    F.schema_of_xml('<p><n>2</n></p>').alias('schema'),
  );
  expect(await results.collect()).toEqual([
    { norm: 5, square: 25, n: 2, xml: '<q id="7">\n <n>2</n>\n</q>', schema: 'STRUCT<n: BIGINT>' },
  ]);
});
