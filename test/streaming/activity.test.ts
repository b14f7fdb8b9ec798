// The textbook examples of Structured Streaming, on readings from phones. Each must end where the same code does on a table.
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GroupStateTimeout } from 'kindling';
import { col, expr, window } from 'kindling/functions';
import { expect, test } from 'vitest';
import { Random } from '../../common/shared/random.ts';
import { sessionForFile } from '../sql/api/support/session.ts';
import { sorted, stopQueriesAfterEach } from './support/queries.ts';

const { spark, folder } = sessionForFile();
spark.conf.set('spark.sql.shuffle.partitions', 5);
stopQueriesAfterEach(spark);

const FILES = 3;
const FILE_ROWS = 1200;
const ACTIVITIES = ['bike', 'sit', 'stairsup', 'stairsdown', 'walk', null];
const START_NANOS = 1424686735175176543n;

const data = join(folder, 'activity');
const random = new Random(1);
mkdirSync(data);
for (let file = 0; file < FILES; file++) {
  const lines = Array.from({ length: FILE_ROWS }, (_, row) => {
    const index = file * FILE_ROWS + row;
    const nanos = START_NANOS + BigInt(index - (index % 3)) * 700_000_001n;
    const reading = {
      Arrival_Time: Number(nanos / 1_000_000n) + 50,
      Device: `nexus4_${index % 2}`,
      Index: index,
      Model: 'nexus4',
      User: 'abcdefghi'[3 * file + random.below(3)],
      gt: ACTIVITIES[random.below(ACTIVITIES.length)],
      x: random.below(64) / 16,
    };
    return `{"Creation_Time":${nanos},${JSON.stringify(reading).slice(1)}`;
  });
  writeFileSync(join(data, `${file}.json`), lines.join('\n'));
  utimesSync(join(data, `${file}.json`), file + 1e9, file + 1e9);
}

const table = spark.read.json(data);
const stream = spark.readStream
  .schema(await table.schema())
  .option('maxFilesPerTrigger', 1)
  .json(data);

const timed = (rows) =>
  rows.selectExpr(
    '*',
    'cast(cast(Creation_time as double) / 1000000000 as timestamp) as event_time',
  );
const TIMESTAMP = 'cast(Creation_Time / 1000000000 as timestamp) as timestamp';

async function streamed(rows, mode) {
  const query = await rows.writeStream
    .queryName('result')
    .format('memory')
    .outputMode(mode)
    .start();
  await query.processAllAvailable();
  expect(
    query.recentProgress.filter(({ numInputRows }) => numInputRows === FILE_ROWS),
  ).toHaveLength(FILES);
  return spark.sql('SELECT * FROM result').collect();
}

test.each([
  ['counts', 'complete', (rows) => rows.groupBy('gt').count()],
  [
    'a projection and filters',
    'append',
    (rows) =>
      rows
        .withColumn('stairs', expr("gt like '%stairs%'"))
        .where('stairs')
        .where('gt is not null')
        .select('gt', 'model', 'arrival_time', 'creation_time'),
  ],
  [
    'a cube',
    'complete',
    (rows) =>
      rows
        .cube('gt', 'model')
        .avg()
        .drop('avg(Arrival_time)')
        .drop('avg(Creation_time)')
        .drop('avg(Index)'),
  ],
  [
    'a cube joined with history',
    'complete',
    (rows) =>
      rows
        .drop('Arrival_Time', 'Creation_Time', 'Index')
        .cube('gt', 'model')
        .avg()
        .join(table.groupBy('gt', 'model').avg(), ['gt', 'model']),
  ],
  [
    'tumbling windows',
    'complete',
    (rows) =>
      timed(rows)
        .groupBy(window(col('event_time'), '10 minutes'))
        .count(),
  ],
  [
    'sliding windows',
    'complete',
    (rows) =>
      timed(rows)
        .groupBy(window(col('event_time'), '10 minutes', '5 minutes'))
        .count(),
  ],
  [
    'windows with a watermark',
    'complete',
    (rows) =>
      timed(rows)
        .withWatermark('event_time', '5 hours')
        .groupBy(window(col('event_time'), '10 minutes', '5 minutes'))
        .count(),
  ],
  [
    'deduplication',
    'complete',
    (rows) =>
      timed(rows)
        .withWatermark('event_time', '5 seconds')
        .dropDuplicates('User', 'event_time')
        .groupBy('User')
        .count(),
  ],
])('%s', async (_, mode, query) => {
  const expected = sorted(await query(table).collect());
  expect(expected.length).toBeGreaterThan(1);
  expect(sorted(await streamed(query(stream), mode))).toEqual(expected);
});

test("mapGroupsWithState follows each user's latest activity", async () => {
  const latest = (rows) =>
    rows
      .selectExpr('User as user', TIMESTAMP, 'gt as activity', 'Index')
      .groupByKey((row) => row.user)
      .mapGroupsWithState(
        (user, inputs, state) => {
          for (const { activity, timestamp } of inputs.toSorted((a, b) => a.Index - b.Index)) {
            const start = state.getOption()?.activity === activity ? state.get().start : timestamp;
            state.update({ user, activity, start, end: timestamp });
          }
          return state.get();
        },
        {
          schema: 'user string, activity string, start timestamp, end timestamp',
          timeout: GroupStateTimeout.NoTimeout,
        },
      );
  const rows = await streamed(latest(stream), 'update');
  expect(rows).toHaveLength(9);
  expect(sorted(rows)).toEqual(sorted(await latest(table).collect()));
});

test('flatMapGroupsWithState averages every 500 readings of a device', async () => {
  const averages = (rows) =>
    rows
      .selectExpr('Device as device', 'Index', 'x')
      .groupByKey((row) => row.device)
      .flatMapGroupsWithState(
        function* (device, inputs, state) {
          const values = state.getOption() ?? [];
          for (const { x } of inputs.toSorted((a, b) => a.Index - b.Index)) {
            if (values.push(x) < 500) continue;
            yield { device, previousAverage: values.splice(0).reduce((a, b) => a + b) / 500 };
          }
          state.update(values);
        },
        { schema: 'device string, previousAverage double', outputMode: 'append' },
      );
  const rows = await streamed(averages(stream), 'append');
  expect(rows).toHaveLength(6);
  expect(sorted(rows)).toEqual(sorted(await averages(table).collect()));
});

test('an event-time timeout ends the sessions of users who have left', async () => {
  const sessions = stream
    .where('x is not null')
    .selectExpr('user as uid', TIMESTAMP, 'x')
    .withWatermark('timestamp', '5 seconds')
    .groupByKey((row) => row.uid)
    .flatMapGroupsWithState(
      (uid, inputs, state) => {
        const values = [...(state.getOption() ?? []), ...inputs.map(({ x }) => x)];
        if (state.hasTimedOut) {
          state.remove();
          return [{ uid, xAvg: values.reduce((a, b) => a + b) / values.length }];
        }
        state.update(values);
        state.setTimeoutTimestamp(
          Math.max(...inputs.map(({ timestamp }) => timestamp.getTime())),
          '1 minute',
        );
        return [];
      },
      { schema: 'uid string, xAvg double', timeout: GroupStateTimeout.EventTimeTimeout },
    );
  const left = table
    .where("User < 'g'")
    .groupBy(col('User').alias('uid'))
    .agg(expr('avg(x) AS xAvg'));
  expect(sorted(await streamed(sessions, 'append'))).toEqual(sorted(await left.collect()));
});
