import { copyFile, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { image } from '../clients.ts';
import { run } from '../command.ts';
import { repositoryRoot } from '../paths.ts';
import { step } from '../setup/script.ts';
import { ensureBaseImage } from './base-image.ts';
import { buildah, buildImage, hasImage } from './buildah.ts';
import { findImage, loadImage } from './store.ts';

/** Builds the images that pods can run, and loads them onto the node. */
export async function buildImages(programs: string): Promise<void> {
  const base = await ensureBaseImage();
  await loadSeaweedFs(base, programs);
  await step(`Building ${image}`, async () => {
    await inScratchDirectory(async (scratch) => {
      const flags = [`--build-arg=BASE_IMAGE=${base}`, ...(await npmSettingsFlags(scratch))];
      await buildImage(`localhost/${image}`, repositoryRoot, ...flags);
    });
    await loadImage(`localhost/${image}`, image);
    await buildah('rmi', '--prune');
  });
}

/** Hands this machine's npm registry, proxy and certificates to the build, but not to the image. */
async function npmSettingsFlags(scratch: string): Promise<string[]> {
  const config = JSON.parse(await run('npm', ['config', 'list', '--json']));
  const lines = ['registry', 'proxy', 'https-proxy']
    .filter((key) => config[key])
    .map((key) => `${key}=${config[key]}`);
  const npmrc = join(scratch, 'npmrc');
  const flags = [`--secret=id=npmrc,src=${npmrc}`];
  if (config.cafile) {
    lines.push('cafile=/run/npm-ca');
    flags.push(`--volume=${config.cafile}:/run/npm-ca:ro`);
  }
  await writeFile(npmrc, lines.join('\n'));
  return flags;
}

/** The chart's development S3 store names the published image; this one stands in for every tag. */
async function loadSeaweedFs(base: string, programs: string): Promise<void> {
  const name = 'chrislusf/seaweedfs';
  if (await findImage(name)) return;
  await step(`Building ${name}`, async () => {
    const tag = `localhost/seaweedfs:${basename(programs)}`;
    if (!(await hasImage(tag))) {
      await inScratchDirectory(async (context) => {
        const dockerfile = `FROM ${base}\nCOPY weed /usr/bin/\nWORKDIR /data\nENTRYPOINT ["weed"]\n`;
        await writeFile(join(context, 'Dockerfile'), dockerfile);
        await copyFile(join(programs, 'weed'), join(context, 'weed'));
        await buildImage(tag, context);
      });
    }
    await loadImage(tag, name);
  });
}

async function inScratchDirectory(work: (directory: string) => Promise<void>): Promise<void> {
  const directory = await mkdtemp(join(tmpdir(), 'kindling-image-'));
  try {
    await work(directory);
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}
