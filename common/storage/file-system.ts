import { KindlingError, PermanentError } from '../errors.ts';
import type { FileSplit, OutputFolder, PendingFile } from '../files.ts';
import { childUrl, siblingUrl } from './url.ts';

export interface Entry {
  url: string;
  kind: 'file' | 'folder';
  /** Zero for a folder. */
  size: number;
  /** When a file was last changed, in milliseconds since 1970. Only `list` always tells. */
  modified?: number;
}

/** Local files or S3. Every URL is in the form that `absoluteUrl` gives. */
export interface FileSystem {
  readonly output: OutputProtocol;
  /** What is at `url`, if anything. */
  stat(url: string): Promise<Entry | undefined>;
  /** The children of a folder whose names start with `prefix`, in any order; none if it is missing. */
  list(folder: string, prefix?: string): Promise<Entry[]>;
  /** Every file below a folder, hidden or not, in any order. A link counts as a file. */
  walk(folder: string): Promise<string[]>;
  /** A small file's content, if it exists. */
  text(url: string): Promise<string | undefined>;
  /** Exactly the bytes of `range`, in chunks that the caller may keep. */
  read(range: FileSplit): AsyncIterable<Buffer>;
  /**
   * Writes a small file, which appears whole or not at all, unless one is there. It tells whether it
   * did. Rival writers must have different texts.
   */
  claim(url: string, text: string): Promise<boolean>;
  /** Writes a file under a name that nobody reads before this has ended, by when it is durable. */
  put(url: string, bytes: Uint8Array): Promise<void>;
  /** Moves a file within its disk or bucket, over any that is there. */
  move(from: string, to: string): Promise<void>;
  /** Removes a file, or a folder with all that it holds. A missing one is no error. */
  remove(url: string): Promise<void>;
  /** Removes files, and then those of their folders below `root` that this leaves empty. */
  removeFiles(root: string, paths: string[]): Promise<void>;
  close(): void;
}

/** How an output folder comes to appear whole or not at all. */
export interface OutputProtocol {
  /** Lets tasks create files, from now until `discard`. */
  open(target: OutputFolder): Promise<void>;
  /** `name` may have folders in it. */
  create(target: OutputFolder, name: string, attemptId: number): Promise<FileWriter>;
  /** Publishes `files` and `_SUCCESS`. It fails if the folder has appeared in the meantime. */
  publish(target: OutputFolder, files: PendingFile[]): Promise<void>;
  /** Whether `publishAtOnce` could replace what is at `url` now. */
  canSwap(url: string): Promise<boolean>;
  /**
   * Publishes `files` and `_SUCCESS` as the whole folder, in one step. Where that cannot be done,
   * it changes nothing and says so.
   */
  publishAtOnce(target: OutputFolder, files: PendingFile[], replaces: boolean): Promise<boolean>;
  /** Makes `files` appear one by one, beside whatever the folder holds. */
  place(target: OutputFolder, files: PendingFile[]): Promise<void>;
  /** Removes every trace of the job but a finished output. Any process may call it, at any time. */
  discard(target: OutputFolder): Promise<void>;
}

/** One attempt's file. Await each call before making the next. */
export interface FileWriter {
  write(bytes: Uint8Array): Promise<void>;
  finish(): Promise<PendingFile>;
  /** Drops what was written. It never fails: `discard` removes whatever it could not. */
  abandon(): Promise<void>;
}

/** How the name of each file that a task writes starts. */
export const PART_PREFIX = 'part-';

export const SUCCESS_MARKER = '_SUCCESS';

/** Stands in an S3 folder while its files are appearing one by one. It holds the job's token. */
export const COMMIT_MARKER = '_COMMITTING';

export const STAGING_PREFIX = '.kindling-';

/** A hidden folder on the output's own disk or bucket. */
export function stagingUrl({ url, jobToken, isStagedInside }: OutputFolder): string {
  return (isStagedInside ? childUrl : siblingUrl)(url, STAGING_PREFIX + jobToken);
}

export class OutputExists extends KindlingError {}

export function outputExists(url: string): KindlingError {
  return new OutputExists(
    `The output path ${url} already exists. Remove it, or save to another path.`,
  );
}

export class InputVanished extends PermanentError {}

export function inputVanished(url: string): PermanentError {
  return new InputVanished(
    `The input file ${url} was there when the job was planned, but this executor cannot find it. ` +
      'Keep it until the job ends; on a cluster, put it on S3 or on a volume that every pod mounts.',
  );
}

export function inputChanged(url: string): PermanentError {
  return new PermanentError(
    `The input file ${url} changed after the job was planned. Create the RDD again once it is complete.`,
  );
}
