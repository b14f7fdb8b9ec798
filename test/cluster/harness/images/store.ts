// The node's images: each layer unpacked once, and one small JSON file for each name.
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../command.ts';
import { clusterPath } from '../paths.ts';
import { buildah } from './buildah.ts';

export interface Image {
  id: string;
  /** The `config` section of an OCI image configuration. */
  config: {
    User?: string;
    Env?: string[];
    Entrypoint?: string[];
    Cmd?: string[];
    WorkingDir?: string;
  };
  /** Directories, the topmost layer first. */
  layers: string[];
}

interface Descriptor {
  digest: string;
}

const layout = clusterPath('images', 'oci');

/** Finds an image by its full name, or else one that was loaded without a tag. */
export async function findImage(reference: string): Promise<Image | undefined> {
  const name = reference.replace(/^docker\.io\/(library\/)?/, '');
  const file = [name, name.replace(/:[^/]*$/, '')].map(recordPath).find(existsSync);
  return file === undefined ? undefined : readJson(file);
}

/** Copies an image out of buildah's store. Running containers keep the layers that they started on. */
export async function loadImage(source: string, name: string): Promise<void> {
  await mkdir(layout, { recursive: true });
  const digestFile = clusterPath('images', 'digest');
  const flags = ['--disable-compression', `--digestfile=${digestFile}`];
  await buildah('push', ...flags, source, `oci:${layout}:last`);

  const digest = await readFile(digestFile, 'utf8');
  const manifest = await readJson<{ config: Descriptor; layers: Descriptor[] }>(
    blobPath({ digest }),
  );
  const { config } = await readJson<Pick<Image, 'config'>>(blobPath(manifest.config));
  const layers: string[] = [];
  for (const layer of manifest.layers) layers.unshift(await unpack(layer));

  const image: Image = { id: manifest.config.digest, config, layers: [...new Set(layers)] };
  await writeFile(`${recordPath(name)}.part`, JSON.stringify(image));
  await rename(`${recordPath(name)}.part`, recordPath(name));
}

async function unpack(layer: Descriptor): Promise<string> {
  const directory = clusterPath('images', 'layers', layer.digest.slice(-16));
  if (existsSync(directory)) return directory;
  const draft = `${directory}.part`;
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft, { recursive: true });
  const flags = ['--extract', '--verbose', '--numeric-owner', `--file=${blobPath(layer)}`];
  const members = await run('tar', flags, { cwd: draft });
  // A layer records a deletion as the file `.wh.NAME`; overlayfs wants the device 0:0 at `NAME`.
  for (const [marker, parent = '', name = ''] of members.matchAll(/^(.*\/)?\.wh\.(.+)$/gm)) {
    if (name === '.wh..opq')
      throw new Error(`Cannot load an image that replaces all of /${parent}.`);
    await rm(join(draft, marker));
    await run('mknod', [join(draft, parent, name), 'c', '0', '0']);
  }
  await rename(draft, directory);
  return directory;
}

function recordPath(name: string): string {
  return clusterPath('images', `${encodeURIComponent(name)}.json`);
}

function blobPath({ digest }: Descriptor): string {
  return join(layout, 'blobs', ...digest.split(':'));
}

async function readJson<T>(file: string): Promise<T> {
  return JSON.parse(await readFile(file, 'utf8'));
}
