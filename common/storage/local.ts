import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import {
  link,
  mkdir,
  readdir,
  readFile,
  rename,
  rm,
  rmdir,
  stat,
  writeFile,
} from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, KindlingError } from '../errors.ts';
import type { FileSplit } from '../files.ts';
import { mapConcurrently } from './concurrently.ts';
import {
  inputChanged,
  inputVanished,
  STAGING_PREFIX,
  type Entry,
  type FileSystem,
} from './file-system.ts';
import { explainLocalError, isMissing } from './local-errors.ts';
import { localOutput } from './local-output.ts';
import { childUrl, foldersOf, siblingUrl } from './url.ts';

/** Small enough that a chunk's text is born, and dies, in V8's young generation. */
const CHUNK_BYTES = 64 * 1024;

/** The bytes of `range`, read as they are asked for. */
export function* readLocal({ url, start, end }: FileSplit): Generator<Buffer, undefined> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(url, 'r');
    for (let position = start; position < end;) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - position));
      const length = readSync(descriptor, chunk, 0, chunk.length, position);
      if (length === 0) throw inputChanged(url);
      position += length;
      yield chunk.subarray(0, length);
    }
  } catch (error) {
    throw isMissing(error) ? inputVanished(url) : explainLocalError(error, `read ${url}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A pipe, a socket or a device has no size, and a second attempt could not read it again. */
type Found = Entry | 'special' | undefined;

async function find(url: string): Promise<Found> {
  try {
    const status = await stat(url);
    if (status.isDirectory()) return { url, kind: 'folder', size: 0 };
    return status.isFile()
      ? { url, kind: 'file', size: status.size, modified: status.mtimeMs }
      : 'special';
  } catch (error) {
    if (isMissing(error) || codeOf(error) === 'ENAMETOOLONG') return undefined;
    throw explainLocalError(error, `read ${url}`);
  }
}

async function walk(folder: string): Promise<string[]> {
  const children = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    if (isMissing(error)) return [];
    throw explainLocalError(error, `list ${folder}`);
  });
  const found: string[][] = [];
  for (const child of children) {
    const url = childUrl(folder, child.name);
    found.push(child.isDirectory() ? await walk(url) : [url]);
  }
  return found.flat();
}

export const localFileSystem: FileSystem = {
  output: localOutput,

  async stat(url) {
    const found = await find(url);
    if (found !== 'special') return found;
    throw new KindlingError(
      `Cannot use ${url}: it is a pipe, socket or device. Name a regular file or a folder.`,
    );
  },

  async list(folder, prefix = '') {
    const names = await readdir(folder).catch((error: unknown) => {
      if (isMissing(error)) return [];
      throw explainLocalError(error, `list ${folder}`);
    });
    const wanted = names.filter((name) => name.startsWith(prefix));
    const found = await Promise.all(wanted.map((name) => find(childUrl(folder, name))));
    return found.filter((entry) => typeof entry === 'object');
  },

  walk,

  text(url) {
    return readFile(url, 'utf8').catch((error: unknown) => {
      if (isMissing(error)) return undefined;
      throw explainLocalError(error, `read ${url}`);
    });
  },

  async *read(range) {
    yield* readLocal(range);
  },

  async claim(url, text) {
    const draft = siblingUrl(url, `${STAGING_PREFIX}draft-${randomUUID()}`);
    try {
      await mkdir(dirname(url), { recursive: true });
      await writeFile(draft, text, { flush: true });
      // Unlike a rename, a link never replaces what is there.
      return await link(draft, url).then(
        () => true,
        (error: unknown) => (codeOf(error) === 'EEXIST' ? false : Promise.reject(error)),
      );
    } catch (error) {
      throw explainLocalError(error, `write ${url}`);
    } finally {
      await rm(draft, { force: true }).catch(() => {});
    }
  },

  async put(url, bytes) {
    try {
      await mkdir(dirname(url), { recursive: true });
      await writeFile(url, bytes, { flush: true });
    } catch (error) {
      throw explainLocalError(error, `write ${url}`);
    }
  },

  async move(from, to) {
    try {
      await mkdir(dirname(to), { recursive: true });
      await rename(from, to);
    } catch (error) {
      throw explainLocalError(error, `move ${from} to ${to}`);
    }
  },

  async remove(url) {
    await rm(url, { recursive: true, force: true }).catch((error: unknown) => {
      if (!isMissing(error)) throw explainLocalError(error, `remove ${url}`);
    });
  },

  async removeFiles(root, paths) {
    await mapConcurrently(paths, (path) => this.remove(childUrl(root, path)));
    // This fails for a folder that holds anything.
    for (const folder of foldersOf(paths)) await rmdir(childUrl(root, folder)).catch(() => {});
  },

  close() {},
};
