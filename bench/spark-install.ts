import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { cachePath } from './cache.ts';

export const SPARK_VERSION = '4.3.0';
export const NUMPY_VERSION = '2.4.6';

const run = promisify(execFile);

/** Installs the pinned PySpark, which carries Spark's jars, in a cached virtual environment. */
export async function installSpark(): Promise<{ python: string; sparkHome: string }> {
  const venv = cachePath('spark', 'venv');
  const python = join(venv, 'bin', 'python');
  // Written last, so that an interrupted installation is taken up again.
  const receipt = join(venv, `installed-pyspark-${SPARK_VERSION}-numpy-${NUMPY_VERSION}`);

  if (!existsSync(receipt)) {
    console.error(`Installing PySpark ${SPARK_VERSION} in ${venv} (about 500 MB, once)`);
    const packages = [`pyspark==${SPARK_VERSION}`, `numpy==${NUMPY_VERSION}`];
    try {
      await run('python3', ['-m', 'venv', venv]);
      await run(python, ['-m', 'pip', 'install', '--quiet', ...packages]);
    } catch (cause) {
      throw new Error(
        `Could not install PySpark in ${venv}. It needs python3 (3.11 or later) with venv and pip.`,
        { cause },
      );
    }
    await writeFile(receipt, '');
  }

  const findPackages = 'import sysconfig; print(sysconfig.get_path("purelib"))';
  const { stdout } = await run(python, ['-c', findPackages]);
  return { python, sparkHome: join(stdout.trim(), 'pyspark') };
}
