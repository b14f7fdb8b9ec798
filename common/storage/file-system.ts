import { KindlingError, PermanentError } from '../errors.ts';
import type { FileSplit, OutputTarget, PendingFile } from '../files.ts';
import { siblingUrl } from './url.ts';

export interface Entry {
  url: string;
  kind: 'file' | 'folder';
  /** Zero for a folder. */
  size: number;
}

/** Local files or S3. Every URL is in the form that `absoluteUrl` gives. */
export interface FileSystem {
  readonly output: OutputProtocol;
  /** What is at `url`, if anything. */
  stat(url: string): Promise<Entry | undefined>;
  /** The children of a folder whose names start with `prefix`, in any order; none if it is missing. */
  list(folder: string, prefix?: string): Promise<Entry[]>;
  /** Exactly the bytes of `range`, in chunks that the caller may keep. */
  read(range: FileSplit): AsyncIterable<Buffer>;
  /**
   * Writes a small file, which appears whole or not at all, unless one is there. It tells whether it
   * did. Rival writers must have different texts.
   */
  claim(url: string, text: string): Promise<boolean>;
  /** Removes a file, or a folder with all that it holds. A missing one is no error. */
  remove(url: string): Promise<void>;
  close(): void;
}

/** How an output folder comes to appear whole or not at all. */
export interface OutputProtocol {
  /** Lets tasks create files, from now until `discard`. */
  open(target: OutputTarget): Promise<void>;
  create(target: OutputTarget, name: string, attemptId: number): Promise<FileWriter>;
  /** Publishes `files` and `_SUCCESS`. It fails if the folder has appeared in the meantime. */
  publish(target: OutputTarget, files: PendingFile[]): Promise<void>;
  /** Removes every trace of the job but a finished output. Any process may call it, at any time. */
  discard(target: OutputTarget): Promise<void>;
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

/** A hidden neighbour of the output folder: outside it, yet on the same disk or bucket. */
export function stagingUrl(target: OutputTarget): string {
  return siblingUrl(target.url, `.kindling-${target.jobToken}`);
}

export function outputExists(url: string): KindlingError {
  return new KindlingError(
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
