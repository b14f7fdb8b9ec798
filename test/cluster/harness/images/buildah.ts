import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../command.ts';
import { cacheDirectory } from '../paths.ts';

const home = join(cacheDirectory, 'buildah');

/** Runs buildah on a store of our own, which leaves the machine's images alone. */
export async function buildah(...args: string[]): Promise<string> {
  // buildah keeps the cache mounts of RUN steps in TMPDIR.
  const TMPDIR = join(home, 'tmp');
  await mkdir(TMPDIR, { recursive: true });
  const store = [
    `--root=${join(home, 'storage')}`,
    `--runroot=${join(home, 'run')}`,
    '--storage-driver=overlay',
  ];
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
