// The node's images: each layer copied once, and one small JSON file for each name.
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { run } from '../command.ts';
import { clusterPath } from '../paths.ts';
import { inspectImage, type ImageConfig, type Layer } from './buildah.ts';

export interface Image {
  id: string;
  config: ImageConfig;
  /** Directories, the topmost layer first. */
  layers: string[];
}

/** Finds an image by its full name, or else one that was loaded without a tag. */
export async function findImage(reference: string): Promise<Image | undefined> {
  const name = reference.replace(/^docker\.io\/(library\/)?/, '');
  const file = [name, name.replace(/:[^/]*$/, '')].map(recordPath).find(existsSync);
  return file === undefined ? undefined : JSON.parse(await readFile(file, 'utf8'));
}

/** Copies an image out of buildah's store. Running containers keep the layers that they started on. */
export async function loadImage(source: string, name: string): Promise<void> {
  const { id, config, layers } = await inspectImage(source);
  const directories: string[] = [];
  for (const layer of layers) directories.unshift(await copyLayer(layer));

  const image: Image = { id, config, layers: [...new Set(directories)] };
  await writeFile(`${recordPath(name)}.part`, JSON.stringify(image));
  await rename(`${recordPath(name)}.part`, recordPath(name));
}

async function copyLayer({ digest, directory: source }: Layer): Promise<string> {
  const directory = clusterPath('images', 'layers', digest.slice(-16));
  if (existsSync(directory)) return directory;
  const draft = `${directory}.part`;
  await rm(draft, { recursive: true, force: true });
  await mkdir(dirname(draft), { recursive: true });
  // Nothing writes to a layer, so hard links do, unless the checkout is on another file system.
  const sameDisk = (await stat(source)).dev === (await stat(dirname(draft))).dev;
  await run('cp', ['--archive', ...(sameDisk ? ['--link'] : []), source, draft]);
  await rename(draft, directory);
  return directory;
}

function recordPath(name: string): string {
  return clusterPath('images', `${encodeURIComponent(name)}.json`);
}
