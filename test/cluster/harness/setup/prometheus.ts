import { existsSync } from 'node:fs';
import { mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../command.ts';
import { cacheDirectory, prometheusDirectory } from '../paths.ts';
import { isOnPath } from './debian-packages.ts';
import { step } from './script.ts';

/** Debian's package is unpacked and not installed, since installing it starts a service. */
export async function unpackPrometheus(): Promise<void> {
  if (existsSync(prometheusDirectory) || (isOnPath('prometheus') && isOnPath('promtool'))) return;
  await step('Unpacking prometheus', async () => {
    const cwd = await mkdtemp(join(cacheDirectory, 'download-'));
    try {
      await run('apt-get', ['update']);
      // Since Debian 13, promtool is a package of its own.
      const separate = await run('apt-cache', ['search', '--names-only', '^promtool$']);
      await run('apt-get', ['download', 'prometheus', ...(separate ? ['promtool'] : [])], { cwd });
      for (const file of await readdir(cwd)) await run('dpkg', ['--extract', file, '.'], { cwd });
      await rename(join(cwd, 'usr', 'bin'), prometheusDirectory);
    } finally {
      await rm(cwd, { recursive: true, force: true });
    }
  });
}
