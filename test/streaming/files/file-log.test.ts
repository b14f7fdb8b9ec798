import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { FileSystem } from '../../../common/storage/file-system.ts';
import { localFileSystem } from '../../../common/storage/local.ts';
import { FileLog } from '../../../driver/streaming/sources/files/file-log.ts';
import { scratchFolders } from '../../executor/formats/harness.ts';

const { folder } = scratchFolders();

const entryOf = (url: string) => ({ files: [{ url, size: 1, modified: 0 }] });

async function urlsIn(url: string): Promise<string[]> {
  const entries = await new FileLog(localFileSystem, url).load(-1);
  return entries.flatMap(({ files }) => files.map((file) => file.url));
}

test('many batches leave few entries, and each file is written once a tier', async () => {
  const url = folder();
  const claimed: string[] = [];
  const claim: FileSystem['claim'] = (entry, text) => {
    claimed.push(text);
    return localFileSystem.claim(entry, text);
  };
  const log = new FileLog({ ...localFileSystem, claim }, url);
  const urls = Array.from({ length: 290 }, (_, batch) => `/in/${batch}.txt`);
  for (const [batch, file] of urls.entries()) {
    await log.append(entryOf(file));
    await log.compact(batch - 1, undefined);
  }
  expect(readdirSync(url).sort()).toEqual(['0-255', '256-271', '272-287', '288', '289']);
  expect(claimed.filter((text) => text.includes('/in/0.txt'))).toHaveLength(3);
  expect(await urlsIn(url)).toEqual(urls);
});

test('a crash amid a merge leaves each batch once, and the next merge clears up', async () => {
  const url = folder();
  const dying = new FileLog({ ...localFileSystem, removeFiles: async () => {} }, url);
  for (let batch = 0; batch < 17; batch++) await dying.append(entryOf(`/in/${batch}`));
  await dying.compact(15, undefined);
  expect(await urlsIn(url)).toHaveLength(17);

  const log = new FileLog(localFileSystem, url);
  await log.load(16);
  await log.compact(15, undefined);
  expect(readdirSync(url).sort()).toEqual(['0-15', '16']);
});

test("the driver that loses a batch goes by the winner's files", async () => {
  const url = folder();
  await new FileLog(localFileSystem, url).append(entryOf('/won'));
  expect(await new FileLog(localFileSystem, url).append(entryOf('/lost'))).toEqual(entryOf('/won'));
});
