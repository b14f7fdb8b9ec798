import { codeOf, KindlingError, PermanentError } from '../errors.ts';

const FULL = 'Free some space, or save to another disk or to S3.';
const DENIED = 'permission is denied. Give this user access, or choose another path.';
const FILE_IN_THE_WAY = 'a part of that path is a file, not a folder. Choose another path.';

const EXPLANATIONS: Record<string, string> = {
  ENOSPC: `the disk is full. ${FULL}`,
  EDQUOT: `the disk quota is used up. ${FULL}`,
  EFBIG: 'a file would be larger than this system allows. Save in more partitions.',
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: 'the file system is read-only. Choose a writable folder, or S3.',
  ENOTDIR: FILE_IN_THE_WAY,
  EEXIST: FILE_IN_THE_WAY,
  ELOOP: 'its symbolic links form a loop. Remove one of them.',
};

export function isMissing(error: unknown): boolean {
  return codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
}

/** Turns a system error into one that gives the cause and the fix. `action` follows "Cannot". */
export function explainLocalError(error: unknown, action: string): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  const explanation = EXPLANATIONS[code];
  return explanation
    ? new PermanentError(`Cannot ${action}: ${explanation}`, { cause: error })
    : new KindlingError(`Cannot ${action}: ${(error as Error).message}`, { cause: error });
}
