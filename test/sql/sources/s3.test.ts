import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { type DataFrame, SparkSession } from 'kindling';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { parseSchema } from '../../../common/sql/syntax/index.ts';
import { scratchFolders, seeded } from '../../executor/formats/harness.ts';
import { encodeOrc } from '../../executor/formats/orc-samples.ts';
import { S3Proxy } from '../../support/s3-proxy.ts';
import { s3Error, S3Server } from '../../support/s3-server.ts';
import { writeFiles } from './files.ts';

const S3A = 'spark.hadoop.fs.s3a';
const { folder } = scratchFolders();
const server = await new S3Server().start();
const proxy = await new S3Proxy(server.endpoint).start();
const spark = SparkSession.builder()
  .master('local[2]')
  .config('spark.local.dir', folder())
  .config('spark.sql.warehouse.dir', folder())
  .config('spark.log.level', 'error')
  .config(`${S3A}.endpoint`, proxy.endpoint)
  .config(`${S3A}.access.key`, server.accessKeyId)
  .config(`${S3A}.secret.key`, server.secretAccessKey)
  .config(`${S3A}.retry.interval`, '1ms')
  .getOrCreate();

afterAll(async () => {
  await spark.stop();
  proxy.close();
  server.close();
});
beforeEach(() => proxy.reset());

const url = (key: string) => `s3://${server.bucket}/${key}`;
const values = async (frame: DataFrame) =>
  (await frame.collect()).flatMap((row) => Object.values(row));

function put(key: string, content: string | Buffer): string {
  server.objects.set(key, Buffer.from(content));
  return url(key);
}

async function parquetOf(query: string, rowsPerGroup: number): Promise<Buffer> {
  const output = folder();
  await writeFiles(output, { data: { query, rowsPerGroup } });
  return readFileSync(join(output, 'data'));
}

const ROWS = 20_000;
const ids = Array.from({ length: ROWS }, (_, id) => id);
const lines = (line: (id: number) => string) => ids.map(line).join('\n');
const orcOptions = { compression: 'none', stripeBytes: 20_000 } as const;

describe.each<[string, string, string, string | Buffer]>([
  ['a.csv', 'csv', '_c0', lines((id) => `${id},"two\nlines"`)],
  ['a.csv.gz', 'csv', '_c0', gzipSync(lines((id) => `${id},x`))],
  ['a.json', 'json', 'id', lines((id) => JSON.stringify({ id }))],
  ['a.txt', 'text', 'value', lines(String)],
  ['a.svm', 'libsvm', 'label', lines((id) => `${id} 1:1`)],
  ['a.parquet', 'parquet', 'id', await parquetOf(`FROM range(${ROWS}) AS t(id)`, 2048)],
  [
    'a.orc',
    'orc',
    'id',
    await encodeOrc(
      parseSchema('id STRING'),
      ids.map((id) => [`${id}`]),
      orcOptions,
    ),
  ],
])('%s', (name, format, column, content) => {
  const path = put(`it's 名/${name}`, content);
  const session = spark.newSession();
  session.conf.set('spark.kindling.sql.singleTaskBytes', '0');
  session.conf.set('spark.sql.files.maxPartitionBytes', String(Math.ceil(content.length / 3)));
  const read = () =>
    values(session.read.format(format).load(path).selectExpr(`CAST(${column} AS INT)`));

  test('is read in splits', async () => expect(await read()).toEqual(ids));

  test('is read through throttling and broken streams', async () => {
    const random = seeded(3);
    const faults = [s3Error(503, 'SlowDown'), { afterBytes: 3000, connection: 'cut' } as const];
    const failedLast = new Set<string>();
    proxy.faultFor = (request) => {
      if (failedLast.delete(request)) return undefined;
      failedLast.add(request);
      return faults[random(2)];
    };
    expect(await read()).toEqual(ids);
  });
});

describe('a wide table', async () => {
  const columns = Array.from({ length: 30 }, (_, i) => `c${i}`);
  const random = seeded(1);
  const hashes = columns.map((name, i) => `CAST(hash(id, ${i}) >> 1 AS BIGINT) AS ${name}`);
  const fields = parseSchema(['id', ...columns].map((name) => `${name} BIGINT`).join());
  const rows = ids.map((id) => [id, ...columns.map(() => random(2 ** 32))].map(BigInt));

  describe.each([
    ['parquet', await parquetOf(`SELECT id, ${hashes} FROM range(${ROWS * 3}) AS t(id)`, 6144)],
    ['orc', await encodeOrc(fields, rows, { compression: 'none', stripeBytes: 250_000 })],
  ])('in %s', (format, bytes) => {
    const table = () => spark.read.format(format).load(put(`wide.${format}`, bytes));

    test('gives two columns for under 15% of its bytes', async () => {
      const [count] = await values(table().selectExpr('count(DISTINCT c3, c17)'));
      expect(count).toBe(format === 'orc' ? ROWS : ROWS * 3);
      expect(proxy.bytesServed).toBeLessThan(0.15 * bytes.length);
    });

    test('gives a row from the one group that may hold it', async () => {
      expect(await table().where('id = 12345').collect()).toMatchObject([{ id: 12_345 }]);
      expect(proxy.bytesServed).toBeLessThan(0.25 * bytes.length);
    });

    test('gives its first rows from its first group', async () => {
      expect(await table().take(2)).toMatchObject([{ id: 0 }, { id: 1 }]);
      expect(proxy.bytesServed).toBeLessThan(0.25 * bytes.length);
    });
  });
});

test('a listing of many pages is whole, and a pruned partition is not fetched', async () => {
  for (let i = 0; i < 2100; i++) put(`many/p=${i < 2090 ? 'a' : 'b'}/${i}.txt`, `${i}`);
  const table = spark.read.text(url('many'));
  expect(await table.inputFiles()).toHaveLength(2100);
  expect(await table.where("p = 'b'").count()).toBe(10);
  expect(proxy.requests.filter((request) => /^GET .*many\/p%3Da\/\d/.test(request))).toEqual([]);
});

test('objects are chosen by when they were modified', async () => {
  const path = put('dated/a', 'x');
  for (const input of [path, url('dated')]) {
    expect(await spark.read.text(input, { modifiedAfter: '2024-06-30' }).count()).toBe(1);
    expect(await spark.read.text(input, { modifiedAfter: '2024-07-03' }).count()).toBe(0);
  }
});

test('ignoreCorruptFiles does not hide a failure of the server', async () => {
  const frame = spark.read.text(put('refused/a', 'x'), { ignoreCorruptFiles: true });
  await frame.schema();
  proxy.fail(/^GET .*refused\/a/, s3Error(403, 'AccessDenied'));
  await expect(frame.collect()).rejects.toThrow(url('refused/a'));
});
