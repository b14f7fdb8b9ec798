import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { localFileSystem } from '../../../common/storage/local.ts';
import { Storage } from '../../../common/storage/storage.ts';
import { CatalogStore } from '../../../driver/sql/catalog/store.ts';
import { S3Server } from '../../support/s3-server.ts';

const folder = mkdtempSync(join(tmpdir(), 'kindling-test-'));
const server = await new S3Server().start();
const storage = new Storage({
  'spark.hadoop.fs.s3a.endpoint': server.endpoint,
  'spark.hadoop.fs.s3a.access.key': server.accessKeyId,
  'spark.hadoop.fs.s3a.secret.key': server.secretAccessKey,
});
afterAll(() => {
  storage.close();
  server.close();
  rmSync(folder, { recursive: true });
});

const add = (store: CatalogStore, name: string) =>
  store.update(({ databases }) => void databases.push({ name, properties: {}, entries: [] }));

const namesIn = async (store: CatalogStore) =>
  (await store.read()).databases.map(({ name }) => name);

describe.each([
  ['a folder', folder],
  ['S3', `s3://${server.bucket}`],
])('a catalog on %s', (_, root) => {
  test('is not created by reading, or by a change that changes nothing', async () => {
    const store = new CatalogStore(storage, `${root}/untouched`);
    expect(await namesIn(store)).toEqual(['default']);
    await store.update(() => {});
    expect(await (await storage.fileSystem(root)).stat(`${root}/untouched`)).toBeUndefined();
  });

  test('loses no change of rival writers, and keeps few versions', async () => {
    const open = () => new CatalogStore(storage, `${root}/shared`);
    for (let round = 0; round < 6; round++) {
      await Promise.all([0, 1, 2, 3].map((writer) => add(open(), `db_${round}_${writer}`)));
    }
    expect(new Set(await namesIn(open())).size).toBe(25);
    const files = await (await storage.fileSystem(root)).list(`${root}/shared/_kindling-catalog`);
    expect(files).toHaveLength(20);
  });
});

test('a writer that stalls past the kept versions is told that its change may be lost', async () => {
  const store = new CatalogStore(storage, join(folder, 'stalled'));
  const { claim } = localFileSystem;
  const stall = vi.spyOn(localFileSystem, 'claim').mockImplementationOnce(async (url, text) => {
    for (let i = 0; i < 22; i++) await add(store, `quick_${i}`);
    return claim(url, text);
  });
  await expect(add(store, 'slow')).rejects.toThrow('its change may be lost');
  stall.mockRestore();
  expect(await namesIn(store)).toHaveLength(23);
});

test("a crashed writer's draft is ignored, and a bad version is refused until it is removed", async () => {
  const store = new CatalogStore(storage, join(folder, 'broken'));
  await add(store, 'kept');
  const versions = join(folder, 'broken', '_kindling-catalog');
  const good = readFileSync(join(versions, readdirSync(versions)[0]!), 'utf8');
  writeFileSync(join(versions, '.draft-1'), good.slice(0, 40));
  const next = join(versions, '000000000002.json');

  for (const [text, message] of [
    [good.slice(0, 40), /000000000002.json is damaged: it is not JSON. Restore it/],
    ['', /is damaged/],
    [good.replace('"kept"', '"../up"'), /damaged: databases.1.name is missing or wrong/],
    ['{"format": 2}', /has format 2, but this Kindling reads format 1/],
  ] as const) {
    writeFileSync(next, text);
    await expect(store.read()).rejects.toThrow(message);
    await expect(add(store, 'more')).rejects.toThrow(message);
  }
  rmSync(next);
  expect(await namesIn(store)).toEqual(['default', 'kept']);
});
