import { join } from 'node:path';
import { Decimal, GroupStateTimeout, MemoryStream, TaskContext, Trigger } from 'kindling';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { sessionForFile } from '../sql/api/support/session.ts';
import { until } from '../support/context.ts';
import { recorded, sorted, stopQueriesAfterEach } from './support/queries.ts';

const { spark, folder } = sessionForFile('local[2,2]');
spark.sparkContext.setLogLevel('off');
stopQueriesAfterEach(spark);

async function batchesOf(input, stream, mode, ...rounds) {
  const { writer, batches } = recorded(stream, mode);
  const query = await writer.start();
  for (const records of rounds) {
    input.addData(...records);
    await query.processAllAvailable();
  }
  return [...batches.values()];
}

test('of a chain of typed operations, only the last needs a schema', async () => {
  const input = new MemoryStream<string>(spark, 'string');
  const words = input
    .toDS()
    .filter((line) => !line.startsWith('#'))
    .flatMap((line) => line.split(' '))
    .mapAsync(async (word) => word.toUpperCase())
    .map((word) => ({ word }), 'word string')
    .filter(({ word }) => word !== 'THE');
  expect(
    await batchesOf(input, words.groupBy('word').count(), 'update', ['a the b', '# c'], ['b']),
  ).toEqual([
    [
      { word: 'A', count: 1 },
      { word: 'B', count: 1 },
    ],
    [{ word: 'B', count: 2 }],
  ]);
  await expect(input.toDS().map(Number).writeStream.format('noop').start()).rejects.toThrow(
    /map\(\) on a stream needs the schema/,
  );
});

test('mapGroups sees one batch at a time, and reduceGroups is refused', async () => {
  const input = new MemoryStream<number>(spark, 'int');
  const groups = input
    .toDF()
    .as(z.object({ value: z.number() }))
    .groupByKey(({ value }) => value % 2);
  const sizes = groups.mapGroups((key, all) => `${key}: ${all.length}`, 'string');
  expect(await batchesOf(input, sizes, 'append', [1, 2, 3], [5])).toEqual([
    ['0: 1', '1: 2'],
    ['1: 1'],
  ]);
  expect(() => groups.reduceGroups((a) => a)).toThrow(/use groupBy\(\)/);
});

test('keys of state compare by value', async () => {
  const keys = [
    [
      { a: 1, b: [2] },
      { b: [2], a: 1 },
    ],
    [new Date(5), new Date(5)],
    [new Decimal('1.50'), new Decimal('1.5')],
    [new Decimal('10'), new Decimal('10.0')],
    [1, 1n],
    ['1', '1'],
    [[1], [1]],
    [['a,b'], ['a,b']],
    [
      ['a', 'b'],
      ['a', 'b'],
    ],
    [null, null],
    ['\ud800', '\ud800'],
    ['\ud801', '\ud801'],
  ];
  const input = new MemoryStream<{ key: number; form: number }>(spark, 'key int, form int');
  const visits = input
    .toDS()
    .groupByKey(({ key, form }) => keys[key][form])
    .mapGroupsWithState(
      (_, rows, state) => {
        state.update([...(state.getOption() ?? []), ...rows.map(({ key }) => key)]);
        return state.get().join();
      },
      { schema: 'string' },
    );
  const rounds = [0, 1].map((form) => keys.map((_, key) => ({ key, form })));
  expect((await batchesOf(input, visits, 'update', ...rounds))[1]).toEqual(
    sorted(keys.map((_, key) => `${key},${key}`)),
  );
});

test('a state keeps its class, its sets and its dates across a restart', async () => {
  class Visits {
    pages = new Set<string>();
    since = new Date(7);
    describe() {
      return `${[...this.pages]} since ${this.since.getTime()}`;
    }
  }
  const input = new MemoryStream<string>(spark, 'string');
  const stream = input
    .toDS()
    .groupByKey(() => 0)
    .mapGroupsWithState(
      (_, pages, state) => {
        const visits = state.getOption() ?? new Visits();
        for (const page of pages) visits.pages.add(page);
        state.update(visits);
        return visits.describe();
      },
      { schema: 'string' },
    );
  const { writer, latest } = recorded(stream, 'update', join(folder, 'classes'));
  for (const page of ['a', 'b']) {
    input.addData(page);
    const query = await writer.start();
    await query.processAllAvailable();
    await query.stop();
  }
  expect(latest()).toEqual(['a,b since 7']);
});

test('a processing-time timeout comes without rows, after a restart too, and then no more batches run', async () => {
  const input = new MemoryStream<string>(spark, 'string');
  const ended = input
    .toDS()
    .groupByKey((user) => user)
    .flatMapGroupsWithState(
      (user, _, state) => {
        if (state.hasTimedOut)
          return [{ user, waited: state.getCurrentProcessingTimeMs() - state.get() }];
        state.update(state.getCurrentProcessingTimeMs());
        state.setTimeoutDuration(user === 'hasty' ? 200 : '1 week');
        return [];
      },
      { schema: 'user string, waited bigint', timeout: GroupStateTimeout.ProcessingTimeTimeout },
    );
  const { writer, batches } = recorded(ended, 'append', join(folder, 'timeouts'));
  input.addData('hasty', 'patient');
  await (await writer.trigger(Trigger.Once()).start()).awaitTermination();
  const query = await writer.trigger(Trigger.ProcessingTime(0)).start();
  await until(() => batches.size > 1);
  await query.processAllAvailable();
  expect([...batches.values()]).toEqual([[], [{ user: 'hasty', waited: expect.any(Number) }]]);
  expect(batches.get(1)[0].waited).toBeGreaterThan(200);
});

test('on a table, a stateful function meets each key once, without state', async () => {
  const seen = spark
    .createDataset(['a', 'b', 'a'])
    .groupByKey((word) => word)
    .mapGroupsWithState((word, all, state) => {
      const existed = state.exists;
      state.update(all.length);
      return `${word} ${existed} ${state.get()}`;
    });
  expect(sorted(await seen.collect())).toEqual(['a false 2', 'b false 1']);
});

test('what a failed attempt did to the state is undone', async () => {
  const input = new MemoryStream<number>(spark, 'int');
  const counts = input
    .toDS()
    .groupByKey((n) => n)
    .mapGroupsWithState(
      (n, _, state) => {
        if (n === 9 && TaskContext.get().attemptNumber() === 0) throw new Error('Once only.');
        state.update((state.getOption() ?? 0) + 1);
        return state.get();
      },
      { schema: 'int' },
    );
  expect(await batchesOf(input, counts, 'update', [1, 3, 9], [1, 3, 9])).toEqual([
    [1, 1, 1],
    [2, 2, 2],
  ]);
});

test('flatMapGroupsWithState refuses a result that is not iterable', async () => {
  const input = new MemoryStream<number>(spark, 'int');
  const single = input
    .toDS()
    .groupByKey((n) => n)
    .flatMapGroupsWithState((n) => ({ n }), { schema: 'n int' });
  await expect(batchesOf(input, single, 'append', [1])).rejects.toThrow('must return an array');
});
