import { expect, test } from 'vitest';
import { numbered, numbers, numbersIn, type Rig, sorted } from './rig.ts';

export function testOutages({ peer, read, write, follow, first, second, spark, servers }: Rig) {
  const rows = (from: number, until: number) =>
    spark.range(from, until).selectExpr('string(id) AS key', 'string(id) AS value');

  test('of the only broker is waited out, or given up on, as the options say', async () => {
    await peer.create('outage');
    const patient = { subscribe: 'outage', 'kafka.default.api.timeout.ms': 280_000 };
    const lasting = await follow('lasting', patient);
    const stopped = await follow('stopped', patient);
    const hasty = { subscribe: 'outage', 'kafka.default.api.timeout.ms': 300 };
    const failing = await follow('failing', hasty);
    await peer.send('outage', numbered(0, 3));
    expect(await lasting.seen()).toEqual([0, 1, 2]);
    await Promise.all([stopped.seen(), failing.seen()]);
    const planned = read(patient);
    await planned.schema();

    await first.stop();
    const givenUp = `Gave up on Kafka after 300 ms, the option kafka.default.api.timeout.ms. No answer from ${servers}`;
    await expect(failing.query.awaitTermination()).rejects.toThrow(givenUp);
    await expect(read(hasty).count()).rejects.toThrow(givenUp);
    await expect(
      write(rows(0, 1), { topic: 'outage', 'kafka.delivery.timeout.ms': 100 }),
    ).rejects.toThrow('the option kafka.delivery.timeout.ms');
    await stopped.query.stop();
    expect(stopped.query.exception).toBeFalsy();

    const waiting = Promise.all([numbersIn(planned), write(rows(3, 6), { topic: 'outage' })]);
    await first.start();
    expect((await waiting)[0]).toEqual([0, 1, 2]);
    expect(await lasting.seen()).toEqual(numbers(0, 6));
  });

  test('of one broker moves reads and writes to the new leaders', async () => {
    await second.format();
    await second.start();
    await expect.poll(() => peer.create('replicated', 4, {}, 2), { timeout: 60_000 }).toBeNull();
    const both = { 'kafka.bootstrap.servers': `127.0.0.1:${second.ports.PLAINTEXT},${servers}` };
    const { seen } = await follow('replicated', { ...both, subscribe: 'replicated' });
    await write(rows(0, 100), { ...both, topic: 'replicated' });
    expect(await seen()).toEqual(numbers(0, 100));

    await second.stop();
    await write(rows(100, 200), { ...both, topic: 'replicated' });
    const written = (await peer.read('replicated')).map(({ value }) => Number(value));
    expect(new Set(written).size).toBe(200);
    expect(await seen()).toEqual(sorted(written));
  });
}
