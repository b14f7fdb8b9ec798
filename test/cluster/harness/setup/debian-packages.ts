import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { run } from '../command.ts';
import { step } from './script.ts';

const packageOfProgram = {
  buildah: 'buildah',
  dnsmasq: 'dnsmasq-base',
  ip: 'iproute2',
  nft: 'nftables',
  openssl: 'openssl',
  pgrep: 'procps',
  runc: 'runc',
};

/** Installs the programs that the cluster needs and this machine lacks. */
export async function installDebianPackages(): Promise<void> {
  const missing = Object.entries(packageOfProgram)
    .filter(([program]) => !isOnPath(program))
    .map(([, name]) => name);
  if (missing.length === 0) return;
  if (!isOnPath('apt-get')) {
    throw new Error(
      `The test cluster needs ${missing.join(', ')}. Install them and run this again.`,
    );
  }
  await step(`Installing ${missing.join(', ')}`, async () => {
    await run('apt-get', ['update']);
    await run('apt-get', ['install', '--yes', '--no-install-recommends', ...missing], {
      env: { DEBIAN_FRONTEND: 'noninteractive' },
    });
  });
}

export function isOnPath(program: string): boolean {
  const directories = process.env.PATH?.split(delimiter) ?? [];
  return directories.some((directory) => existsSync(join(directory, program)));
}
