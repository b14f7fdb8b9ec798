/** Lists files as they were before a commit or as they are after it, and never in between. */
import { KindlingError, PermanentError } from '../../common/errors.ts';
import {
  type CommitRecord,
  hiddenBy,
  RECORD_PREFIX,
  recordsIn,
} from '../../common/storage/commit-record.ts';
import { mapConcurrently } from '../../common/storage/concurrently.ts';
import {
  COMMIT_MARKER,
  type Entry,
  type FileSystem,
  SUCCESS_MARKER,
} from '../../common/storage/file-system.ts';
import type { Storage } from '../../common/storage/storage.ts';
import { childUrl, nameOf, parentUrl, segmentsOf } from '../../common/storage/url.ts';
import { MANIFEST_FOLDER } from './manifest-format.ts';
import { Manifests } from './manifests.ts';

/** A folder that never stops changing is taken as the last listing finds it. */
const MOST_LISTINGS = 10;

export type ListFolder = (folder: string) => Promise<Entry[]>;

/** A file or folder that the user has named, or that a wildcard has chosen. */
export interface Input extends Entry {
  isChosen?: boolean;
}

interface Marks {
  folder: string;
  hasManifest: boolean;
  /** Differs whenever a commit has begun, been decided or ended. */
  stamp: string;
  records: CommitRecord[];
}

/** Lists a folder, unless the listing shows that an RDD's save has published only a part of it. */
export async function listWhole(
  fileSystem: FileSystem,
  folder: string,
  prefix = '',
): Promise<Entry[]> {
  const children = await fileSystem.list(folder, prefix);
  const has = (name: string) => children.some(({ url }) => nameOf(url) === name);
  if (has(COMMIT_MARKER) && !has(SUCCESS_MARKER)) throw incomplete(folder);
  return children;
}

export class IncompleteInput extends KindlingError {}

function incomplete(folder: string): KindlingError {
  return new IncompleteInput(
    `The input folder ${folder} is incomplete: a job is publishing it, or died while doing so. ` +
      `Wait for ${SUCCESS_MARKER} to appear, or remove the folder and run that job again.`,
  );
}

/** The committed files of each root. `filesOf` finds them, and is asked again if a commit overlaps. */
export async function committedFiles(
  storage: Storage,
  roots: Input[],
  filesOf: (root: Entry, list: ListFolder) => Promise<Entry[]>,
  manifests = new Manifests(storage),
): Promise<Entry[][]> {
  const watched = new Set(roots.flatMap(outputsAround));
  const list: ListFolder = async (folder) => {
    const committed = await manifests.childrenOf(folder);
    if (committed) return [...committed.values()];
    const children = await listWhole(await storage.fileSystem(folder), folder);
    const isChanging = children.some(isRecord);
    if (isChanging) watched.add(folder);
    if (isChanging || !children.some(isManifest)) return children;
    manifests.add(folder);
    return [...((await manifests.childrenOf(folder)) ?? children).values()];
  };
  const committedOf = async (root: Input) => {
    const isChosenFile = root.kind === 'file' && root.isChosen;
    const siblings = isChosenFile ? await manifests.childrenOf(parentUrl(root.url)) : undefined;
    return siblings && !siblings.has(root.url) ? [] : filesOf(root, list);
  };
  const readMarks = () => mapConcurrently([...watched], (folder) => marksOf(storage, folder));
  const stampOf = (marks: Marks[]) => marks.map(({ stamp }) => stamp).join('\n');

  let before = await readMarks();
  for (let listings = 1; ; listings++) {
    manifests.startListing();
    for (const { folder, hasManifest } of before) if (hasManifest) manifests.add(folder);
    const files = await mapConcurrently(roots, committedOf);
    const after = await readMarks();
    if (stampOf(before) === stampOf(after) || listings === MOST_LISTINGS) {
      return withoutHidden(
        files,
        after.flatMap(({ records }) => records),
      );
    }
    before = after;
  }
}

const isRecord = ({ url }: Entry) => nameOf(url).startsWith(RECORD_PREFIX);

const isManifest = ({ url }: Entry) => nameOf(url) === MANIFEST_FOLDER;

/** The folders to which a job may be writing the root: its own, and those above its partitions. */
export function outputsAround({ url, kind }: Pick<Entry, 'url' | 'kind'>): string[] {
  const folders = [kind === 'folder' ? url : parentUrl(url)];
  const isPartition = (folder: string) => segmentsOf(folder).names.at(-1)?.includes('=');
  while (isPartition(folders.at(-1)!)) folders.push(parentUrl(folders.at(-1)!));
  return folders;
}

async function marksOf(storage: Storage, folder: string): Promise<Marks> {
  const fileSystem = await storage.fileSystem(folder);
  const entries = await fileSystem.list(folder, '_').catch((error: unknown) => {
    // The user may have the right to read a file or a partition, and not the folder around it.
    if (error instanceof PermanentError) return [];
    throw error;
  });
  const marks = entries.filter((entry) => isRecord(entry) || nameOf(entry.url) === SUCCESS_MARKER);
  const records = marks.some(isRecord) ? await recordsIn(fileSystem, folder) : [];
  const names = marks.map(({ url, modified }) => `${nameOf(url)} ${modified}`).sort();
  const states = records.map(({ target, outcome }) => target.jobToken + outcome?.isCommitted);
  // The only batch write that such a folder takes is one that replaces it, manifest and all.
  const isReplaced = records.some(({ outcome }) => outcome?.isCommitted);
  const hasManifest = entries.some(isManifest) && !isReplaced;
  return { folder, hasManifest, stamp: [...names, ...states.sort()].join(), records };
}

function withoutHidden(files: Entry[][], records: CommitRecord[]): Entry[][] {
  const hidden = new Set(
    records.flatMap((record) => hiddenBy(record).map((path) => childUrl(record.target.url, path))),
  );
  const shown = files.map((entries) => entries.filter(({ url }) => !hidden.has(url)));
  // Before its first commit a folder did not exist, which is not the same as having no rows.
  const first = records.find(({ plan, outcome }) => !plan.isStagedInside && !outcome?.isCommitted);
  if (first && shown.every((entries) => entries.length === 0)) throw incomplete(first.target.url);
  return shown;
}
