import { createServer } from 'node:http';
import { S3 } from '@aws-sdk/client-s3';
import {
  afterAll,
  beforeAll,
  beforeEach,
  describe,
  expect,
  onTestFinished,
  test,
  vi,
} from 'vitest';
import { PermanentError } from '../../common/errors.ts';
import { mapConcurrently } from '../../common/storage/concurrently.ts';
import { discardOutput } from '../../common/storage/storage.ts';
import { readSplits } from '../../executor/formats/read.ts';
import { captureWarnings, Files, recordsOf } from '../executor/formats/harness.ts';
import { S3Proxy } from './s3-proxy.ts';
import { listenOnLoopback, s3Error } from './s3-server.ts';

export interface S3Site {
  endpoint: string;
  bucket: string;
  accessKeyId: string;
  secretAccessKey: string;
}

const S3A = 'spark.hadoop.fs.s3a';
const lines = Array.from({ length: 30_000 }, (_, index) => `line ${index} é`);
const completes = (name: string) => new RegExp(`^POST .*/${name}\\?.*uploadId`);

/** What must hold on any S3 server. The stand-in and the test cluster's real one both run it. */
export function describeS3(getSite: () => Promise<S3Site>): void {
  let site: S3Site;
  let proxy: S3Proxy;
  let s3: S3;
  let files: Files;
  let folder = '';
  let cases = 0;

  const url = (key: string) => `s3://${site.bucket}/${folder}${key}`;
  const put = (key: string, text: string) =>
    s3.putObject({
      Bucket: site.bucket,
      Key: folder + key,
      Body: text,
      ContentLength: Buffer.byteLength(text),
    });

  /** Every object and unfinished upload of the current test. */
  async function traces() {
    const request = { Bucket: site.bucket, Prefix: folder };
    const { Contents = [] } = await s3.listObjectsV2(request);
    const { Uploads = [] } = await s3.listMultipartUploads(request);
    const names = (items: { Key?: string }[]) => items.map(({ Key }) => Key!.slice(folder.length));
    return [...names(Contents).sort(), ...names(Uploads).map((name) => `upload of ${name}`)];
  }

  function connect(settings: Record<string, string> = {}) {
    const connected = new Files({
      [`${S3A}.endpoint`]: proxy.endpoint,
      [`${S3A}.access.key`]: site.accessKeyId,
      [`${S3A}.secret.key`]: site.secretAccessKey,
      [`${S3A}.retry.interval`]: '1ms',
      [`${S3A}.multipart.size`]: '5m',
      ...settings,
    });
    onTestFinished(() => connected.storage.close());
    return connected;
  }

  /** A job whose tasks have written the lines `a` and `b`, and that has yet to commit. */
  async function written(key = 'out') {
    const job = await files.begin(url(key));
    const parts = [
      await files.attempt(job, 0, 0, [['a']]),
      await files.attempt(job, 1, 1, [['b']]),
    ];
    return { job, parts };
  }
  const whole = ['out/_SUCCESS', 'out/part-00000', 'out/part-00001'];

  beforeAll(async () => {
    vi.stubEnv('AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED', 'true');
    site = await getSite();
    proxy = await new S3Proxy(site.endpoint).start();
    const { endpoint, accessKeyId, secretAccessKey } = site;
    const credentials = { accessKeyId, secretAccessKey };
    s3 = new S3({ endpoint, credentials, region: 'us-east-1', forcePathStyle: true });
  });
  beforeEach(() => {
    folder = `case-${++cases}/`;
    proxy.reset();
    files = connect();
  });
  afterAll(() => {
    proxy.close();
    s3.destroy();
  });

  describe('reading', () => {
    test('fetches little more than each split', async () => {
      const text = Array(10).fill(lines.join('\n')).join('\n');
      await put('big', text);
      const partitions = await files.partitions(url('big'), 'text', 4);
      expect(partitions).toHaveLength(4);
      expect(partitions.flat().join('\n') === text).toBe(true);
      expect(proxy.bytesServed).toBeLessThan(1.25 * Buffer.byteLength(text));
    });

    test('finds folders, globs and odd names, and skips hidden names and folder markers', async () => {
      const keys = ['in/a b+c%20&é.txt', 'in/b.log', 'in/_hidden', 'inner/c.txt', 'in/'];
      for (const key of keys) await put(key, key.endsWith('/') ? '' : key);
      expect(await files.read(url('in').replace('s3:', 's3a:'))).toEqual(keys.slice(0, 2));
      expect(await files.read(url('in*/*.txt'))).toEqual([keys[0], keys[3]]);
      expect(await files.read(url('inner/'), 'wholeText')).toEqual([[url(keys[3]!), keys[3]]]);
      await expect(files.read(url('i'))).rejects.toThrow(`${url('i')} does not exist`);
    });

    test('lists and removes more than 1,000 objects', async () => {
      const keys = Array.from({ length: 1010 }, (_, index) => `many/${1000 + index}`);
      await mapConcurrently([...keys, 'many-more'], (key) => put(key, 'x'));
      expect((await files.plan(url('many'))).map(([split]) => split!.url)).toEqual(keys.map(url));
      await files.storage.remove(url('many'));
      expect(await traces()).toEqual(['many-more']);
    });

    test('resumes a stream that is cut again and again', async () => {
      await put('text', lines.join('\n'));
      proxy.fail(/^GET .*\/text/, { afterBytes: 20_000, connection: 'cut' });
      expect(await files.read(url('text'))).toEqual(lines);
      expect(proxy.requests.length).toBeGreaterThan(20);
    });

    test('resumes a stream that falls silent', async () => {
      await put('text', lines.join('\n'));
      proxy.fail(/^GET .*\/text/, { afterBytes: 1000, connection: 'silent' }, 1);
      expect(await connect({ [`${S3A}.connection.timeout`]: '500' }).read(url('text'))).toEqual(
        lines,
      );
    });

    test('does not splice two versions of an object', async () => {
      await put('text', 'a'.repeat(100_000));
      let gets = 0;
      proxy.faultFor = async (request) => {
        if (!/^GET .*\/text/.test(request)) return undefined;
        if (gets++ > 0) await put('text', 'b'.repeat(100_000));
        return { afterBytes: 60_000, connection: 'cut' };
      };
      await expect(files.read(url('text'))).rejects.toThrow(/changed after the job was planned/);
    });

    test('notices an object that was replaced or removed after planning', async () => {
      await put('text', 'before');
      const [splits] = await files.plan(url('text'));
      const read = () => recordsOf(readSplits(files.storage, 'text', splits!, files.classes));
      await put('text', 'afterwards');
      await expect(read()).rejects.toThrow(/changed after the job was planned/);
      await files.storage.remove(url('text'));
      await expect(read()).rejects.toThrow(/was there when the job was planned/);
    });
  });

  describe('saving', () => {
    test.each([
      ['text', 'none'],
      ['text', 'gzip'],
      ['text', 'bzip2'],
      ['object', 'none'],
      ['sequence', 'gzip'],
    ] as const)('round-trips %s files with the compression %s', async (format, compression) => {
      const records = format === 'text' ? lines : lines.map((line, index) => [line, index]);
      await files.save(url('out'), [records, []], format, compression);
      expect(await files.read(url('out'), format, 3)).toEqual(records);
      expect((await traces()).map((name) => name.replace(/\.\w+$/, ''))).toEqual(whole);
    });

    test('sends a large file in parts, and stores exactly its bytes', async () => {
      const records = Array.from({ length: 11 }, (_, index) => String(index % 10).repeat(1 << 20));
      await files.save(url('out'), [records]);
      const { Body } = await s3.getObject({ Bucket: site.bucket, Key: `${folder}out/part-00000` });
      expect((await Body!.transformToString()) === `${records.join('\n')}\n`).toBe(true);
      expect(proxy.requests.filter((request) => request.includes('partNumber'))).toHaveLength(3);
    });

    test('shows nothing before the commit, and then only the winning attempts', async () => {
      const { job, parts } = await written();
      await files.attempt(job, 0, 2, [['a slower copy']]);
      await expect(files.read(url('out'))).rejects.toThrow(/does not exist/);
      await job.commit(parts);
      await discardOutput(files.storage, job.target);
      expect(await files.read(url('out'))).toEqual(['a', 'b']);
      expect(await traces()).toEqual(whole);
    });

    test('refuses an existing object, folder or bucket', async () => {
      await put('taken/file', 'x');
      for (const path of [url('taken'), url('taken/file'), `s3://${site.bucket}`]) {
        await expect(files.begin(path)).rejects.toThrow(`${path} already exists`);
      }
    });

    test('leaves nothing when another process discards the job, nor can it then commit', async () => {
      const { job, parts } = await written();
      await Promise.all([1, 2].map(() => discardOutput(connect().storage, job.target)));
      expect(await traces()).toEqual([]);
      await expect(job.commit(parts)).rejects.toThrow(/the job has ended/);
      expect(await traces()).toEqual([]);
    });

    test('turns away an attempt that comes after the commit', async () => {
      const { job, parts } = await written();
      await job.commit(parts);
      await expect(files.attempt(job, 0, 9, [['late']])).rejects.toThrow(/the job has ended/);
      expect(await files.read(url('out'))).toEqual(['a', 'b']);
      expect(await traces()).toEqual(whole);
    });

    test('drops the upload of an attempt that fails', async () => {
      const job = await files.begin(url('out'));
      function* failing() {
        yield ['x'.repeat(6 << 20)];
        throw new Error('from the task');
      }
      await expect(files.attempt(job, 0, 0, failing())).rejects.toThrow('from the task');
      expect(await traces()).toEqual([expect.stringMatching(/\/\.open$/)]);
    });

    test('lets exactly one of two racing jobs have the folder', async () => {
      const jobs = await Promise.all([files.begin(url('out')), files.begin(url('out'))]);
      const parts = await Promise.all(
        jobs.map((job, index) => files.attempt(job, index, 0, [[`job ${index}`]])),
      );
      const results = await Promise.allSettled(
        jobs.map((job, index) => job.commit([parts[index]!])),
      );
      const winner = results.findIndex(({ status }) => status === 'fulfilled');
      expect(results[1 - winner]).toMatchObject({
        reason: { message: expect.stringMatching(/already exists/) },
      });
      expect(await files.read(url('out'))).toEqual([`job ${winner}`]);
      expect(await traces()).toEqual(['out/_SUCCESS', `out/part-0000${winner}`]);
    });

    test('takes back what it has published when the commit fails', async () => {
      const { job, parts } = await written();
      proxy.fail(completes('part-00001'), s3Error(403, 'AccessDenied'));
      await expect(job.commit(parts)).rejects.toThrow(
        /Cannot publish .*part-00001.* denies access/,
      );
      expect(await traces()).toEqual([]);
    });

    test('a folder whose driver vanished mid-commit is refused, until it is discarded', async () => {
      const warnings = captureWarnings();
      const { job, parts } = await written();
      let gone = false;
      proxy.faultFor = (request) => {
        gone ||= request.includes('_SUCCESS');
        return gone ? s3Error(400, 'Gone') : undefined;
      };
      await expect(job.commit(parts)).rejects.toThrow(/_SUCCESS/);
      expect(warnings).toEqual([expect.stringMatching(/left behind/)]);

      proxy.reset();
      for (const path of ['out', 'out/*'])
        await expect(files.read(url(path))).rejects.toThrow(/is incomplete/);
      await discardOutput(files.storage, job.target);
      expect(await traces()).toEqual([]);
    });

    test('a discard that overtakes the commit leaves no _SUCCESS over missing files', async () => {
      const { job, parts } = await written();
      proxy.faultFor = async (request) => {
        if (/^PUT .*_SUCCESS/.test(request)) await discardOutput(files.storage, job.target);
      };
      await expect(job.commit(parts)).rejects.toThrow(/the job has ended/);
      expect(await traces()).toEqual([]);
    });

    test.each([
      ['completing an upload', completes('part-00000')],
      ['claiming the folder', /^PUT .*_COMMITTING/],
    ])('survives losing the answer to %s', async (_, pattern) => {
      const { job, parts } = await written();
      proxy.fail(pattern, 'lose the answer', 1);
      await job.commit(parts);
      expect(await files.read(url('out'))).toEqual(['a', 'b']);
      expect(await traces()).toEqual(whole);
    });
  });

  describe('failures', () => {
    test('throttling of every other request only slows a job', async () => {
      const turns = new Map<string, boolean>();
      proxy.faultFor = (request) =>
        turns.set(request, !turns.get(request)).get(request) ? s3Error(503, 'SlowDown') : undefined;
      await files.save(url('out'), [lines, ['last']]);
      expect(await files.read(url('out'), 'text', 2)).toEqual([...lines, 'last']);
      expect(await traces()).toEqual(whole);
    });

    test('endless throttling ends in an error that names the setting', async () => {
      proxy.fail(/./, s3Error(503, 'SlowDown'));
      await expect(files.read(url('x'))).rejects.toThrow(/keep failing \(503.*retry\.limit/);
      expect(proxy.requests).toHaveLength(8);
    });

    test('a failure inside the 200 of a batch delete is retried or reported', async () => {
      const refusal = (code: string) => ({
        status: 200,
        body: `<DeleteResult><Error><Key>doomed</Key><Code>${code}</Code></Error></DeleteResult>`,
      });
      await put('doomed', 'x');
      proxy.fail(/delete/, refusal('AccessDenied'));
      await expect(files.storage.remove(url('doomed'))).rejects.toThrow('AccessDenied for doomed');
      proxy.fail(/delete/, refusal('InternalError'), 1);
      await files.storage.remove(url('doomed'));
      expect(await traces()).toEqual([]);
    });

    test('a missing bucket is named as such', async () => {
      const missing = /s3:\/\/no-such-bucket\/x.*the bucket does not exist/;
      await expect(files.read('s3://no-such-bucket/x')).rejects.toThrow(missing);
      await expect(files.begin('s3://no-such-bucket/x')).rejects.toThrow(missing);
    });

    test('bad credentials are not retried, nor shown', async () => {
      const stranger = connect({ [`${S3A}.access.key`]: 'stranger' });
      const error = await stranger.read(url('x')).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(PermanentError);
      expect(error.message).toMatch(/rejects the credentials.*AWS_ACCESS_KEY_ID/);
      expect(error.message).not.toContain(site.secretAccessKey);
    });

    test('an unreachable endpoint is named', async () => {
      const server = createServer();
      const endpoint = await listenOnLoopback(server);
      await new Promise((closed) => server.close(closed));
      const reading = connect({ [`${S3A}.endpoint`]: endpoint }).read(url('x'));
      await expect(reading).rejects.toThrow(`${endpoint} is unreachable (ECONNREFUSED)`);
    });

    test('an endpoint without a scheme is HTTPS unless SSL is off', async () => {
      await put('x', 'found');
      const endpoint = { [`${S3A}.endpoint`]: new URL(proxy.endpoint).host };
      await expect(connect(endpoint).read(url('x'))).rejects.toThrow('ssl.enabled=false');
      const plain = connect({ ...endpoint, [`${S3A}.connection.ssl.enabled`]: 'false' });
      expect(await plain.read(url('x'))).toEqual(['found']);
    });
  });
}
