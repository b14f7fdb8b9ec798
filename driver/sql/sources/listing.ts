import type { Environment } from '../../../common/sql/environment.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import type { Options } from '../../../common/sql/sources/options.ts';
import { mapConcurrently } from '../../../common/storage/concurrently.ts';
import type { Entry, FileSystem } from '../../../common/storage/file-system.ts';
import type { Storage } from '../../../common/storage/storage.ts';
import { absoluteUrl, nameOf } from '../../../common/storage/url.ts';
import { committedFiles, type Input, type ListFolder } from '../../files/committed.ts';
import { byUrl, isRelative, matchesOf } from '../../files/listing.ts';
import { Manifests } from '../../files/manifests.ts';
import { fileFilterOf } from './file-filter.ts';

/** A file or a folder that the user named, with the files at any depth below it, in order. */
export interface Root extends Entry {
  files: Entry[];
}

/** A partition column's name may start with an underscore. */
export function isVisibleName(name: string): boolean {
  const isHidden = name.startsWith('.') || (name.startsWith('_') && !name.includes('='));
  return !isHidden && !name.endsWith('._COPYING_') && !name.endsWith('_$folder$');
}

const isVisible = ({ url }: Entry) => isVisibleName(nameOf(url));

export const isGlob = (path: string) => /[\\*?[{]/.test(path);

export async function listRoots(
  storage: Storage,
  inputs: Input[],
  options: Options,
  env: Environment,
  manifests = new Manifests(storage, env.settings),
): Promise<Root[]> {
  const { isWanted, needsTimes } = fileFilterOf(options, env);
  const filesOf = async (entry: Entry, list: ListFolder) => {
    const fileSystem = await storage.fileSystem(entry.url);
    return filesUnder(list, needsTimes ? await withTime(fileSystem, entry) : entry);
  };
  const files = await committedFiles(storage, inputs, filesOf, manifests);
  return inputs.map((input, i) => ({ ...input, files: files[i]!.filter(isWanted) }));
}

export async function withTime(fileSystem: FileSystem, entry: Entry): Promise<Entry> {
  if (entry.kind === 'folder' || entry.modified !== undefined) return entry;
  const siblings = await fileSystem.list(parentOf(entry.url), nameOf(entry.url));
  return siblings.find(({ url, kind }) => url === entry.url && kind === 'file') ?? entry;
}

export const parentOf = (url: string) => url.slice(0, Math.max(0, url.lastIndexOf('/')));

/** What a path names, unless that is hidden. */
export async function inputsAt(storage: Storage, path: string): Promise<Input[]> {
  const url = absoluteUrl(path);
  // A name such as "report [final].csv" is no glob, though it reads like one.
  const exact = await (await storage.fileSystem(url)).stat(url);
  if (exact) return exact.kind === 'folder' || isVisible(exact) ? [exact] : [];
  return isGlob(path) ? (await matchesOf(storage, path)).filter(isVisible) : [];
}

export async function requireInputsAt(storage: Storage, path: string): Promise<Input[]> {
  const inputs = await inputsAt(storage, path);
  if (inputs.length > 0) return inputs;

  const url = absoluteUrl(path);
  const exact = await (await storage.fileSystem(url)).stat(url);
  const problem = exact
    ? 'is hidden: as in Spark, files whose names start with "_" or "." are never read. Rename it.'
    : `${isGlob(path) ? 'matches no file' : 'does not exist'}. Check its spelling.`;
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
