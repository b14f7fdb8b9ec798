import { constants, existsSync, renameSync } from 'node:fs';
import { access, lstat, mkdir, open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, KindlingError } from '../errors.ts';
import type { OutputFolder, PendingFile } from '../files.ts';
import { outputExists, stagingUrl, SUCCESS_MARKER, type OutputProtocol } from './file-system.ts';
import { explainLocalError } from './local-errors.ts';
import { foldersOf } from './url.ts';

/** Within the staging folder: the new output, and the old one that has made way for it. */
const WINNERS = '.winners';
const REPLACED = '.replaced';

const TAKEN = ['ENOTEMPTY', 'EEXIST', 'ENOTDIR'];

let filesMade = 0;

function writeFailure(error: unknown, target: OutputFolder): unknown {
  if (codeOf(error) !== 'ENOENT') return explainLocalError(error, `write ${target.url}`);
  return new KindlingError(
    `Cannot write ${target.url}: the job has ended, or its files in ${stagingUrl(target)} are ` +
      'out of reach. On a cluster, save to S3 or to a volume that every pod mounts.',
    { cause: error },
  );
}

/** Tells whether it was done. Any error but the expected ones is thrown. */
function tryRename(from: string, to: string, expected: string[]): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch (error) {
    if (expected.includes(codeOf(error) ?? '')) return false;
    throw error;
  }
}

async function moveInto(folder: string, staging: string, files: PendingFile[]): Promise<void> {
  // Not recursive, which could bring back a staging folder that has been discarded.
  for (const inner of foldersOf(files.map(({ name }) => name)).reverse()) {
    await mkdir(`${folder}/${inner}`).catch((error: unknown) => {
      if (codeOf(error) !== 'EEXIST') throw error;
    });
  }
  for (const { handle, name } of files) await rename(`${staging}/${handle}`, `${folder}/${name}`);
}

/**
 * Each attempt writes files of its own in the staging folder, and one rename publishes a folder
 * of the winners. Only `open` creates the staging folder, so a late attempt has nowhere to write.
 */
export const localOutput: OutputProtocol = {
  async open(target) {
    await mkdir(stagingUrl(target), { recursive: true }).catch((error: unknown) => {
      throw explainLocalError(error, `write ${target.url}`);
    });
  },

  async create(target, name, attemptId) {
    const fail = (error: unknown): never => {
      throw writeFailure(error, target);
    };
    // Hidden like its folder, into which a glob may reach.
    const handle = `.attempt-${attemptId}-${filesMade++}`;
    const path = `${stagingUrl(target)}/${handle}`;
    const file = await open(path, 'wx').catch(fail);
    let size = 0;
    return {
      async write(bytes) {
        // Unlike `write`, `appendFile` carries on after a short write.
        await file.appendFile(bytes).catch(fail);
        size += bytes.length;
      },
      async finish() {
        await file.close().catch(fail);
        return { name, size, handle };
      },
      async abandon() {
        await Promise.allSettled([file.close(), rm(path, { force: true })]);
      },
    };
  },

  async publish(target, files) {
    if (!(await this.publishAtOnce(target, files, false))) throw outputExists(target.url);
  },

  /** A link or a mount point has to stay where it is, as has the working folder. */
  async canSwap(url) {
    try {
      await access(dirname(url), constants.W_OK);
      const [own, parent] = [await lstat(url), await stat(dirname(url))];
      const isInUse = `${process.cwd()}/`.startsWith(`${url}/`);
      return !own.isSymbolicLink() && own.dev === parent.dev && !isInUse;
    } catch {
      return false;
    }
  },

  async publishAtOnce(target, files, replaces) {
    if (target.isStagedInside) return false;
    const staging = stagingUrl(target);
    const winners = `${staging}/${WINNERS}`;
    try {
      await mkdir(winners);
      await moveInto(winners, staging, files);
      await writeFile(`${winners}/${SUCCESS_MARKER}`, '');
      // Nothing is awaited between these two, while the path is empty.
      if (replaces) tryRename(target.url, `${staging}/${REPLACED}`, ['ENOENT', 'EBUSY', 'EXDEV']);
      if (tryRename(winners, target.url, [...TAKEN, 'EBUSY'])) return true;
      for (const { handle, name } of files) {
        await rename(`${winners}/${name}`, `${staging}/${handle}`);
      }
      return false;
    } catch (error) {
      throw writeFailure(error, target);
    }
  },

  async place(target, files) {
    await moveInto(target.url, stagingUrl(target), files).catch((error: unknown) => {
      throw writeFailure(error, target);
    });
  },

  async discard(target) {
    // Moving the folder away first stops a `publish` under way from renaming a half-emptied one.
    const staging = stagingUrl(target);
    const rubbish = `${staging}-discarded`;
    try {
      tryRename(staging, rubbish, ['ENOENT']);
      const isUnpublished = existsSync(`${rubbish}/${WINNERS}`);
      if (isUnpublished) tryRename(`${rubbish}/${REPLACED}`, target.url, ['ENOENT', ...TAKEN]);
      await rm(rubbish, { recursive: true, force: true, maxRetries: 3 });
    } catch (error) {
      throw explainLocalError(error, `remove ${staging}`);
    }
  },
};
