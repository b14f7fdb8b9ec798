import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';

const run = promisify(execFile);

/** Installs these versions of Python packages in a virtual environment, once. Gives its Python. */
export async function installInVenv(
  venv: string,
  versions: Record<string, string>,
): Promise<string> {
  const python = join(venv, 'bin', 'python');
  // Written last, so that an interrupted installation is taken up again.
  const receipt = join(venv, ['installed', ...Object.entries(versions).flat()].join('-'));
  if (existsSync(receipt)) return python;

  const packages = Object.entries(versions).map(([name, version]) => `${name}==${version}`);
  console.error(`Installing ${packages.join(', ')} in ${venv} (once)`);
  try {
    await run('python3', ['-m', 'venv', venv]);
    await run(python, ['-m', 'pip', 'install', '--quiet', ...packages]);
  } catch (cause) {
    throw new Error(
      `Could not install ${packages.join(', ')} in ${venv}. It needs python3 (3.11 or later) with venv and pip.`,
      { cause },
    );
  }
  await writeFile(receipt, '');
  return python;
}
