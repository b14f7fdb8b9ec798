import { KindlingError } from '../../common/errors.ts';
import { storageSettings } from '../../common/settings/storage.ts';
import { mapConcurrently } from '../../common/storage/concurrently.ts';
import type { Entry, FileSystem } from '../../common/storage/file-system.ts';
import type { Storage } from '../../common/storage/storage.ts';
import { absoluteUrl, childUrl, nameOf, segmentsOf } from '../../common/storage/url.ts';
import { committedFiles, type Input, type ListFolder, listWhole } from './committed.ts';
import { escapeGlob, expandBraces, hasGlobSyntax, namePattern, splitAtCommas } from './glob.ts';

const isVisible = (entry: Entry) => !/^[_.]/.test(nameOf(entry.url));
export const isRelative = (path: string) => !/^(\w+:)?\//.test(path);
export const byUrl = (a: Entry, b: Entry) => (a.url < b.url ? -1 : a.url > b.url ? 1 : 0);

/**
 * The files that a comma-separated list of files, folders and globs names. Items keep the list's
 * order, and each item's files are sorted, so that partitions are the same on every run.
 */
export async function listInputFiles(
  storage: Storage,
  paths: string,
  recursive: boolean,
): Promise<Entry[]> {
  const files = await committedFiles(storage, await rootsOf(storage, paths), (root, list) =>
    filesUnder(list, root, recursive),
  );
  return files.flat();
}

async function rootsOf(storage: Storage, paths: string): Promise<Input[]> {
  const url = absoluteUrl(paths);
  try {
    const items = splitAtCommas(paths);
    if (items.includes('')) {
      throw new KindlingError(
        `The list of inputs ${paths} has an empty item. Remove the extra comma.`,
      );
    }
    return (await mapConcurrently(items, (item) => findItem(storage, item))).flat();
  } catch (error) {
    // A name such as "report [final], 2.txt" is no list or glob, though it reads like one.
    const exact = hasGlobSyntax(paths) && (await (await storage.fileSystem(url)).stat(url));
    if (exact && isVisible(exact)) return [exact];
    throw error;
  }
}

/** What one file, folder or glob names, hidden or not, in order. */
export async function matchesOf(storage: Storage, item: string): Promise<Input[]> {
  // The name of the working folder is never a pattern.
  const pattern = isRelative(item) ? `${escapeGlob(process.cwd())}/${item}` : item;
  const fileSystem = await storage.fileSystem(absoluteUrl(item));
  const matches = await mapConcurrently(expandBraces(pattern), (alternative) =>
    findMatches(fileSystem, absoluteUrl(alternative)),
  );
  const distinct = new Map(matches.flat().map((entry) => [entry.url, entry]));
  return [...distinct.values()].sort(byUrl);
}

async function findItem(storage: Storage, item: string): Promise<Input[]> {
  const url = absoluteUrl(item);
  const matches = await matchesOf(storage, item);
  const visible = matches.filter(isVisible);
  if (visible.length > 0) return visible;

  if (matches.length > 0) {
    throw new KindlingError(
      `The input path ${url} names only what is hidden: as in Spark, names that start with ` +
        '"_" or "." are never read. Rename the input.',
    );
  }
  const problem = hasGlobSyntax(item) ? 'matches no file' : 'does not exist';
  const hint = isRelative(item) ? ` A relative path starts from ${process.cwd()}.` : '';
  throw new KindlingError(`The input path ${url} ${problem}. Check its spelling.${hint}`);
}

/** Walks down one name at a time, listing only the folders in which a wildcard has to choose. */
async function findMatches(fileSystem: FileSystem, pattern: string): Promise<Input[]> {
  const { root, names } = segmentsOf(pattern);
  let urls = [root || '/'];
  let listed: Entry[] | undefined;
  for (const { prefix, test } of names.map(namePattern)) {
    const folders = listed?.filter(({ kind }) => kind === 'folder').map(({ url }) => url) ?? urls;
    if (test) {
      const children = await mapConcurrently(folders, (url) => listWhole(fileSystem, url, prefix));
      listed = children.flat().filter(({ url }) => test(nameOf(url)));
    } else {
      listed = undefined;
      urls = folders.map((folder) => childUrl(folder, prefix));
    }
  }
  if (listed) return listed.map((entry) => ({ ...entry, isChosen: true }));
  const found = await mapConcurrently(urls, (url) => fileSystem.stat(url));
  return found.filter((entry) => entry !== undefined);
}

async function filesUnder(list: ListFolder, entry: Entry, recursive: boolean): Promise<Entry[]> {
  if (entry.kind === 'file') return [entry];
  const children = (await list(entry.url)).filter(isVisible).sort(byUrl);
  const inner = children.find(({ kind }) => kind === 'folder');
  if (!inner) return children;
  if (!recursive) {
    throw new KindlingError(
      `The input folder ${entry.url} holds another folder, ${nameOf(inner.url)}. Name the files ` +
        `with a glob such as ${entry.url}/*, or set ${storageSettings.recursiveInput.key}=true.`,
    );
  }
  return (await mapConcurrently(children, (child) => filesUnder(list, child, true))).flat();
}
