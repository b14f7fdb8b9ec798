import { join } from 'node:path';
import type { SparkEvent } from 'kindling';
import { expect, test } from 'vitest';
import { until } from '../support/context.ts';
import { sessionForFile } from './api/support/session.ts';

const { spark, folder } = sessionForFile();

/** The events of an action, up to the end of its query. */
async function eventsOf(action: () => Promise<unknown>) {
  const events: SparkEvent[] = [];
  const listener = { onEvent: (event) => events.push(event) };
  spark.sparkContext.addSparkListener(listener);
  await action();
  await until(() => events.some(({ type }) => type === 'sqlEnd'));
  spark.sparkContext.removeSparkListener(listener);
  return (type: SparkEvent['type']) => events.filter((event) => event.type === type);
}

test('a query reports its text, its fragments and their rows', async () => {
  const session = spark.newSession();
  session.conf.set('spark.kindling.sql.singleTaskBytes', 0);
  const text = 'SELECT id % 3 AS k, count(*) AS n FROM range(0, 100, 1, 2) GROUP BY 1';
  const of = await eventsOf(() => session.sql(text).write.json(join(folder, 'counts')));

  const [{ executionId }] = of('sqlStart');
  expect(of('sqlStart')).toMatchObject([
    { text, description: expect.stringContaining('events.test.ts') },
  ]);
  for (const job of of('jobStart')) expect(job.executionId).toBe(executionId);
  const [partial, final] = of('sqlFragment');
  expect(partial.plan).toMatchObject({ name: 'Aggregate', children: [{ name: 'Range' }] });
  expect(final.inputRddIds).toEqual([partial.rddId]);

  const rowsOf = ({ rddId }) => {
    const { stage } = of('stageSubmitted').find((it) =>
      it.stage.rdds.some(({ id }) => id === rddId),
    );
    const ends = of('taskEnd').filter(({ task }) => task.stageId === stage.stageId);
    return ends.reduce((sum, { metrics }) => sum + metrics.recordsOut, 0);
  };
  expect([rowsOf(partial), rowsOf(final)]).toEqual([6, 3]);
});

test('a query that cannot be analyzed reports why, without its secrets', async () => {
  const query = spark.sql(`SELECT nope, 'jdbc:postgresql://db/shop?password=tiger'`);
  const of = await eventsOf(() => expect(query.collect()).rejects.toThrow('nope'));
  expect(of('sqlEnd')[0].failure).toMatchObject({ name: 'AnalysisException' });
  expect(JSON.stringify([of('sqlStart'), of('sqlEnd')[0].failure.message])).not.toContain('tiger');
});
