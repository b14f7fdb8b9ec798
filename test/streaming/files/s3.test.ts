import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { SparkSession } from 'kindling';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { entryPoint } from '../../../common/installation.ts';
import { scratchFolders } from '../../executor/formats/harness.ts';
import { rowsOf } from '../../sql/writes/session.ts';
import { S3Proxy } from '../../support/s3-proxy.ts';
import { s3Error, S3Server } from '../../support/s3-server.ts';
import { batchesOf, streamTo } from './folders.ts';

process.env.AWS_EC2_METADATA_DISABLED = 'true';
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

const { folder } = scratchFolders();
const server = await new S3Server().start();
const proxy = await new S3Proxy(server.endpoint).start();
const settings = {
  'spark.log.level': 'off',
  'spark.hadoop.fs.s3a.endpoint': proxy.endpoint,
  'spark.hadoop.fs.s3a.access.key': server.accessKeyId,
  'spark.hadoop.fs.s3a.secret.key': server.secretAccessKey,
  'spark.hadoop.fs.s3a.retry.interval': '1ms',
};
const spark = SparkSession.builder().master('local[2]').config(settings).getOrCreate();

beforeEach(() => {
  server.objects.clear();
  proxy.reset();
});
afterAll(async () => {
  await spark.stop();
  proxy.close();
  server.close();
});

const bucket = `s3://${server.bucket}`;
const out = `${bucket}/out`;
const DENIED = s3Error(403, 'AccessDenied');

function lines(names: string[], options = {}) {
  for (const name of names) server.objects.set(`in/${name}`, Buffer.from(name));
  return spark.readStream.options({ maxFilesPerTrigger: 1, ...options }).text(`${bucket}/in`);
}
const write = (...names: string[]) => streamTo(lines(names), out, { format: 'text' });
const written = () => rowsOf(spark.read.text(out).orderBy('value'));
const keysIn = (prefix: string) =>
  [...server.objects.keys()].filter((key) => key.startsWith(prefix));

async function expectExactly(rows: string[]): Promise<void> {
  expect(await written()).toEqual(rows);
  expect(keysIn('out/part-')).toHaveLength(rows.length);
  expect(keysIn('out/').filter((key) => key.includes('/.'))).toEqual([]);
  expect(server.uploads.size).toBe(0);
}

test('streams from and to S3, under the names that Spark uses there', async () => {
  await write();
  await write('a', 'b');
  await expectExactly(['a', 'b']);
  expect(String(server.objects.get('out/_spark_metadata/0'))).toContain('"s3a://test-bucket/out/');
});

test('does not list the input while it knows of a backlog', async () => {
  const writer = lines(['a', 'b', 'c']).writeStream.foreachBatch((_, batchId) => {
    if (batchId === 0) proxy.reset();
    if (batchId === 2) requests.push(...proxy.requests);
  });
  const requests: string[] = [];
  const query = await writer.start();
  await query.processAllAvailable();
  await query.stop();
  expect(requests.filter((request) => request.includes('/in/c'))).not.toEqual([]);
  expect(requests.filter((request) => request.includes('prefix=in'))).toEqual([]);
});

test('waits for a folder that a job is still publishing', async () => {
  const stream = lines([]);
  await stream.schema();
  for (const name of ['a', '_COMMITTING']) server.objects.set(`in/${name}`, Buffer.from(name));
  expect(await batchesOf(stream, `${bucket}/checkpoint`)).toEqual([]);
  server.objects.set('in/_SUCCESS', Buffer.alloc(0));
  expect(await batchesOf(stream, `${bucket}/checkpoint`)).toEqual(['a']);
});

test('an overwrite of the output counts once it is decided, before the manifest is gone', async () => {
  await write('a');
  proxy.faultFor = (request) => {
    const isDecided = keysIn('out/_COMMIT-').some((key) => key.endsWith('.outcome'));
    return isDecided && request.includes('?delete') ? DENIED : undefined;
  };
  await spark.sql("SELECT 'z'").write.mode('overwrite').text(out);
  expect(keysIn('out/_spark_metadata/0')).toHaveLength(1);
  expect(await written()).toEqual(['z']);
});

test('archives objects', async () => {
  const options = { cleanSource: 'archive', sourceArchiveDir: `${bucket}/done` };
  expect(await batchesOf(lines(['a b+c'], options), `${bucket}/checkpoint`)).toEqual(['a b+c']);
  expect([...keysIn('in/'), ...keysIn('done/')]).toEqual(['done/in/a b+c']);
});

describe.each([0, 1])('a driver that loses S3 in batch %i', (batch) => {
  test.each([
    ['as it uploads', `^PUT .*/out/part-0+-${batch}-`, batch],
    ['as its files appear', `^POST .*/out/part-0+-${batch}-.*uploadId`, batch],
    ['before the manifest has them', `^PUT .*/_spark_metadata/${batch}`, batch],
    ['before it has cleared up', `^GET .*/_spark_metadata/${batch}`, batch + 1],
  ])('%s leaves what the next run completes', async (_, pattern, committed) => {
    let isLost = false;
    proxy.faultFor = (request) => {
      isLost ||= new RegExp(pattern).test(request);
      return isLost ? DENIED : undefined;
    };
    await expect(write('a', 'b')).rejects.toThrow();
    proxy.reset();
    expect(await written()).toEqual(['a', 'b'].slice(0, committed));
    await write();
    await expectExactly(['a', 'b']);
  });
});

test('a driver that is fenced off as it commits adds nothing, and takes nothing away', async () => {
  const successor = `
    import { SparkSession, Trigger } from ${JSON.stringify(entryPoint('index'))};
    const spark = SparkSession.builder().master('local[1]').config(${JSON.stringify(settings)}).getOrCreate();
    const query = await spark.readStream.text('${bucket}/in').writeStream.format('text')
      .option('checkpointLocation', '${out}-checkpoint').trigger(Trigger.AvailableNow()).start('${out}');
    await query.awaitTermination();
    await spark.stop();`;
  const program = join(folder({ 'successor.mjs': successor }), 'successor.mjs');
  let takeover: Promise<unknown> | undefined;
  proxy.faultFor = async (request) => {
    if (takeover || !/^PUT .*\/_spark_metadata\/1/.test(request)) return;
    await (takeover = promisify(execFile)(process.execPath, [program]));
  };
  await expect(write('a', 'b', 'c')).rejects.toThrow('Another run has taken over');
  await expectExactly(['a', 'b', 'c']);
});
