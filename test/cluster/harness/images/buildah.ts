import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../command.ts';
import { cacheDirectory } from '../paths.ts';

/** The `config` section of an OCI image configuration. */
export interface ImageConfig {
  User?: string;
  Env?: string[];
  Entrypoint?: string[];
  Cmd?: string[];
  WorkingDir?: string;
}

export interface Layer {
  digest: string;
  /** Its files in buildah's store, in the form that overlayfs takes. */
  directory: string;
}

const home = join(cacheDirectory, 'buildah');
const storage = join(home, 'storage');

/** Runs buildah on a store of our own, which leaves the machine's images alone. */
export async function buildah(...args: string[]): Promise<string> {
  // buildah keeps the cache mounts of RUN steps in TMPDIR.
  const TMPDIR = join(home, 'tmp');
  await mkdir(TMPDIR, { recursive: true });
  const store = [`--root=${storage}`, `--runroot=${join(home, 'run')}`, '--storage-driver=overlay'];
  // The private mount namespace takes the store's mounts with it when buildah exits.
  const output = await run('unshare', ['--mount', 'buildah', ...store, ...args], {
    env: { TMPDIR, BUILDAH_ISOLATION: 'chroot' },
  });
  return output.trim();
}

/** Builds the Dockerfile in `context` from local images alone. */
export async function buildImage(tag: string, context: string, ...flags: string[]): Promise<void> {
  await buildah(
    'build',
    '--pull-never',
    '--layers',
    '--force-rm',
    `--tag=${tag}`,
    ...flags,
    context,
  );
}

export async function hasImage(tag: string): Promise<boolean> {
  return (await buildah('images', '--quiet', `--filter=reference=${tag}`)) !== '';
}

/**
 * An image's configuration and its layers, the lowest first. They are read from the store's own
 * index, because `buildah push` would compress every layer again at each build.
 */
export async function inspectImage(
  tag: string,
): Promise<{ id: string; config: ImageConfig; layers: Layer[] }> {
  const { FromImageID, OCIv1 } = JSON.parse(await buildah('inspect', '--type=image', tag));
  const indexFile = join(storage, 'overlay-layers', 'layers.json');
  const index: Record<string, string>[] = JSON.parse(await readFile(indexFile, 'utf8'));
  const layers = OCIv1.rootfs.diff_ids.map((digest: string) => {
    const id = index.find((layer) => layer['diff-digest'] === digest)?.id;
    if (id === undefined) throw new Error(`${indexFile} lacks the layer ${digest} of ${tag}.`);
    return { digest, directory: join(storage, 'overlay', id, 'diff') };
  });
  return { id: `sha256:${FromImageID}`, config: OCIv1.config, layers };
}
