/** Fetches an application's files into a pod's working folder. */
import { createWriteStream } from 'node:fs';
import { copyFile, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { codeOf, KindlingError, messageOf } from '../../common/errors.ts';
import {
  LAUNCH_KEYS,
  parseConfigMapUrl,
  POD_PATHS,
  type Launch,
} from '../../common/kubernetes/launch.ts';
import { Storage } from '../../common/storage/storage.ts';
import { absoluteUrl } from '../../common/storage/url.ts';

export type PodPaths = Record<keyof typeof POD_PATHS, string>;

export async function readLaunch(paths: PodPaths): Promise<Launch> {
  const file = join(paths.launch, LAUNCH_KEYS.launch);
  const text = await readFile(file, 'utf8').catch(() => {
    throw new KindlingError(`There is no ${file}. This command runs only in the operator's pods.`);
  });
  const launch = JSON.parse(text);
  if (launch.version === 1) return launch;
  throw new KindlingError(
    "The operator is too new for this image's Kindling. Rebuild the image on a newer one.",
  );
}

/** The path that a `local://` or `file://` URL names. */
export function pathInImage(url: string): string | undefined {
  return /^(?:local|file):\/\/(\/.*)$/.exec(url)?.[1];
}

/** Puts each file in the working folder, under its own name. */
export async function fetchFiles(urls: string[], launch: Launch, paths: PodPaths): Promise<void> {
  const storage = new Storage(launch.settings);
  try {
    for (const url of new Set(urls)) {
      await fetchFile(url, join(paths.work, basename(url)), storage, paths).catch((error) => {
        const why = codeOf(error) === 'ENOENT' ? 'there is no such file' : messageOf(error);
        throw new KindlingError(`${url} could not be fetched: ${why}`, { cause: error });
      });
    }
  } finally {
    storage.close();
  }
}

async function fetchFile(url: string, target: string, storage: Storage, paths: PodPaths) {
  const entry = parseConfigMapUrl(url);
  const mounted = entry ? join(paths.configMaps, entry.name, entry.key) : pathInImage(url);
  if (mounted) return copyFile(mounted, target);

  const source = absoluteUrl(url);
  const fileSystem = await storage.fileSystem(source);
  const file = await fileSystem.stat(source);
  if (file?.kind !== 'file') throw new Error('there is no such object');
  const whole = { url: source, start: 0, end: file.size, fileSize: file.size };
  return pipeline(fileSystem.read(whole), createWriteStream(target));
}

export async function fetchExecutorFiles(): Promise<void> {
  const launch = await readLaunch(POD_PATHS);
  await fetchFiles(launch.files, launch, POD_PATHS);
}
