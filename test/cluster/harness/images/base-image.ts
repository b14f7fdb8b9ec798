import { mkdir, mkdtemp, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run } from '../command.ts';
import { shortHash } from '../paths.ts';
import { step } from '../setup/script.ts';
import { buildImage, hasImage } from './buildah.ts';

const nodePackage = `node-linux-${process.arch}@24.23.0`;
const npmPackage = 'npm@11.19.1';

const debianPackages = [
  ...'bash coreutils dash grep sed'.split(' '),
  ...'libacl1 libattr1 libc6 libgcc-s1 libgmp10 libpcre2-8-0 libselinux1 libstdc++6 libtinfo6'.split(
    ' ',
  ),
];
const programOrLibrary = /^(\/usr)?\/(bin\/.+|lib.*\.so\.\d+)$/gm;

const dockerfile = `FROM scratch
COPY root /
ENV PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
`;

/**
 * Makes a stand-in for `node:24-slim` with no image registry: Node and npm from the npm registry,
 * over this machine's shell, core utilities and C libraries. Resolves to the image's name.
 */
export async function ensureBaseImage(): Promise<string> {
  const recipe = await readFile(import.meta.filename, 'utf8');
  const tag = `localhost/kindling-base:${shortHash(recipe)}`;
  if (await hasImage(tag)) return tag;

  await step('Making the base image', async () => {
    const context = await mkdtemp(join(tmpdir(), 'kindling-base-'));
    try {
      const root = join(context, 'root');
      await layOutRoot(root);
      await copyDebianFiles(root);
      await installNode(root, context);
      await writeFile(join(context, 'Dockerfile'), dockerfile);
      await buildImage(tag, context);
    } finally {
      await rm(context, { recursive: true, force: true });
    }
  });
  return tag;
}

async function layOutRoot(root: string): Promise<void> {
  const directories = ['etc', 'home/node', 'root', 'run', 'tmp', 'usr/local/bin', 'var/cache'];
  for (const directory of directories) await mkdir(join(root, directory), { recursive: true });
  await run('chmod', ['1777', join(root, 'tmp')]);
  for (const directory of ['bin', 'sbin', 'lib', 'lib64']) {
    await mkdir(join(root, 'usr', directory));
    await symlink(`usr/${directory}`, join(root, directory));
  }
  await symlink('../run', join(root, 'var/run'));
  const users = 'root:x:0:0::/root:/bin/sh\nnode:x:1000:1000::/home/node:/bin/sh\n';
  await writeFile(join(root, 'etc/passwd'), users);
  await writeFile(join(root, 'etc/group'), 'root:x:0:\nnode:x:1000:\n');
}

async function copyDebianFiles(root: string): Promise<void> {
  const listing = await run('dpkg', ['--listfiles', ...debianPackages]);
  const files = (listing.match(programOrLibrary) ?? []).map((file) =>
    file.replace(/^(\/usr)?/, '/usr'),
  );
  await run('cp', ['--dereference', '--parents', ...new Set(files), root]);
}

async function installNode(root: string, scratch: string): Promise<void> {
  const unpack = async (name: string, directory: string, ...members: string[]) => {
    const tarball = (await run('npm', ['pack', '--silent', name], { cwd: scratch })).trim();
    await mkdir(directory, { recursive: true });
    const flags = ['--extract', '--no-same-owner', '--strip-components=1'];
    await run('tar', [...flags, `--file=${join(scratch, tarball)}`, ...members], {
      cwd: directory,
    });
  };
  await unpack(nodePackage, join(root, 'usr/local'), 'package/bin/node');
  await unpack(npmPackage, join(root, 'usr/local/lib/node_modules/npm'));
  await symlink('../lib/node_modules/npm/bin/npm-cli.js', join(root, 'usr/local/bin/npm'));
}
