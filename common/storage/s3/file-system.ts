import type { RawSettings } from '../../settings/setting.ts';
import { mapConcurrently } from '../concurrently.ts';
import type { FileSystem } from '../file-system.ts';
import { childUrl, foldersOf } from '../url.ts';
import { addressOf, S3Connection } from './connection.ts';
import { S3Objects } from './objects.ts';
import { S3Output } from './output.ts';

/** S3 as files and folders. A folder exists for as long as some key starts with its name and a slash. */
export async function openS3(settings: RawSettings): Promise<FileSystem> {
  const connection = await S3Connection.open(settings);
  const objects = new S3Objects(connection);
  const isBucket = (url: string) => addressOf(url).Key === '';

  async function isEmpty(prefix: string): Promise<boolean> {
    for await (const page of objects.pages(prefix, { pageSize: 2 })) {
      if (page.some(({ url }) => url !== prefix)) return false;
    }
    return true;
  }

  return {
    output: new S3Output(objects),

    async stat(url) {
      const size = isBucket(url) ? undefined : await objects.sizeOf(url);
      if (size) return { url, kind: 'file', size };
      // Some tools and servers stand for a folder with an empty object of its name.
      for await (const page of objects.pages(`${url}/`, { pageSize: 1 })) {
        if (page.length > 0 || isBucket(url)) return { url, kind: 'folder', size: 0 };
      }
      return size === undefined ? undefined : { url, kind: 'file', size };
    },

    async list(folder, prefix = '') {
      const entries = await objects.list(`${folder}/${prefix}`, { byFolder: true });
      // Others stand for it with the key `folder/`.
      return entries.filter(({ url, kind }) => kind === 'folder' || url !== `${folder}/`);
    },

    async walk(folder) {
      const urls = (await objects.list(`${folder}/`)).map(({ url }) => url);
      return urls.filter((url) => !url.endsWith('/'));
    },

    text: (url) => objects.text(url),

    read: (range) => objects.read(range),

    claim: (url, text) => objects.claim(url, text),

    put: (url, bytes) => objects.put(url, bytes),

    async move(from, to) {
      await objects.copy(from, to);
      await objects.delete([from]);
    },

    async remove(url) {
      for await (const page of objects.pages(`${url}/`)) {
        await objects.delete(page.map((entry) => entry.url));
      }
      if (!isBucket(url)) await objects.delete([url]);
    },

    async removeFiles(root, paths) {
      await objects.delete(paths.map((path) => childUrl(root, path)));
      const folders = foldersOf(paths).map((folder) => `${childUrl(root, folder)}/`);
      const depthOf = (folder: string) => folder.split('/').length;
      for (const depth of [...new Set(folders.map(depthOf))].sort((a, b) => b - a)) {
        const level = folders.filter((folder) => depthOf(folder) === depth);
        const areEmpty = await mapConcurrently(level, isEmpty);
        await objects.delete(level.filter((_, i) => areEmpty[i]));
      }
    },

    close: () => connection.client.destroy(),
  };
}
