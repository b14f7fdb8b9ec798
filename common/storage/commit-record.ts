/**
 * How many files come to be added to a folder, and others removed, as one change.
 *
 * The job first writes its plan into the folder. Then it places its files, and claims the outcome.
 * Whoever finds the plan may claim the outcome too, to call the commit off, and only one claim
 * wins. Anyone may then carry the outcome out. The plan is removed before the outcome, so an
 * outcome counts only while its plan is there.
 */
import { KindlingError } from '../errors.ts';
import type { OutputFolder } from '../files.ts';
import { type FileSystem, SUCCESS_MARKER } from './file-system.ts';
import { childUrl, nameOf } from './url.ts';

export const RECORD_PREFIX = '_COMMIT-';
const VERSION = 1;

/** Its paths are relative to the output folder. */
export interface CommitPlan {
  /** In milliseconds since 1970. */
  started: number;
  isStagedInside: boolean;
  added: string[];
  /** The folders whose files are replaced. The empty path is the output folder itself. */
  replaced: string[];
  hadSuccess: boolean;
}

export type Outcome = { isCommitted: true; removed: string[] } | { isCommitted: false };

export interface CommitRecord {
  target: OutputFolder;
  plan: CommitPlan;
  outcome: Outcome | undefined;
}

type Job = Pick<OutputFolder, 'url' | 'jobToken'>;
type Part = 'plan' | 'outcome';

const partName = ({ jobToken }: Job, part: Part) => `${RECORD_PREFIX}${jobToken}.${part}`;
const partUrl = (job: Job, part: Part) => childUrl(job.url, partName(job, part));

export async function writePlan(fileSystem: FileSystem, job: Job, plan: CommitPlan) {
  await fileSystem.claim(partUrl(job, 'plan'), JSON.stringify({ version: VERSION, ...plan }));
}

/** It has no effect once there is an outcome. */
export async function claimOutcome(fileSystem: FileSystem, job: Job, outcome: Outcome) {
  await fileSystem.claim(partUrl(job, 'outcome'), JSON.stringify({ version: VERSION, ...outcome }));
}

async function readPart<T>(fileSystem: FileSystem, url: string): Promise<T | undefined> {
  const text = await fileSystem.text(url);
  if (text === undefined) return undefined;
  const part = parsed(text);
  const paths = [part?.added, part?.removed].flatMap((list) => list ?? []);
  if (part?.version === VERSION && paths.every(isWithinFolder)) return part as T;
  throw new KindlingError(
    `Cannot use the record of an unfinished commit, ${url}: it is damaged, or from a later ` +
      'release of Kindling. Upgrade, or remove the folder and write it again.',
  );
}

function parsed(text: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** A record orders files to be removed, so it must not reach outside its folder. */
function isWithinFolder(path: unknown): boolean {
  return typeof path === 'string' && path !== '' && !/(^|\/)\.{1,2}(\/|$)/.test(path);
}

async function readRecord(fileSystem: FileSystem, job: Job): Promise<CommitRecord | undefined> {
  const outcome = await readPart<Outcome>(fileSystem, partUrl(job, 'outcome'));
  const plan = await readPart<CommitPlan>(fileSystem, partUrl(job, 'plan'));
  return plan && { target: { ...job, isStagedInside: plan.isStagedInside }, plan, outcome };
}

/** The commits in a folder that are under way, or whose jobs died. */
export async function recordsIn(fileSystem: FileSystem, url: string): Promise<CommitRecord[]> {
  const records: CommitRecord[] = [];
  for (const entry of await fileSystem.list(url, RECORD_PREFIX)) {
    const [jobToken = '', part] = nameOf(entry.url).slice(RECORD_PREFIX.length).split('.');
    const record = part === 'plan' && (await readRecord(fileSystem, { url, jobToken }));
    if (record) records.push(record);
  }
  return records;
}

/** The files that may be in the folder, but are not its data. */
export function hiddenBy({ plan, outcome }: CommitRecord): string[] {
  return outcome?.isCommitted ? outcome.removed : plan.added;
}

/** Carries the outcome out and removes the record. It gives nothing if someone else has done so. */
export async function settle(fileSystem: FileSystem, job: Job): Promise<Outcome | undefined> {
  const record = await readRecord(fileSystem, job);
  if (record?.outcome) {
    await fileSystem.removeFiles(job.url, hiddenBy(record));
    if (record.outcome.isCommitted || record.plan.hadSuccess) {
      await fileSystem.claim(childUrl(job.url, SUCCESS_MARKER), '');
    }
    await fileSystem.removeFiles(job.url, [partName(job, 'plan')]);
  }
  await fileSystem.removeFiles(job.url, [partName(job, 'outcome')]);
  return record?.outcome;
}

/** Ends a job, whatever it has done so far: it is undone unless it has committed. */
export async function abandonCommit(fileSystem: FileSystem, target: OutputFolder): Promise<void> {
  // First, so that the job can place no more files.
  await fileSystem.output.discard(target);
  const parts = await fileSystem.list(target.url, RECORD_PREFIX + target.jobToken);
  if (parts.length === 0) return;
  await claimOutcome(fileSystem, target, { isCommitted: false });
  await settle(fileSystem, target);
}
