import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findPackageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) {
    folder = dirname(folder);
  }
  return folder;
}

/** The folder of the running copy of Kindling, whether it runs from source or from dist/. */
export const packageRoot = findPackageRoot();

/** The release of Spark whose behaviour Kindling follows. */
export const SPARK_VERSION = '4.3.0';

export function packageVersion(): string {
  const manifest = readFileSync(join(packageRoot, 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

/** The built script that starts one of Kindling's processes, or holds its public API. */
export function entryPoint(name: 'index' | 'cli' | 'executor' | 'slot' | 'event-log'): string {
  return join(packageRoot, 'dist', `${name}.js`);
}
