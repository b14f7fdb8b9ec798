import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { setLogLevel } from '../../common/log.ts';
import { socketStream } from '../../driver/streaming/sources/socket.ts';
import type { Offset, SourceContext } from '../../driver/streaming/sources/source.ts';
import { rowsOf, sessionForFile } from '../sql/writes/session.ts';
import { until } from '../support/context.ts';

setLogLevel('error');

const { spark, newPath } = sessionForFile('local[1]');

async function listen() {
  const server = createServer((socket) => socket.on('error', () => {}));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const options = { host: '127.0.0.1', port: String((server.address() as AddressInfo).port) };
  const accept = async () => (await once(server, 'connection'))[0] as Socket;
  return { server, options, accept };
}

/** The source by itself, and the server's end of its connection. */
async function openSource(latest?: Offset) {
  const { options, accept } = await listen();
  const stream = socketStream({ format: 'socket', path: undefined, schema: undefined, options });
  const [sender, source] = await Promise.all([accept(), stream.open({ latest } as SourceContext)]);
  onTestFinished(() => source.close!());
  return { sender, source };
}

test('gives lines with their times, and goes on from a checkpoint', async () => {
  const { options, accept } = await listen();
  const checkpoint = newPath();
  const seen: string[] = [];
  for (const [run, text] of ['one\ntwo\n', 'three\nfour'].entries()) {
    const writer = spark.readStream
      .format('socket')
      .options({ ...options, includeTimestamp: true })
      .load()
      .selectExpr('value', "timestamp > timestamp '2020-01-01'")
      .writeStream.option('checkpointLocation', checkpoint)
      .foreachBatch(async (batch) => void seen.push(...(await rowsOf(batch))));
    const [sender, query] = await Promise.all([accept(), writer.start()]);
    sender.end(text);
    await until(() => seen.length === 2 * (run + 1));
    await query.processAllAvailable();
    await query.stop();
  }
  expect(seen).toEqual(['one,true', 'two,true', 'three,true', 'four,true']);
});

test('joins what arrives in pieces', async () => {
  const { sender, source } = await openSource();
  const bytes = Buffer.from('a\r\nb\né\rc\n');
  for (const [start, end, lines] of [
    [0, 2, 1],
    [2, 6, 2],
    [6, 10, 4],
  ] as const) {
    sender.write(bytes.subarray(start, end));
    await until(async () => (await source.next(undefined)) === lines);
  }
  expect((await source.read(undefined, 4)).origin).toMatchObject({
    rows: [['a'], ['b'], ['é'], ['c']],
  });
});

test("has no rows for an earlier run's unfinished batch, and counts on from it", async () => {
  const { sender, source } = await openSource(5);
  sender.write('new\n');
  expect(await until(() => source.next(5))).toBe(6);
  expect((await source.read(3, 5)).rows).toBe(0);
  await source.commit!(5);
  expect((await source.read(5, 6)).origin).toMatchObject({ rows: [['new']] });
});

test('holds a bounded number of lines, and loses none of the rest', async () => {
  const { sender, source } = await openSource();
  sender.end(`${'x'.repeat(999)}\n`.repeat(40_000));
  for (let done = 0; done < 40_000;) {
    const end = await until(async () => {
      const offset = Number(await source.next(done));
      return (offset - done > 15_000 || offset === 40_000) && offset;
    });
    expect(end - done).toBeLessThan(17_000);
    await source.commit!((done = end));
  }
});

test('refuses a line that never ends', async () => {
  const { sender, source } = await openSource();
  sender.write('x'.repeat(17 << 20));
  await expect(until(() => source.next(undefined))).rejects.toThrow('a line has more than');
});

test('says what is wrong at the start', async () => {
  const { server, options } = await listen();
  await once(server.close(), 'close');
  const reader = () => spark.readStream.format('socket');
  const start = reader().options(options).load().writeStream.format('console').start();
  await expect(start).rejects.toThrow(`127.0.0.1:${options.port}: the connection was refused`);
  await expect(reader().load().schema()).rejects.toThrow('Set a host');
  const typed = reader().options(options).schema('id INT').load();
  await expect(typed.schema()).rejects.toThrow('has a fixed schema');
});
