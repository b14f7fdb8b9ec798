import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { MemoryStream, Trigger } from 'kindling';
import { count, expr, max, sum, window } from 'kindling/functions';
import { describe, expect, test } from 'vitest';
import { sessionForFile } from '../sql/api/support/session.ts';
import { filesIn, until } from '../support/context.ts';
import { contentsOf, recorded, stopQueriesAfterEach } from './support/queries.ts';

const { spark, folder } = sessionForFile();
spark.sparkContext.setLogLevel('off');
spark.conf.set('spark.sql.shuffle.partitions', 1);
stopQueriesAfterEach(spark);

const newFolder = () => mkdtempSync(join(folder, 'checkpoint-'));

/** Sums by key, with a checkpoint of its own. */
function sums(session = spark) {
  const checkpoint = newFolder();
  const input = new MemoryStream(session, 'key string, n int');
  const { writer, batches, latest } = recorded(
    input.toDF().groupBy('key').agg(sum('n').alias('n')),
    'complete',
    checkpoint,
  );
  const run = async (...numbers: number[]) => {
    const query = await writer.start();
    for (const n of numbers) {
      input.addData({ key: 'a', n });
      await query.processAllAvailable();
    }
    await query.processAllAvailable();
    await query.stop();
    return query;
  };
  return { checkpoint, input, writer, batches, run, total: () => latest()[0].n };
}

describe('a restart', () => {
  test('goes on with the same id, state and partitions', async () => {
    const session = spark.newSession();
    session.conf.set('spark.sql.shuffle.partitions', 3);
    const { run, total } = sums(session);
    const first = await run(1, 2);
    session.conf.set('spark.sql.shuffle.partitions', 2);
    const second = await run(4);
    expect([second.id === first.id, second.runId === first.runId]).toEqual([true, false]);
    expect(second.recentProgress).toMatchObject([
      { batchId: 2, stateOperators: [{ numShufflePartitions: 3 }] },
    ]);
    expect(total()).toBe(7);
  });

  test('repeats a batch that the sink failed on, with the same rows, and counts them once', async () => {
    const { checkpoint, input, batches, run } = sums();
    await run(1);
    input.addData({ key: 'a', n: 2 });
    const failing = input
      .toDF()
      .groupBy('key')
      .agg(sum('n'))
      .writeStream.outputMode('complete')
      .option('checkpointLocation', checkpoint)
      .foreachBatch(() => Promise.reject(new Error('The database is down.')));
    await expect((await failing.start()).awaitTermination()).rejects.toThrow('is down');
    await run(4);
    expect([...batches].map(([id, [{ n }]]) => [id, n])).toEqual([
      [0, 1],
      [1, 3],
      [2, 7],
    ]);
  });

  test('rolls back when the latest batches are removed from both logs', async () => {
    const { checkpoint, batches, run } = sums();
    await run(1, 2, 4);
    for (const path of ['offsets/1', 'offsets/2', 'commits/1', 'commits/2'])
      rmSync(join(checkpoint, path));
    await run();
    expect(batches.get(1)).toEqual([{ key: 'a', n: 7 }]);
  });

  test('within one application ends the run before it', async () => {
    const { writer } = sums();
    const first = await writer.start();
    const second = await writer.start();
    expect([first.isActive, first.exception, second.isActive]).toEqual([false, undefined, true]);
  });
});

describe('what is refused leaves the checkpoint untouched', () => {
  const stateFile = (checkpoint: string, batch: number) => {
    const state = join(checkpoint, 'state/0/0');
    return join(
      state,
      readdirSync(state).find((name) => name.startsWith(`${batch}-`)),
    );
  };
  const edit = (path: string, change: (text: string) => string) =>
    writeFileSync(path, change(readFileSync(path, 'latin1')), 'latin1');

  test.each([
    [
      'a changed digit',
      (at) => edit(join(at, 'offsets/2'), (text) => text.replace('"ends":[2]', '"ends":[1]')),
      /offsets\/2 fails its checksum/,
    ],
    [
      'an empty commit',
      (at) => truncateSync(join(at, 'commits/2')),
      /commits\/2 was not written by Kindling/,
    ],
    [
      'missing commits',
      (at) => rmSync(join(at, 'commits'), { recursive: true }),
      /commits\/1 is missing/,
    ],
    ['missing offsets', (at) => rmSync(join(at, 'offsets/2')), /offsets\/2 is missing/],
    [
      'a misplaced entry',
      (at) => cpSync(join(at, 'commits/1'), join(at, 'commits/2')),
      /is that of batch 1/,
    ],
    ['missing metadata', (at) => rmSync(join(at, 'metadata')), /metadata is missing/],
    [
      "Spark's metadata",
      (at) => writeFileSync(join(at, 'metadata'), '{"id":"1"}'),
      /was not written by Kindling/,
    ],
    [
      'a newer format',
      (at) => edit(join(at, 'metadata'), (text) => text.replace(' 1 ', ' 2 ')),
      /has format 2.*Upgrade/,
    ],
    ['a missing delta', (at) => rmSync(stateFile(at, 1)), /state\/0\/0\/1-\S+ is missing/],
    ['a cut delta', (at) => truncateSync(stateFile(at, 0), 100), /state\/0\/0\/0-\S+ is cut short/],
    [
      'a flipped bit',
      (at) => edit(stateFile(at, 2), (text) => text.replace('"a"', '"c"')),
      /fails its checksum/,
    ],
    ['a misplaced delta', (at) => cpSync(stateFile(at, 1), stateFile(at, 2)), /is a copy of 1-/],
  ])('%s', async (_, damage, message) => {
    const { checkpoint, writer, run } = sums();
    await run(1, 2, 4);
    damage(checkpoint);
    const before = contentsOf(checkpoint);
    await expect(writer.start()).rejects.toThrow(message);
    expect(contentsOf(checkpoint)).toEqual(before);
  });

  test.each([
    [
      'another key',
      (rows) => rows.groupBy('n').agg(sum('n')),
      /KEY_SCHEMA.*\[key: string\].*\[n: int\]/,
    ],
    ['another function', (rows) => rows.groupBy('key').agg(max('n')), /VALUE_SCHEMA.*sum.*max/],
    ['one more function', (rows) => rows.groupBy('key').agg(sum('n'), count('n')), /VALUE_SCHEMA/],
    [
      'one more operator',
      (rows) => rows.dropDuplicates().groupBy('key').agg(sum('n')),
      /operators.*dedupe/,
    ],
    [
      'one more source',
      (rows) =>
        rows
          .union(new MemoryStream(spark, 'key string, n int').toDF())
          .groupBy('key')
          .agg(sum('n')),
      /the sources/,
    ],
  ])('%s', async (_, change, message) => {
    const { checkpoint, input, run } = sums();
    await run(1);
    const before = contentsOf(checkpoint);
    await expect(
      recorded(change(input.toDF()), 'complete', checkpoint).writer.start(),
    ).rejects.toThrow(message);
    expect(contentsOf(checkpoint)).toEqual(before);
  });

  const timed = (rows) => rows.withWatermark('ts', '1 minute');
  const joined = (rows, seconds = 5) =>
    timed(rows)
      .alias('l')
      .join(
        timed(rows).alias('r'),
        expr(`l.a = r.b AND r.ts < l.ts + INTERVAL ${seconds} SECONDS`),
      );

  test.each([
    [
      'another of its sums',
      (rows, now) =>
        rows
          .groupBy()
          .sum('a', 'b')
          .select(now ? '`sum(b)`' : '`sum(a)`'),
    ],
    ['keys in another order', (rows, now) => rows.dropDuplicates(now ? ['b', 'a'] : ['a', 'b'])],
    ['another window', (rows, now) => rows.groupBy(window('ts', now ? '1 hour' : '1 day')).count()],
    ['a watermark', (rows, now) => (now ? timed(rows) : rows).groupBy('ts').count()],
    ['another bound of a join', (rows, now) => joined(rows, now ? 9 : 5).select('l.a')],
    ['another column of a join', (rows, now) => joined(rows).select(now ? 'l.b' : 'r.a')],
    [
      'sources in another order',
      (_, now) => {
        const [a, b] = [1, 2].map((rate) =>
          spark.readStream.format('rate').option('rowsPerSecond', rate).load(),
        );
        return now ? b.union(a) : a.union(b);
      },
    ],
  ])('%s, though the types are the same', async (_, query) => {
    const checkpoint = newFolder();
    const rows = new MemoryStream(spark, 'ts timestamp, a int, b int').toDF();
    const start = (now: boolean) => recorded(query(rows, now), 'update', checkpoint).writer.start();
    await (await start(false)).stop();
    await expect(start(true)).rejects.toThrow('Undo the change');
    await start(false);
  });

  test('but a filter, a name or a projection may change', async () => {
    const { checkpoint, input, run } = sums();
    await run(1);
    input.addData({ key: 'a', n: 2 }, { key: 'a', n: -5 });
    const changed = input
      .toDF()
      .where('n > 0')
      .groupBy(expr('key AS name'))
      .agg(expr('10 * sum(n) AS tens'));
    const { writer, latest } = recorded(changed, 'complete', checkpoint);
    await (await writer.start()).processAllAvailable();
    expect(latest()).toEqual([{ name: 'a', tens: 30 }]);
  });
});

test('with a watermark, neither the checkpoint nor the executor keeps more and more', async () => {
  const session = spark.newSession();
  session.conf.set('spark.sql.shuffle.partitions', 1);
  session.conf.set('spark.sql.streaming.minBatchesToRetain', 2);
  session.conf.set('spark.sql.streaming.stateStore.minDeltasForSnapshot', 3);
  const checkpoint = newFolder();
  const stream = session.readStream
    .format('rate-micro-batch')
    .options({ rowsPerBatch: 5, startTimestamp: 1000 })
    .load();
  const counts = stream
    .withWatermark('timestamp', '2 seconds')
    .groupBy(window('timestamp', '1 second'), 'value')
    .count();
  const sizes = [];
  const writer = counts.writeStream
    .option('checkpointLocation', checkpoint)
    .foreachBatch(async (_, id) => {
      if (id % 20 === 1)
        sizes.push([filesIn(checkpoint).length, filesIn(join(folder, 'local')).length]);
      if (id === 61) await query.stop();
    });
  const query = await writer.start();
  await query.awaitTermination();
  expect(query.lastProgress.stateOperators[0].numRowsTotal).toBe(4 * 5);
  expect(sizes.slice(2).map(([stored]) => stored)).toEqual([sizes[1][0], sizes[1][0]]);
  expect(Math.max(...sizes.map(([, local]) => local))).toBeLessThan(10);
  await until(() => !filesIn(join(folder, 'local')).some((path) => path.includes('state-')));

  const { writer: again, latest } = recorded(counts, 'append', checkpoint);
  await (await again.trigger(Trigger.Once()).start()).awaitTermination();
  expect(latest().map(({ value }) => value)).toEqual([290, 291, 292, 293, 294]);
});

test('a small batch writes only its own keys, however many there are', async () => {
  const checkpoint = newFolder();
  const input = new MemoryStream<number>(spark, 'int');
  const keys = input
    .toDF()
    .selectExpr('explode(sequence(1, value)) AS key')
    .selectExpr('repeat(key, 40) AS key');
  const query = await keys
    .groupBy('key')
    .count()
    .writeStream.outputMode('update')
    .format('noop')
    .option('checkpointLocation', checkpoint)
    .start();
  for (const size of [50_000, ...Array(12).fill(3)]) {
    input.addData(size);
    await query.processAllAvailable();
  }
  await query.stop();
  const [large, small] = [true, false].map((isFirst) =>
    Object.entries(contentsOf(join(checkpoint, 'state/0/0'))).filter(
      ([name]) => name.startsWith('0-') === isFirst,
    ),
  );
  expect(large.length).toBeGreaterThan(1);
  expect(small.map(([, content]) => content.length < 1000)).toEqual(Array(12).fill(true));

  const { writer, latest } = recorded(keys.groupBy('key').count(), 'update', checkpoint);
  input.addData(4);
  const next = await writer.start();
  await next.processAllAvailable();
  expect(latest().map((row) => row.count)).toEqual([2, 14, 14, 14]);
  expect(next.lastProgress.stateOperators[0].numRowsTotal).toBe(50_000);
});
