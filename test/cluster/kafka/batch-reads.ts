import { expect, test } from 'vitest';
import { until } from '../../support/context.ts';
import { numbered, numbers, numbersIn, type Rig, sorted } from './rig.ts';

const bytes = (text: string) => new TextEncoder().encode(text);

export function testBatchReads({ peer, read, spark, servers }: Rig) {
  test('gives every part of a record', async () => {
    await peer.create('parts');
    const headers: [string, string | null][] = [
      ['é', '1'],
      ['é', null],
    ];
    await peer.send('parts', [
      { key: 'k', value: 'väl', timestamp: Date.UTC(2020), headers },
      { key: '', value: null, timestamp: 5 },
    ]);
    const same = { topic: 'parts', partition: 0, timestampType: 0 };
    expect(await read({ subscribe: 'parts', includeHeaders: true }).collect()).toEqual([
      {
        ...same,
        key: bytes('k'),
        value: bytes('väl'),
        offset: 0,
        timestamp: new Date(Date.UTC(2020)),
        headers: [
          { key: 'é', value: bytes('1') },
          { key: 'é', value: null },
        ],
      },
      { ...same, key: bytes(''), value: null, offset: 1, timestamp: new Date(5), headers: null },
    ]);
    expect(await read({ subscribe: 'parts' }).columns()).not.toContain('headers');
  });

  test("gives the broker's time where a topic asks for it", async () => {
    await peer.create('appended', 1, { 'message.timestamp.type': 'LogAppendTime' });
    await peer.send('appended', [{ timestamp: 1 }, { timestamp: 2 }]);
    const times = (await peer.read('appended')).map(({ timestamp }) => new Date(timestamp));
    expect(
      await read({ subscribe: 'appended' }).select('timestamp', 'timestampType').collect(),
    ).toEqual(times.map((timestamp) => ({ timestamp, timestampType: 1 })));
  });

  test.each(['none', 'gzip', 'snappy', 'lz4', 'zstd'])('decodes %s', async (codec) => {
    const topic = `from-${codec}`;
    await peer.create(topic);
    // Such a batch has several of each codec's blocks.
    const settings = { 'compression.type': codec, 'batch.size': 200_000 };
    await peer.send(topic, numbered(0, 30_000), settings);
    const options = { subscribe: topic, 'kafka.max.partition.fetch.bytes': 250_000 };
    expect(await numbersIn(read(options))).toEqual(numbers(0, 30_000));
  });

  test('keeps to its offsets and times, however it is divided', async () => {
    await peer.create('bounds', 2);
    const records = [...numbered(0, 50, 0), ...numbered(50, 60, 1)];
    await peer.send(
      'bounds',
      records.map((record, i) => ({ ...record, timestamp: Date.UTC(2020) + i })),
    );
    const of = (options) => numbersIn(read({ subscribe: 'bounds', ...options }));
    const offsets = {
      startingOffsets: '{"bounds":{"0":7,"1":-2}}',
      endingOffsets: '{"bounds":{"0":-1,"1":3}}',
    };
    expect(await of(offsets)).toEqual(numbers(7, 53));
    expect(await of({ ...offsets, minPartitions: 5 })).toEqual(numbers(7, 53));
    const divided = read({ subscribe: 'bounds', maxRecordsPerPartition: 10 });
    expect(await divided.selectExpr('spark_partition_id()').distinct().count()).toBe(6);
    expect(await numbersIn(divided.limit(3))).toEqual([0, 1, 2]);

    const late = { startingTimestamp: Date.UTC(2020) + 55 };
    await expect(of(late)).rejects.toThrow('bounds-0 has no record as late');
    expect(await of({ ...late, startingOffsetsByTimestampStrategy: 'latest' })).toEqual(
      numbers(55, 60),
    );
    expect(await of({ endingTimestamp: Date.UTC(2020) + 52 })).toEqual(numbers(0, 52));
    const times = JSON.stringify({ bounds: { 0: Date.UTC(2020) + 48, 1: 0 } });
    expect(await of({ startingOffsetsByTimestamp: times })).toEqual(numbers(48, 60));
    expect(await numbersIn(read({ assign: '{"bounds":[1]}' }))).toEqual(numbers(50, 60));

    await expect(of({ startingOffsets: '{"bounds":{"0":1}}' })).rejects.toThrow(
      'KAFKA_START_OFFSET_DOES_NOT_MATCH_ASSIGNED',
    );
    await expect(of({ startingOffsets: '{"bounds":{"0":51,"1":0}}' })).rejects.toThrow(
      'RESOLVED_START_OFFSET_GREATER_THAN_END_OFFSET',
    );
  });

  test('reads many partitions in order, none at all, and from SQL', async () => {
    await peer.create('wide', 20);
    expect(await read({ subscribe: 'wide', minPartitions: 3 }).count()).toBe(0);
    expect(await read({ subscribePattern: 'wid' }).count()).toBe(0);
    await peer.send(
      'wide',
      numbers(0, 20).flatMap((i) => numbered(3 * i, 3 * i + 3, i)),
    );
    spark.sql(`CREATE TEMP VIEW wide USING kafka
      OPTIONS (kafka.bootstrap.servers '${servers}', subscribePattern 'wid.')`);
    expect(await numbersIn(spark.table('wide'))).toEqual(numbers(0, 60));
  });

  test('names a topic that does not exist', async () => {
    await expect(read({ subscribe: 'misspelt' }).count()).rejects.toThrow(
      'Kafka has no partition misspelt-0',
    );
  });

  test('skips markers, and what was aborted or is still open', async () => {
    await peer.create('deals');
    const [a, b] = [peer.transactor('a'), peer.transactor('b')];
    await a.send('deals', numbered(0, 3));
    await b.send('deals', numbered(3, 6));
    await a.send('deals', numbered(6, 9));
    await a.abort();
    await peer.send('deals', numbered(9, 10));
    await a.send('deals', numbered(10, 12));
    await b.commit();
    await a.commit();
    await b.send('deals', numbered(12, 14));
    await b.abort();
    await a.send('deals', numbered(14, 16));
    await peer.send('deals', numbered(16, 17));

    const committed = { subscribe: 'deals', 'kafka.isolation.level': 'read_committed' };
    const visible = [3, 4, 5, 9, 10, 11];
    expect(await numbersIn(read({ subscribe: 'deals' }))).toEqual(numbers(0, 17));
    // Fetches and tasks then start in the middle of transactions.
    for (const more of [{}, { 'kafka.max.partition.fetch.bytes': 1 }, { minPartitions: 20 }]) {
      expect(await numbersIn(read({ ...committed, ...more }))).toEqual(visible);
    }
    await a.commit();
    await expect.poll(() => numbersIn(read(committed))).toEqual([...visible, 14, 15, 16]);
  });

  test('passes over the gaps of a compacted topic', async () => {
    const settings = {
      'cleanup.policy': 'compact',
      'segment.ms': 1,
      'min.cleanable.dirty.ratio': 0,
    };
    await peer.create('compact', 1, settings);
    const keyed = (from: number, to: number) =>
      numbers(from, to).map((n) => ({ key: `${n === 5 ? 'once' : n % 3}`, value: `${n}` }));
    for (const from of [0, 10, 20]) await peer.send('compact', keyed(from, from + 10));
    await peer.send('compact', [{ key: 'last', value: '30' }]);
    await until(async () => (await peer.read('compact')).length === 5);

    for (const more of [{}, { minPartitions: 8 }]) {
      expect(await numbersIn(read({ subscribe: 'compact', ...more }))).toEqual([5, 27, 28, 29, 30]);
    }
  });

  test('fails for offsets that are gone or have not come, unless told to go on', async () => {
    await peer.create('aged');
    await peer.send('aged', numbered(0, 10));
    await peer.expire('aged', 4);
    expect(await numbersIn(read({ subscribe: 'aged' }))).toEqual(numbers(4, 10));
    const early = { subscribe: 'aged', startingOffsets: '{"aged":{"0":1}}' };
    const late = { subscribe: 'aged', endingOffsets: '{"aged":{"0":15}}' };
    await expect(read(early).count()).rejects.toThrow(/KAFKA_DATA_LOSS.*offsets 1 to 3 of aged-0/);
    await expect(read(late).count()).rejects.toThrow(/KAFKA_DATA_LOSS.*offsets 10 to 14 of aged-0/);
    const lenient = read({ ...early, ...late, failOnDataLoss: false, minPartitions: 7 });
    expect(sorted(await numbersIn(lenient))).toEqual(numbers(4, 10));
  });
}
