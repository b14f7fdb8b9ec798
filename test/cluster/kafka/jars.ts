import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { cachePath } from '../../../bench/cache.ts';

export const run = promisify(execFile);

/** Short runs are over before the optimizing compiler or a parallel collector would pay. */
export const JAVA_FLAGS = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xmx512m'];

/** A folder of these artifacts and all that they need, which Maven fetches once. */
export async function mavenJars(artifacts: string[]): Promise<string> {
  const hash = createHash('sha256').update(artifacts.join()).digest('hex');
  const folder = cachePath('kafka', hash.slice(0, 16));
  if (existsSync(folder)) return folder;

  await mkdir(cachePath('kafka'), { recursive: true });
  const draft = await mkdtemp(`${folder}-`);
  try {
    await writeFile(join(draft, 'pom.xml'), pomOf(artifacts));
    const goal = ['dependency:copy-dependencies', '-DoutputDirectory=.'];
    await run('mvn', ['-q', '-B', ...goal], { cwd: draft });
    await rename(draft, folder);
  } catch (cause) {
    await rm(draft, { recursive: true });
    if (existsSync(folder)) return folder;
    throw new Error(`Could not fetch ${artifacts[0]}. It needs Maven and Java 17.`, { cause });
  }
  return folder;
}

function pomOf(artifacts: string[]): string {
  const coordinates = (artifact: string) => {
    const [group, name, version] = artifact.split(':');
    return `<groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>`;
  };
  const dependencies = artifacts.map((it) => `<dependency>${coordinates(it)}</dependency>`);
  return `<project>
    <modelVersion>4.0.0</modelVersion>${coordinates('dev.kindling:tests:1')}
    <dependencies>${dependencies.join('')}</dependencies>
  </project>`;
}
