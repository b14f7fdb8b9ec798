import { execFile } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { installSpark } from '../../bench/spark-install.ts';

/**
 * Runs a PySpark script of this folder, on loopback, in `folder`. There it finds `question.json`,
 * and leaves `answer.json`.
 */
export async function askSpark<Answer>(script: string, folder: string, question: unknown) {
  const { python, sparkHome } = await installSpark();
  await writeFile(join(folder, 'question.json'), JSON.stringify(question));
  await promisify(execFile)(python, [join(import.meta.dirname, script)], {
    cwd: folder,
    maxBuffer: 1 << 28,
    env: {
      ...process.env,
      SPARK_HOME: sparkHome,
      SPARK_LOCAL_IP: '127.0.0.1',
      PYSPARK_PYTHON: python,
    },
  });
  return JSON.parse(await readFile(join(folder, 'answer.json'), 'utf8')) as Answer;
}
