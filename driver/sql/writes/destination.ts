/** What a save mode means for a folder. */
import { randomUUID } from 'node:crypto';
import type { OutputFolder, PendingFile } from '../../../common/files.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import { partitionFolder } from '../../../common/sql/sources/partition-paths.ts';
import { mapConcurrently } from '../../../common/storage/concurrently.ts';
import type { FileSystem } from '../../../common/storage/file-system.ts';
import { childUrl, segmentsOf } from '../../../common/storage/url.ts';
import { WHOLE_FOLDER } from '../../files/commit.ts';
import { listWhole, outputsAround } from '../../files/committed.ts';
import { MANIFEST_FOLDER } from '../../files/manifest-format.ts';
import type { SaveSpec } from './spec.ts';

/** What is replaced: the partitions that are `named` by static values, or those that are `written`. */
export type Replacement = 'nothing' | 'everything' | 'named' | 'written';

export function replacementOf(spec: SaveSpec, isDynamic: boolean): Replacement {
  if (spec.mode !== 'overwrite') return 'nothing';
  const named = Object.keys(spec.staticPartitions ?? {}).length;
  if (isDynamic && named < spec.partitionBy.length) return 'written';
  return named > 0 ? 'named' : 'everything';
}

/** Gives nothing if the mode says to leave the path as it is. */
export async function targetAt(
  fileSystem: FileSystem,
  url: string,
  { mode }: SaveSpec,
  replacement: Replacement,
): Promise<OutputFolder | undefined> {
  const target = { url, jobToken: randomUUID() };
  const found = await fileSystem.stat(url);
  if (found && mode === 'ignore') return undefined;
  if (found && mode === 'errorifexists') throw pathExists(url);
  await checkVisible(fileSystem, url, found !== undefined && replacement !== 'everything');
  if (!found) return target;
  if (replacement !== 'everything') {
    // Adding to a half-published folder would make it look whole.
    await listWhole(fileSystem, url, '_');
  } else if (segmentsOf(url).names.length === 0) {
    throw cannotWrite(url, 'that would remove a whole disk or bucket. Name a folder in it.');
  } else if (await fileSystem.output.canSwap(url)) {
    return target;
  }
  if (found.kind === 'folder') return { ...target, isStagedInside: true };
  throw cannotWrite(
    url,
    'it is a file, and a save makes a folder. Remove it, or name another path.',
  );
}

/** Readers of a streaming query's output see only the files in its manifest. */
async function checkVisible(fileSystem: FileSystem, url: string, keepsFolder: boolean) {
  for (const folder of outputsAround({ url, kind: 'folder' }).slice(keepsFolder ? 0 : 1)) {
    const manifest = childUrl(folder, MANIFEST_FOLDER);
    // The user may have rights to a partition, and none to the folder around it.
    if (!(await fileSystem.stat(manifest).catch(() => undefined))) continue;
    throw cannotWrite(
      url,
      `a streaming query writes ${folder}, and readers see only the files that ${manifest} lists. ` +
        'Save to another folder, or stop the query and overwrite the whole of this one.',
    );
  }
}

export function pathExists(url: string): AnalysisException {
  return new AnalysisException(
    'PATH_ALREADY_EXISTS',
    `The path ${url} already exists. Set the mode to overwrite or append, or save to another path.`,
  );
}

function cannotWrite(url: string, reason: string): AnalysisException {
  return new AnalysisException('INVALID_OUTPUT_PATH', `Cannot write ${url}: ${reason}`);
}

/** The folders whose old files go, relative to the output. */
export async function replacedFolders(
  fileSystem: FileSystem,
  url: string,
  spec: SaveSpec,
  replacement: Replacement,
  files: PendingFile[],
): Promise<string[]> {
  switch (replacement) {
    case 'nothing':
      return [];
    case 'everything':
      return [WHOLE_FOLDER];
    case 'written':
      return [...new Set(files.map(({ name }) => name.slice(0, name.lastIndexOf('/'))))];
    case 'named':
      return namedFolders(fileSystem, url, spec);
  }
}

async function namedFolders(fileSystem: FileSystem, url: string, spec: SaveSpec) {
  const values = new Map(Object.entries(spec.staticPartitions ?? {}));
  const depth = 1 + spec.partitionBy.findLastIndex((column) => values.has(column));
  let level = [url];
  for (const column of spec.partitionBy.slice(0, depth)) {
    const value = values.get(column);
    if (value === undefined) {
      const children = await mapConcurrently(level, (folder) => fileSystem.list(folder));
      level = children.flat().flatMap((child) => (child.kind === 'folder' ? child.url : []));
    } else {
      level = level.map((folder) => childUrl(folder, partitionFolder(column, value)));
    }
  }
  return level.map((folder) => folder.slice(childUrl(url, '').length));
}
