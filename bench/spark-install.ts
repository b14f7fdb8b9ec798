import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { cachePath } from './cache.ts';
import { installInVenv } from './venv.ts';

export const SPARK_VERSION = '4.3.0';
export const NUMPY_VERSION = '2.4.6';

/** Installs the pinned PySpark, which carries Spark's jars (500 MB), in a cached virtual environment. */
export async function installSpark(): Promise<{ python: string; sparkHome: string }> {
  const versions = { pyspark: SPARK_VERSION, numpy: NUMPY_VERSION };
  const python = await installInVenv(cachePath('spark', 'venv'), versions);
  const findPackages = 'import sysconfig; print(sysconfig.get_path("purelib"))';
  const { stdout } = await promisify(execFile)(python, ['-c', findPackages]);
  return { python, sparkHome: join(stdout.trim(), 'pyspark') };
}
