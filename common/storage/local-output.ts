import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { codeOf, KindlingError } from '../errors.ts';
import type { OutputTarget } from '../files.ts';
import { outputExists, stagingUrl, SUCCESS_MARKER, type OutputProtocol } from './file-system.ts';
import { explainLocalError } from './local-errors.ts';

function writeFailure(error: unknown, target: OutputTarget): unknown {
  if (codeOf(error) !== 'ENOENT') return explainLocalError(error, `write ${target.url}`);
  return new KindlingError(
    `Cannot write ${target.url}: the job has ended, or its files in ${stagingUrl(target)} are ` +
      'out of reach. On a cluster, save to S3 or to a volume that every pod mounts.',
    { cause: error },
  );
}

/**
 * Each attempt writes a file of its own in the staging folder, and one rename publishes a folder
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
    const handle = `${name}.attempt-${attemptId}`;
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
    const staging = stagingUrl(target);
    const winners = `${staging}/winners`;
    try {
      await mkdir(winners);
      for (const { handle, name } of files) {
        await rename(`${staging}/${handle}`, `${winners}/${name}`);
      }
      await writeFile(`${winners}/${SUCCESS_MARKER}`, '');
      await rename(winners, target.url);
    } catch (error) {
      const taken = ['ENOTEMPTY', 'EEXIST', 'ENOTDIR'].includes(codeOf(error) ?? '');
      throw taken ? outputExists(target.url) : writeFailure(error, target);
    }
  },

  async discard(target) {
    // Moving the folder away first stops a `publish` under way from renaming a half-emptied one.
    const staging = stagingUrl(target);
    const rubbish = `${staging}-discarded`;
    try {
      await rename(staging, rubbish).catch((error: unknown) => {
        if (codeOf(error) !== 'ENOENT') throw error;
      });
      await rm(rubbish, { recursive: true, force: true, maxRetries: 3 });
    } catch (error) {
      throw explainLocalError(error, `remove ${staging}`);
    }
  },
};
