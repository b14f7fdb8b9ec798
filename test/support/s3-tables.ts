import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { paginateListObjectsV2, S3 } from '@aws-sdk/client-s3';
import { type DataFrame, SparkSession } from 'kindling';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { entryPoint } from '../../common/installation.ts';
import { scratchFolders } from '../executor/formats/harness.ts';
import type { S3Site } from './s3-behaviour.ts';
import { S3Proxy } from './s3-proxy.ts';
import { s3Error } from './s3-server.ts';

const S3A = 'spark.hadoop.fs.s3a';
const THROTTLED = s3Error(503, 'SlowDown');

/** What must hold for DataFrames on any S3 server. The stand-in and the real one both run it. */
export function describeS3Tables(getSite: () => Promise<S3Site>, manyFiles: number): void {
  const { folder } = scratchFolders();
  let site: S3Site;
  let proxy: S3Proxy;
  let s3: S3;
  let spark: SparkSession;
  let settings: Record<string, string>;
  let prefix = '';
  let url = '';
  let cases = 0;

  beforeAll(async () => {
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
    site = await getSite();
    proxy = await new S3Proxy(site.endpoint).start();
    const { endpoint, accessKeyId, secretAccessKey } = site;
    const credentials = { accessKeyId, secretAccessKey };
    s3 = new S3({ endpoint, credentials, region: 'us-east-1', forcePathStyle: true });
    settings = {
      'spark.log.level': 'error',
      'spark.local.dir': folder(),
      'spark.sql.warehouse.dir': `s3://${site.bucket}/warehouse`,
      [`${S3A}.endpoint`]: proxy.endpoint,
      [`${S3A}.access.key`]: accessKeyId,
      [`${S3A}.secret.key`]: secretAccessKey,
      [`${S3A}.retry.interval`]: '1ms',
      [`${S3A}.multipart.size`]: '5m',
    };
    spark = SparkSession.builder().master('local[2]').config(settings).getOrCreate();
  });
  beforeEach(() => {
    prefix = `table-${++cases}/`;
    url = `s3://${site.bucket}/${prefix}out`;
    proxy.reset();
  });
  afterAll(async () => {
    await spark.stop();
    proxy.close();
    s3.destroy();
  });

  async function objects() {
    const found = [];
    const request = { Bucket: site.bucket, Prefix: prefix };
    for await (const page of paginateListObjectsV2({ client: s3 }, request)) {
      found.push(...(page.Contents ?? []));
    }
    return found.map(({ Key, Size }) => ({ key: Key!.slice(prefix.length), size: Size! }));
  }

  async function expectOnlyParts(count: number): Promise<void> {
    const { Uploads = [] } = await s3.listMultipartUploads({ Bucket: site.bucket, Prefix: prefix });
    const keys = (await objects()).map(({ key }) => key);
    expect(Uploads).toEqual([]);
    expect(keys.filter((key) => !key.includes('/part-'))).toEqual(['out/_SUCCESS']);
    expect(keys).toHaveLength(count + 1);
  }

  const numbers = (start: number, end: number) =>
    spark.range(start, end).selectExpr('id', 'id % 4 AS p');

  /** How many ids there are, and the least and the greatest. */
  async function span(frame: DataFrame): Promise<unknown[]> {
    const [row] = await frame.selectExpr('count(*)', 'min(int(id))', 'max(int(id))').collect();
    return Object.values(row!);
  }

  test('saves in each mode', async () => {
    const save = (start: number, end: number, mode: string, partitionOverwriteMode = 'static') =>
      numbers(start, end)
        .write.mode(mode)
        .options({ partitionOverwriteMode })
        .partitionBy('p')
        .save(url);
    await save(0, 8, 'error');
    await expect(save(0, 1, 'error')).rejects.toThrow('PATH_ALREADY_EXISTS');
    await Promise.all([save(8, 10, 'append'), save(10, 12, 'append'), save(0, 99, 'ignore')]);
    expect(await span(spark.read.load(url))).toEqual([12, 0, 11]);
    await save(100, 101, 'overwrite', 'dynamic');
    expect(await span(spark.read.load(url))).toEqual([10, 1, 100]);
    await spark.read.load(url).where('p = 1').write.mode('overwrite').partitionBy('p').save(url);
    expect(await span(spark.read.load(url))).toEqual([3, 1, 9]);
    await expectOnlyParts(1);
  });

  test('keeps a table, with odd partition values, in a warehouse', async () => {
    const values = ['a b+c', '../é', '100%', 'x&y<z>'];
    const rows = values.map((p, id) => ({ id, p }));
    await spark.createDataFrame(rows).write.partitionBy('p').saveAsTable('odd');
    spark.sql("INSERT OVERWRITE odd PARTITION (p = '100%') VALUES (9)");
    expect(await spark.table('odd').orderBy('id').collect()).toEqual([
      rows[0],
      rows[1],
      rows[3],
      { id: 9, p: '100%' },
    ]);
  });

  test(`writes, reads and replaces ${manyFiles} objects`, async () => {
    await spark.range(manyFiles).write.option('maxRecordsPerFile', 1).csv(url);
    await expectOnlyParts(manyFiles);
    expect(await span(spark.read.schema('id INT').csv(url))).toEqual([manyFiles, 0, manyFiles - 1]);
    await spark.range(3).write.mode('overwrite').csv(url);
    await expectOnlyParts(1);
  });

  test.each(['parquet', 'orc', 'json'])(
    'gets %s through 503s and cut connections',
    async (format) => {
      const tries = new Map<string, number>();
      // Each request is throttled, then cut, and only then let through. Several callers may
      // send the same one, so after two rounds it is left alone.
      proxy.faultFor = (request) => {
        const count = (tries.get(request) ?? 0) + 1;
        tries.set(request, count);
        if (count % 3 === 0 || count > 6) return undefined;
        if (count % 3 === 1) return THROTTLED;
        // An upload whose id never arrives cannot be aborted.
        if (/^POST .*\?uploads/.test(request)) return undefined;
        return request.startsWith('GET')
          ? { afterBytes: 100, connection: 'cut' }
          : 'lose the answer';
      };
      const write = (start: number) =>
        numbers(start, start + 1000)
          .write.format(format)
          .mode('overwrite')
          .partitionBy('p')
          .save(url);
      await write(0);
      await write(5000);
      expect(await span(spark.read.format(format).load(url))).toEqual([1000, 5000, 5999]);
      await expectOnlyParts(4);
    },
  );

  test('sends a wide table in parts, and fetches under 15% of it for two columns', async () => {
    const columns = Array.from({ length: 30 }, (_, i) => `xxhash64(id, ${i}) AS c${i}`);
    const wide = spark.range(30_000).selectExpr(...columns);
    const sums = (frame: DataFrame) => frame.selectExpr('bit_xor(c3)', 'bit_xor(c20)').collect();
    await wide.write.save(url);
    expect(proxy.requests.some((request) => request.includes('partNumber=2'))).toBe(true);
    proxy.reset();
    expect(await sums(spark.read.load(url))).toEqual(await sums(wide));
    const bytes = (await objects()).reduce((sum, { size }) => sum + size, 0);
    expect(proxy.bytesServed).toBeLessThan(0.15 * bytes);
  });

  describe('a driver that is killed while it overwrites', () => {
    /** The request that matches for the `nth` time never reaches the server. */
    async function killAt(pattern: RegExp, nth: number, victims: 'driver' | 'all'): Promise<void> {
      const program = join(folder(), 'overwrite.mjs');
      const executorPid = join(folder(), 'pid');
      writeFileSync(
        program,
        `import { writeFileSync } from 'node:fs';
        import { SparkSession } from ${JSON.stringify(entryPoint('index'))};
        const spark = SparkSession.builder().master('local[1]').config(${JSON.stringify(settings)}).getOrCreate();
        await spark.sparkContext.range(0, 1).foreach(() => writeFileSync('${executorPid}', String(process.ppid)));
        await spark.range(100, 200).selectExpr('id', 'id % 4 AS p').write.mode('overwrite').partitionBy('p').save('${url}');`,
      );
      const driver = spawn(process.execPath, [program]);
      // Its executor has the same output, so this waits for both.
      const closed = once(driver, 'close');
      proxy.faultFor = (request) => {
        if (!pattern.test(request) || --nth !== 0) return undefined;
        if (victims === 'all') process.kill(Number(readFileSync(executorPid, 'utf8')), 'SIGKILL');
        driver.kill('SIGKILL');
        return s3Error(403, 'AccessDenied');
      };
      expect(await closed).toEqual([null, 'SIGKILL']);
      proxy.reset();
    }

    const [OLD, NEW] = [
      [8, 0, 7],
      [100, 100, 199],
    ];
    const PUBLISHING = /^POST .*uploadId/;
    const REMOVING = /^POST .*\?delete/;
    beforeEach(() => numbers(0, 8).write.partitionBy('p').save(url));

    test.each([
      ['as tasks upload', /^PUT .*partNumber/, 4, OLD],
      ['as files appear', PUBLISHING, 3, OLD],
      ['as old files go', REMOVING, 3, NEW],
    ])('%s leaves one version, once its executor has cleared up', async (_, pattern, nth, ids) => {
      await killAt(pattern, nth, 'driver');
      expect(await span(spark.read.load(url))).toEqual(ids);
      await expectOnlyParts(4);
    });

    test.each([
      ['as files appear', PUBLISHING, 3, OLD],
      ['as old files go', REMOVING, 3, NEW],
    ])(
      'with its executor, %s, shows one version, and a rerun clears up',
      async (_, pattern, nth, ids) => {
        await killAt(pattern, nth, 'all');
        const keys = (await objects()).map(({ key }) => key);
        expect(keys.filter((key) => key.includes('/part-')).length).toBeGreaterThan(4);
        expect(keys).not.toContain('out/_SUCCESS');
        expect(await span(spark.read.load(url))).toEqual(ids);
        await numbers(0, 4).write.mode('overwrite').partitionBy('p').save(url);
        await expectOnlyParts(4);
      },
    );
  });
}
