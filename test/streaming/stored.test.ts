// Checkpoints that a release has written must open in every later one. KINDLING_STORE=1 writes those that are missing.
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { GroupStateTimeout, MemoryStream } from 'kindling';
import { expr, session_window, window } from 'kindling/functions';
import { expect, test } from 'vitest';
import { sessionForFile } from '../sql/api/support/session.ts';
import { recorded, stopQueriesAfterEach } from './support/queries.ts';

const { spark, folder } = sessionForFile();
spark.conf.set('spark.sql.shuffle.partitions', 2);
spark.conf.set('spark.sql.session.timeZone', 'UTC');
stopQueriesAfterEach(spark);

const events = (...rows: [seconds: number, k: string, v: number][]) =>
  rows.map(([seconds, k, v]) => ({ ts: new Date(1000 * seconds), k, v }));
const BEFORE = events([1, 'a', 1], [2, 'a', 2], [2, 'b', 3], [4, 'c', 4], [12, 'é', 5]);
const AFTER = events([3, 'a', 6], [2, 'b', 3], [5, 'c', 8], [13, 'é', 9], [100, 'z', 1]);

/** The partial results of each of these are part of the format. */
const AGGREGATES = `
  count(*), count(v), count_if(v > 2), regr_count(v, v), sum(v), sum(double(v)), sum(decimal(v)), try_sum(v), avg(v),
  avg(decimal(v)), try_avg(v), sum(make_dt_interval(v)), min(k), max(ts), min_by(k, v), max_by(k, v), first(v), last(v),
  any_value(k), bool_and(v > 1), bool_or(v > 1), bit_and(v), bit_or(v), bit_xor(v), collect_list(v),
  sort_array(collect_set(v)), listagg(k), mode(v, true), median(v), percentile(v, 0.3), approx_percentile(v, 0.5),
  percentile_disc(0.5) WITHIN GROUP (ORDER BY v), approx_count_distinct(v), histogram_numeric(v, 2), approx_top_k(k),
  stddev(v), var_pop(v), skewness(v), kurtosis(v), covar_pop(v, v * v), corr(v, v * v), regr_slope(v, v * v),
  regr_r2(v, v * v), regr_avgx(v, v), md5(bitmap_construct_agg(v)), md5(count_min_sketch(v, 0.5d, 0.5d, 1)),
  vector_sum(array(float(v))), vector_avg(array(float(v)))`;

const KEYS = [
  'k',
  'double(v) / 2',
  'decimal(v)',
  'binary(k)',
  'date(ts)',
  'array(struct(k, v > 2))',
];

const QUERIES = {
  aggregates: (rows) =>
    rows.groupBy(window('ts', '10 seconds'), 'k').agg(expr(`struct(${AGGREGATES})`)),
  keys: (rows) => rows.selectExpr(KEYS.map((key, i) => `${key} AS key${i}`)).dropDuplicates(),
  sessions: (rows) => rows.groupBy(session_window('ts', '2 seconds'), 'k').count(),
  lifetimes: (rows) => rows.dropDuplicatesWithinWatermark('k'),
  limit: (rows) => rows.limit(7),
  join: (rows) =>
    rows
      .alias('l')
      .join(
        rows.alias('r'),
        expr('l.k = r.k AND r.ts > l.ts AND r.ts < l.ts + INTERVAL 5 SECONDS'),
        'left',
      ),
  groups: (rows) =>
    rows
      .groupByKey(({ k }) => ({ k }))
      .flatMapGroupsWithState(
        ({ k }, news, state) => {
          const seen = new Set([...(state.getOption() ?? []), ...news.map(({ v }) => v)]);
          state.update(seen);
          if (!state.hasTimedOut) state.setTimeoutTimestamp(news[0].ts, '1 second');
          return state.hasTimedOut ? [`${k}: ${[...seen]}`] : [];
        },
        { schema: 'string', timeout: GroupStateTimeout.EventTimeTimeout },
      ),
};

test.each(Object.entries(QUERIES))(
  'format 1 goes on as if it had never stopped: %s',
  async (name, query) => {
    const stored = join(import.meta.dirname, 'fixtures/checkpoints-1', name);
    const [fresh, restored] = ['fresh', 'restored'].map((kind) => join(folder, kind, name));
    const input = new MemoryStream(spark, 'ts timestamp, k string, v int');
    const run = async (checkpoint: string) => {
      const { writer, batches } = recorded(
        query(input.toDF().withWatermark('ts', '20 seconds')),
        'append',
        checkpoint,
      );
      const running = await writer.start();
      await running.processAllAvailable();
      await running.stop();
      return [...batches.values()].flat();
    };
    input.addData(...BEFORE);
    await run(fresh);
    if (process.env.KINDLING_STORE && !existsSync(stored))
      cpSync(fresh, stored, { recursive: true });
    cpSync(stored, restored, { recursive: true });

    input.addData(...AFTER);
    const expected = await run(fresh);
    expect(expected).not.toEqual([]);
    expect(await run(restored)).toEqual(expected);
  },
);
