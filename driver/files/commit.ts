/** Commits a job's files to a folder that may hold data already, and that others may be writing. */
import { KindlingError, messageOf } from '../../common/errors.ts';
import type { OutputFolder, PendingFile } from '../../common/files.ts';
import { log } from '../../common/log.ts';
import {
  abandonCommit,
  claimOutcome,
  type CommitPlan,
  RECORD_PREFIX,
  recordsIn,
  settle,
  writePlan,
} from '../../common/storage/commit-record.ts';
import { mapConcurrently } from '../../common/storage/concurrently.ts';
import {
  type FileSystem,
  outputExists,
  STAGING_PREFIX,
  SUCCESS_MARKER,
} from '../../common/storage/file-system.ts';
import { childUrl, foldersOf } from '../../common/storage/url.ts';

/** A commit that is older than this is taken to have died. Were it alive, it would fail cleanly. */
const STALE_MS = 3_600_000;

export const WHOLE_FOLDER = '';

export interface Change {
  files: PendingFile[];
  /** The folders, relative to the output, whose files are replaced. */
  replaced: string[];
  /** The output must have no files. */
  isExclusive: boolean;
}

/** Whether it fails or not, the caller must then call `abandonCommit`, which clears up. */
export async function commitChange(fileSystem: FileSystem, target: OutputFolder, change: Change) {
  const { output } = fileSystem;
  const { files, replaced, isExclusive } = change;
  if (await output.publishAtOnce(target, files, replaced.includes(WHOLE_FOLDER))) return;

  const plan: CommitPlan = {
    started: Date.now(),
    isStagedInside: target.isStagedInside ?? false,
    added: files.map(({ name }) => name),
    replaced,
    hadSuccess: (await fileSystem.stat(childUrl(target.url, SUCCESS_MARKER))) !== undefined,
  };
  await writePlan(fileSystem, target, plan);
  await clearTheWay(fileSystem, target, plan, isExclusive);
  const removed = await filesIn(fileSystem, target.url, replaced, plan.added);
  await fileSystem.removeFiles(target.url, [SUCCESS_MARKER]);
  if (await place(fileSystem, target, files)) {
    await claimOutcome(fileSystem, target, { isCommitted: true, removed });
    if (await conclude(fileSystem, target, plan, removed)) return;
  }
  // The marker that this job removed may have been that of the job that overtook it.
  if (plan.hadSuccess) await fileSystem.claim(childUrl(target.url, SUCCESS_MARKER), '');
  throw new KindlingError(
    `Cannot write ${target.url}: another job changed the same files at the same moment, so none ` +
      "of this job's rows are there. Run it again.",
  );
}

async function ownRecord(fileSystem: FileSystem, { url, jobToken }: OutputFolder) {
  return (await recordsIn(fileSystem, url)).find(({ target }) => target.jobToken === jobToken);
}

/** Gives false if another job has called this one off. */
async function place(fileSystem: FileSystem, target: OutputFolder, files: PendingFile[]) {
  try {
    await fileSystem.output.place(target, files);
    return true;
  } catch (error) {
    const record = await ownRecord(fileSystem, target).catch(() => Promise.reject(error));
    if (record && !record.outcome) throw error;
    return false;
  }
}

/** Each job writes its plan before it looks for others, so of two rivals at least one sees the other. */
async function clearTheWay(
  fileSystem: FileSystem,
  target: OutputFolder,
  plan: CommitPlan,
  isExclusive: boolean,
): Promise<void> {
  const records = await recordsIn(fileSystem, target.url);
  const others = records.filter((record) => record.target.jobToken !== target.jobToken);
  if (isExclusive) {
    const present = await filesIn(fileSystem, target.url, [WHOLE_FOLDER], []);
    if (others.length > 0 || present.length > 0) throw outputExists(target.url);
  }
  for (const other of others) {
    const isOver = other.outcome !== undefined || plan.started - other.plan.started > STALE_MS;
    const isRival = reaches(plan, other.plan) || reaches(other.plan, plan);
    if (isOver || isRival) await abandonCommit(fileSystem, other.target);
  }
}

/** Whether the first replaces a folder that the second changes. */
function reaches({ replaced }: CommitPlan, other: CommitPlan): boolean {
  const changed = [...other.added, ...other.replaced.map((folder) => `${folder}/`)];
  const folders = new Set([WHOLE_FOLDER, ...foldersOf(changed)]);
  return replaced.some((folder) => folders.has(folder));
}

async function filesIn(fileSystem: FileSystem, root: string, folders: string[], added: string[]) {
  const receiving = new Set(foldersOf(added));
  const start = childUrl(root, '').length;
  const walk = async (folder: string): Promise<string[]> => {
    const urls = await fileSystem.walk(folder === WHOLE_FOLDER ? root : childUrl(root, folder));
    const paths = urls.map((url) => url.slice(start));
    // A link that leads to the new files must stay, so it is emptied as a folder would be.
    const linked = await mapConcurrently(
      paths.filter((path) => receiving.has(path)),
      walk,
    );
    return [...paths.filter((path) => !receiving.has(path)), ...linked.flat()];
  };
  return (await mapConcurrently(folders, walk)).flat().filter((path) => !isBookkeeping(path));
}

function isBookkeeping(path: string): boolean {
  const prefixes = [STAGING_PREFIX, RECORD_PREFIX];
  return path === SUCCESS_MARKER || prefixes.some((prefix) => path.startsWith(prefix));
}

/** Tells whether the job's claim won. From then on, a failure to clear up does not fail the job. */
async function conclude(
  fileSystem: FileSystem,
  target: OutputFolder,
  { added }: CommitPlan,
  removed: string[],
): Promise<boolean> {
  const outcome = await settle(fileSystem, target).catch(async (error: unknown) => {
    const record = await ownRecord(fileSystem, target);
    log.warn(`The next write to ${target.url} will clear up after this one. ${messageOf(error)}`);
    return record?.outcome;
  });
  if (outcome) return outcome.isCommitted;

  // Another job has settled this one, and the files show how.
  const exists = async (path: string) =>
    (await fileSystem.stat(childUrl(target.url, path))) !== undefined;
  if (added.length > 0) return exists(added[0]!);
  return removed.length === 0 || !(await exists(removed[0]!));
}
