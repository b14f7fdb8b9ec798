import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { cachePath } from './cache.ts';
import { installSpark, SPARK_VERSION } from './spark-install.ts';

const run = promisify(execFile);

/** Compiles a folder of Java or of Scala against Spark, and gives the path of the cached jar. */
export async function buildSparkJar(folder: string, language: 'java' | 'scala'): Promise<string> {
  const names = (await readdir(folder)).filter((name) => name.endsWith(`.${language}`));
  const sources = names.sort().map((name) => join(folder, name));
  const hash = createHash('sha256').update(SPARK_VERSION);
  for (const source of sources) hash.update(await readFile(source));
  const jar = cachePath('spark', 'jars', `${hash.digest('hex').slice(0, 16)}.jar`);
  if (existsSync(jar)) return jar;

  const classPath = join((await installSpark()).sparkHome, 'jars', '*');
  await mkdir(cachePath('spark', 'jars'), { recursive: true });
  const classes = await mkdtemp(`${jar}-`);
  try {
    const files = ['-encoding', 'UTF-8', '-d', classes, ...sources];
    // Spark's jars include the Scala compiler.
    await (language === 'java'
      ? run('javac', ['-proc:none', '-cp', classPath, ...files])
      : run('java', ['-cp', classPath, 'scala.tools.nsc.Main', '-usejavacp', ...files]));
    await run('jar', ['--create', '--file', `${classes}.jar`, '-C', classes, '.']);
    await rename(`${classes}.jar`, jar);
  } catch (cause) {
    throw new Error(`Could not compile ${folder}. It needs a JDK, 17 or later.`, { cause });
  } finally {
    await rm(classes, { recursive: true });
  }
  return jar;
}
