import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { packageRoot } from '../../common/installation.ts';

const OWN_FOLDERS = ['dist', 'cli', 'common', 'driver', 'executor'].map(
  (folder) => join(packageRoot, folder) + sep,
);

export function isKindlingFile(path: string): boolean {
  return OWN_FOLDERS.some((folder) => path.startsWith(folder));
}

const needsKindling = new Map<string, boolean>();

function dependsOnKindling(folder: string): boolean {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const { name, dependencies, peerDependencies } = manifest;
    return name === 'kindling' || 'kindling' in { ...dependencies, ...peerDependencies };
  } catch {
    return false;
  }
}

/**
 * The folder of the package that holds a file, if executors may load that package. They may not
 * load Kindling's API, so it and the libraries built on it count as the application's own code.
 */
export function packageFolderOf(path: string): string | undefined {
  const folder = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/.][^\\/]*/.exec(path)?.[0];
  if (folder === undefined) return undefined;
  if (!needsKindling.has(folder)) needsKindling.set(folder, dependsOnKindling(folder));
  return needsKindling.get(folder) ? undefined : folder;
}
