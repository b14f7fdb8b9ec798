import { join } from 'node:path';
import { Trigger } from 'kindling';
import { expect, onTestFinished, test } from 'vitest';
import { until } from '../../support/context.ts';
import { numbered, numbers, numbersIn, type Rig, sorted } from './rig.ts';

export function testStreams({ peer, follow, stream, all, folder }: Rig) {
  const fromStart = (topic: string) => ({ subscribe: topic, startingOffsets: 'earliest' });

  test('starts at the latest offsets once, and goes on from its checkpoint', async () => {
    await peer.create('resumed', 2);
    await peer.send('resumed', numbered(0, 5));
    const first = await follow('resumed', { subscribe: 'resumed' });
    expect(await first.seen()).toEqual([]);
    await first.query.stop();

    await peer.send('resumed', numbered(5, 8));
    const second = await follow('resumed', { subscribe: 'resumed' });
    await peer.send('resumed', numbered(8, 10, 1));
    expect(await second.seen()).toEqual(numbers(5, 10));
    await second.query.stop();

    await peer.send('resumed', numbered(10, 12));
    expect(await (await follow('resumed', fromStart('resumed'))).seen()).toEqual([10, 11]);
  });

  test('reads a failed batch again with the same rows', async () => {
    await peer.create('replayed');
    await peer.send('replayed', numbered(0, 3));
    const failing = await stream(fromStart('replayed'))
      .writeStream.option('checkpointLocation', join(folder, 'replayed'))
      .foreachBatch(async (rows) => Promise.reject(new Error(`saw ${await numbersIn(rows)}`)))
      .start();
    await expect(failing.awaitTermination()).rejects.toThrow('saw 0,1,2');

    await peer.send('replayed', numbered(3, 5));
    const { seen, batches } = await follow('replayed', fromStart('replayed'));
    await seen();
    expect(batches).toEqual([numbers(0, 3), [3, 4]]);
  });

  test('shares its limit among the partitions, and ends with what was available', async () => {
    await peer.create('paced', 2);
    await peer.send('paced', [...numbered(0, 9, 0), ...numbered(100, 103, 1)]);
    const options = { ...fromStart('paced'), maxOffsetsPerTrigger: 4 };
    const paced = await follow('paced', options, Trigger.AvailableNow());
    await until(() => paced.batches.length > 0);
    await peer.send('paced', numbered(9, 10));
    await paced.query.awaitTermination();
    expect(paced.batches).toEqual([
      [0, 1, 2, 100],
      [3, 4, 5, 101],
      [6, 7, 8, 102],
    ]);

    const once = await follow('paced-once', options, Trigger.Once());
    await once.query.awaitTermination();
    expect(once.batches.map((batch) => batch.length)).toEqual([13]);
  });

  test('waits for enough offsets, but not for ever', async () => {
    await peer.create('patient');
    const options = { subscribe: 'patient', minOffsetsPerTrigger: 5 };
    const patient = await follow('patient', options);
    const hasty = await follow('hasty', { ...options, maxTriggerDelay: '200ms' });
    await peer.send('patient', numbered(0, 3));
    await until(() => hasty.batches.length > 0);
    expect(await patient.seen()).toEqual([]);
    await peer.send('patient', numbered(3, 6));
    expect(await patient.seen()).toEqual(numbers(0, 6));
  });

  test('reads partitions and topics that appear later from their start', async () => {
    const { seen } = await follow('growing', { subscribePattern: 'growing-.*' });
    await peer.create('growing-a');
    await peer.send('growing-a', numbered(0, 2));
    expect(await seen()).toEqual([0, 1]);
    await peer.grow('growing-a', 2);
    await peer.create('growing-b');
    await peer.create('not-growing-b');
    await peer.send('growing-a', numbered(2, 4, 1));
    await peer.send('growing-b', numbered(4, 6));
    await peer.send('not-growing-b', numbered(6, 8));
    expect(await seen()).toEqual(numbers(0, 6));
  });

  test('holds back a transaction until it commits, and counts only rows', async () => {
    await peer.create('held');
    const options = { subscribe: 'held', 'kafka.isolation.level': 'read_committed' };
    const { seen, query } = await follow('held', options);
    const writer = peer.transactor('held');
    await writer.send('held', numbered(0, 3));
    await writer.abort();
    await writer.send('held', numbered(3, 5));
    expect(await seen()).toEqual([]);
    await writer.commit();
    await until(async () => (await seen()).length > 0);
    expect(await seen()).toEqual([3, 4]);
    expect(query.recentProgress.reduce((sum, it) => sum + it.numInputRows, 0)).toBe(2);
  });

  test('stops at records that have expired, and may be told to go on', async () => {
    await peer.create('expired');
    const options = { subscribe: 'expired', maxOffsetsPerTrigger: 3 };
    const first = await follow('expired', options);
    await first.seen();
    await first.query.stop();
    await peer.send('expired', numbered(0, 100));
    await peer.expire('expired', 95);

    await expect((await follow('expired', options)).seen()).rejects.toThrow(
      /KAFKA_DATA_LOSS.COULD_NOT_READ_OFFSET_RANGE.* 0 to 94 of expired-0/,
    );
    const lenient = await follow('expired', { ...options, failOnDataLoss: false });
    await lenient.seen();
    expect(lenient.batches).toEqual([numbers(95, 98), [98, 99]]);
  });

  test('stops at a topic that was deleted or made again, and may be told to go on', async () => {
    await peer.create('doomed');
    await peer.send('doomed', numbered(0, 5));
    const strict = await follow('doomed', fromStart('doomed'));
    const lenient = await follow('lenient', { ...fromStart('doomed'), failOnDataLoss: false });
    const paused = await follow('paused', fromStart('doomed'));
    await Promise.all([strict.seen(), lenient.seen(), paused.seen()]);
    await paused.query.stop();

    await peer.delete('doomed');
    await expect(strict.query.awaitTermination()).rejects.toThrow('PARTITIONS_DELETED');
    await lenient.seen();
    await peer.create('doomed');
    await peer.send('doomed', numbered(5, 7));
    expect(await lenient.seen()).toEqual(numbers(0, 7));
    await expect((await follow('paused', fromStart('doomed'))).seen()).rejects.toThrow(
      'PARTITION_OFFSET_CHANGED',
    );
  });

  test('aggregates from one topic into another, across a restart', async () => {
    await peer.create('sales', 2);
    await peer.create('totals', 2);
    const run = async () => {
      const query = await stream(fromStart('sales'))
        .selectExpr('string(int(string(value)) % 2) AS key')
        .groupBy('key')
        .count()
        .selectExpr('key', 'string(count) AS value')
        .writeStream.format('kafka')
        .outputMode('update')
        .options(all({ topic: 'totals', checkpointLocation: join(folder, 'totals') }))
        .trigger(Trigger.AvailableNow())
        .start();
      onTestFinished(() => query.stop());
      await query.awaitTermination();
      return sorted((await peer.read('totals')).map(({ value }) => Number(value)));
    };
    await peer.send('sales', numbered(0, 5));
    expect(await run()).toEqual([2, 3]);
    await peer.send('sales', numbered(5, 11, 1));
    expect(await run()).toEqual([2, 3, 5, 6]);
  });
}
