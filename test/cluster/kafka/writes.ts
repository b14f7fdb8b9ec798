import { expect, test } from 'vitest';
import { numbers, numbersIn, type Rig } from './rig.ts';

export function testWrites({ peer, read, write, spark }: Rig) {
  test('sends every part of a row, and creates a topic if the broker does that', async () => {
    await peer.create('given', 3);
    const rows = spark.sql(`SELECT * FROM VALUES
        ('given', 2, 'k', binary('väl'), array(('é', binary('1')), ('é', null))),
        ('given', 1, '', null, null),
        ('fresh', null, null, binary(''), array())
      AS t(topic, partition, key, value, h)`);
    const headers = 'CAST(h AS array<struct<key: string, value: binary>>) AS headers';
    const before = Date.now();
    await write(rows.selectExpr('*', headers), {});

    const given = await peer.read('given');
    expect(given).toMatchObject([
      { partition: 1, key: '', value: null, headers: [] },
      {
        partition: 2,
        key: 'k',
        value: 'väl',
        headers: [
          ['é', '1'],
          ['é', null],
        ],
      },
    ]);
    expect(given[0].timestamp).toBeGreaterThanOrEqual(before);
    expect(await peer.read('fresh')).toMatchObject([{ key: null, value: '' }]);
  });

  test("puts each key where Java's producer does", async () => {
    await peer.create('by-java', 7);
    await peer.create('by-us', 7);
    const keys = numbers(0, 300).map((n) => `${'é'.repeat(n % 5)}${'x'.repeat(n)}`);
    const records = keys.map((key) => ({ key, value: '' }));
    await peer.send('by-java', records);
    await write(spark.createDataFrame(records, 'key string, value string'), { topic: 'by-us' });
    const places = async (topic: string) =>
      new Map((await peer.read(topic)).map(({ key, partition }) => [key, partition]));
    const expected = await places('by-java');
    expect(expected.size).toBe(300);
    expect(await places('by-us')).toEqual(expected);
  });

  test.each(['none', 'gzip', 'snappy', 'lz4', 'zstd'])('keeps order under %s', async (codec) => {
    const topic = `to-${codec}`;
    await peer.create(topic);
    const rows = spark.range(0, 20_000, 1, 1).selectExpr('string(id) AS value');
    await write(rows, { topic, 'kafka.compression.type': codec, 'kafka.batch.size': 100_000 });
    expect((await peer.read(topic)).map(({ value }) => Number(value))).toEqual(numbers(0, 20_000));
    expect(await numbersIn(read({ subscribe: topic }))).toEqual(numbers(0, 20_000));
  });

  test('spreads many rows without keys over all partitions', async () => {
    await peer.create('spread', 4);
    const rows = spark.range(0, 30_000, 1, 1).selectExpr(`lpad(id, 500, '0') AS value`);
    await write(rows, { topic: 'spread', 'kafka.acks': 1 });
    const written = read({ subscribe: 'spread' });
    const counts = await written.groupBy('partition').count().collect();
    expect(counts.map(({ count }) => Math.round(Number(count) / 500))).toEqual([15, 15, 15, 15]);
    expect(await written.select('value').distinct().count()).toBe(30_000);
  });

  test('says what is wrong with a row', async () => {
    await peer.create('strict', 1, { 'max.message.bytes': 1000, 'cleanup.policy': 'compact' });
    const failure = (columns: string, options = {}) =>
      expect(write(spark.sql(`SELECT ${columns}`), options)).rejects;
    const strict = { topic: 'strict' };
    await failure(`'' value, string(null) topic`).toThrow('KAFKA_NULL_TOPIC_IN_DATA');
    await failure(`'' value, 'a b' topic`).toThrow('topic is "a b"');
    await failure(`'' value, 1 partition`, strict).toThrow('go from 0 to 0');
    await failure(`'' value`, strict).toThrow(/INVALID_RECORD for strict-0: .*without key/);
    await failure(`'k' key, repeat('x', 2000) value`, strict).toThrow('MESSAGE_TOO_LARGE');
    await failure(`repeat('x', 2000000) value`, strict).toThrow('kafka.max.request.size');
    expect(await peer.read('strict')).toEqual([]);
  });
}
