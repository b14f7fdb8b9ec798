/** Spark and Kindling read the same topics of one broker. */
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Trigger } from 'kindling';
import { beforeAll, expect, test } from 'vitest';
import { SPARK_VERSION } from '../../common/installation.ts';
import { mavenJars } from '../cluster/kafka/jars.ts';
import { kafkaForFile, numbered, type Options } from '../cluster/kafka/rig.ts';
import { askSpark } from './ask-spark.ts';

const { peer, read, follow, all, folder } = await kafkaForFile();

const COLUMNS = [
  'spark_partition_id()',
  'hex(key)',
  'string(value)',
  'topic',
  'partition',
  'offset',
  'unix_millis(timestamp)',
  'timestampType',
];

const skewed = { subscribe: 'skewed' };

/** With `minPartitions`, each range is a task of its own in both. */
const READS: Options[] = [
  ...[1, 4, 7, 16].map((minPartitions) => ({ ...skewed, minPartitions })),
  // Spark's batch read heeds this option only between offsets that are given as numbers.
  {
    ...skewed,
    maxRecordsPerPartition: 17,
    startingOffsets: '{"skewed":{"0":0,"1":0,"2":0}}',
    endingOffsets: '{"skewed":{"0":97,"1":30,"2":3}}',
  },
  { ...skewed, minPartitions: 1, startingTimestamp: 1002, endingTimestamp: 1040 },
  { assign: '{"skewed":[0]}', startingOffsets: '{"skewed":{"0":90}}', includeHeaders: true },
  { subscribe: 'deals' },
  { subscribe: 'deals', 'kafka.isolation.level': 'read_committed' },
  { ...skewed, startingOffsets: '{"skewed":{"0":1}}' },
  { subscribe: 'aged', startingOffsets: '{"aged":{"0":1}}' },
  { subscribe: 'aged', startingOffsets: '{"aged":{"0":1}}', failOnDataLoss: false },
  { subscribe: 'aged', startingOffsets: '{"aged":{"0":11}}' },
];

const STREAMS: Options[] = [25, 60].map((maxOffsetsPerTrigger) => ({
  ...skewed,
  startingOffsets: 'earliest',
  maxOffsetsPerTrigger,
}));

let answer: { reads: unknown[]; streams: unknown[] };

/** Spark has the others, some in later versions. */
async function connectorJars(): Promise<string[]> {
  const jars = await mavenJars([`org.apache.spark:spark-sql-kafka-0-10_2.13:${SPARK_VERSION}`]);
  const names = (await readdir(jars)).filter((name) => /kafka|commons-pool2/.test(name));
  return names.map((name) => join(jars, name));
}

beforeAll(async () => {
  await peer.create('skewed', 3);
  const records = [97, 30, 3].flatMap((count, partition) =>
    numbered(0, count, partition).map((it, i) => ({ ...it, key: `é${i}`, timestamp: 1000 + i })),
  );
  await peer.send('skewed', records);
  await peer.create('deals');
  const writer = peer.transactor('writer');
  for (const end of [writer.abort, writer.commit, writer.abort]) {
    await writer.send('deals', numbered(0, 3));
    await end();
  }
  await peer.create('aged');
  await peer.send('aged', numbered(0, 10));
  await peer.expire('aged', 4);

  answer = await askSpark('kafka.py', folder, {
    jars: await connectorJars(),
    columns: COLUMNS,
    reads: READS.map(all),
    streams: STREAMS.map(all),
  });
});

/** Spark numbers its tasks in no fixed order, so each is known by its rows alone. */
function byTask(result) {
  if (typeof result === 'string') return result;
  const tasks: string[][] = [];
  for (const [task, ...row] of result.rows) (tasks[task] ??= []).push(row.join());
  return { schema: result.schema, tasks: tasks.filter(Boolean).sort() };
}

test.for(READS)('both read the same with %j', async (options) => {
  const frame = read(options);
  const ours = await frame
    .selectExpr(...COLUMNS)
    .collect()
    .then(
      async (rows) => ({
        schema: (await frame.schema()).simpleString(),
        rows: rows.map(Object.values),
      }),
      (error) => /\[([A-Z_]+)/.exec(error.message)?.[1] ?? error.message,
    );
  expect(byTask(ours)).toEqual(byTask(answer.reads[READS.indexOf(options)]));
});

test.for(STREAMS)('both make the same batches with %j', async (options) => {
  const index = STREAMS.indexOf(options);
  const { query } = await follow(`stream-${index}`, options, Trigger.AvailableNow());
  await query.awaitTermination();
  const ends = query.recentProgress.map(({ sources }) => sources[0].endOffset);
  expect(ends).toEqual(answer.streams[index]);
});
