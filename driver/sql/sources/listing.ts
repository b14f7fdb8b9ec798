import type { Environment } from '../../../common/sql/environment.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import type { Options } from '../../../common/sql/sources/options.ts';
import { mapConcurrently } from '../../../common/storage/concurrently.ts';
import type { Entry, FileSystem } from '../../../common/storage/file-system.ts';
import type { Storage } from '../../../common/storage/storage.ts';
import { absoluteUrl, nameOf } from '../../../common/storage/url.ts';
import { committedFiles, type ListFolder } from '../../files/committed.ts';
import { byUrl, isRelative, matchesOf } from '../../files/listing.ts';
import { fileFilterOf } from './file-filter.ts';

/** A file or a folder that the user named, with the files at any depth below it, in order. */
export interface Root extends Entry {
  files: Entry[];
}

/** A partition column's name may start with an underscore. */
function isVisible({ url }: Entry): boolean {
  const name = nameOf(url);
  const isHidden = name.startsWith('.') || (name.startsWith('_') && !name.includes('='));
  return !isHidden && !name.endsWith('._COPYING_') && !name.endsWith('_$folder$');
}

export async function listRoots(
  storage: Storage,
  paths: string[],
  options: Options,
  env: Environment,
): Promise<Root[]> {
  const { isWanted, needsTimes } = fileFilterOf(options, env);
  const entries = await mapConcurrently(paths, (path) => resolvePath(storage, path));
  const roots = entries.flat();
  const files = await committedFiles(storage, roots, async (entry, list) => {
    const fileSystem = await storage.fileSystem(entry.url);
    const root = needsTimes ? await withTime(fileSystem, entry) : entry;
    return filesUnder(list, root);
  });
  return roots.map((root, i) => ({ ...root, files: files[i]!.filter(isWanted) }));
}

async function withTime(fileSystem: FileSystem, entry: Entry): Promise<Entry> {
  if (entry.kind === 'folder' || entry.modified !== undefined) return entry;
  const siblings = await fileSystem.list(parentOf(entry.url), nameOf(entry.url));
  return siblings.find(({ url, kind }) => url === entry.url && kind === 'file') ?? entry;
}

export const parentOf = (url: string) => url.slice(0, Math.max(0, url.lastIndexOf('/')));

async function resolvePath(storage: Storage, path: string): Promise<Entry[]> {
  const url = absoluteUrl(path);
  const isGlob = /[\\*?[{]/.test(path);
  // A name such as "report [final].csv" is no glob, though it reads like one.
  const exact = await (await storage.fileSystem(url)).stat(url);
  if (exact && (exact.kind === 'folder' || isVisible(exact))) return [exact];
  const matches = exact || !isGlob ? [] : (await matchesOf(storage, path)).filter(isVisible);
  if (matches.length > 0) return matches;

  const problem = exact
    ? 'is hidden: as in Spark, files whose names start with "_" or "." are never read. Rename it.'
    : `${isGlob ? 'matches no file' : 'does not exist'}. Check its spelling.`;
  const hint = isRelative(path) && !exact ? ` A relative path starts from ${process.cwd()}.` : '';
  throw new AnalysisException('PATH_NOT_FOUND', `The path ${url} ${problem}${hint}`);
}

/** A level at a time, which bounds the number of listings under way. */
async function filesUnder(list: ListFolder, root: Entry): Promise<Entry[]> {
  const files: Entry[][] = [];
  for (let level = [root]; level.length > 0;) {
    files.push(level.filter(({ kind }) => kind === 'file'));
    const folders = level.filter(({ kind }) => kind === 'folder');
    const children = await mapConcurrently(folders, ({ url }) => list(url));
    level = children.flat().filter(isVisible);
  }
  return files.flat().sort(byUrl);
}
