import { AnalysisException, unsupported } from '../../../common/sql/errors.ts';
import type { Options } from '../../../common/sql/sources/options.ts';
import { mapConcurrently } from '../../../common/storage/concurrently.ts';
import type { Entry, FileSystem } from '../../../common/storage/file-system.ts';
import type { Storage } from '../../../common/storage/storage.ts';
import { absoluteUrl, nameOf } from '../../../common/storage/url.ts';
import { expandBraces, namePattern } from '../../files/glob.ts';
import { byUrl, isRelative, listWhole, matchesOf } from '../../files/listing.ts';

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
): Promise<Root[]> {
  for (const option of ['modifiedBefore', 'modifiedAfter']) {
    if (options.text(option) !== undefined) throw unsupported(`The option ${option}`);
  }
  const isWanted = nameFilter(options.text('pathGlobFilter') ?? '*');
  const entries = await mapConcurrently(paths, (path) => resolvePath(storage, path));
  return mapConcurrently(entries.flat(), async (entry) => {
    const files = await filesUnder(await storage.fileSystem(entry.url), entry);
    return { ...entry, files: files.filter(({ url }) => isWanted(nameOf(url))) };
  });
}

function nameFilter(glob: string): (name: string) => boolean {
  const patterns = expandBraces(glob).map(namePattern);
  return (name) => patterns.some(({ prefix, test }) => (test ? test(name) : name === prefix));
}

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
async function filesUnder(fileSystem: FileSystem, root: Entry): Promise<Entry[]> {
  const files: Entry[][] = [];
  for (let level = [root]; level.length > 0;) {
    files.push(level.filter(({ kind }) => kind === 'file'));
    const folders = level.filter(({ kind }) => kind === 'folder');
    const children = await mapConcurrently(folders, ({ url }) => listWhole(fileSystem, url));
    level = children.flat().filter(isVisible);
  }
  return files.flat().sort(byUrl);
}
