import { createHash } from 'node:crypto';

/** The longest label value, host name or Service name. */
const MAX_LENGTH = 63;

export const LABELS = {
  /** `driver` or `executor`. */
  role: 'kindling.dev/role',
  /** For people. It may be shortened, so programs select by UID or by submission. */
  appName: 'kindling.dev/app-name',
  appUid: 'kindling.dev/app-uid',
  submission: 'kindling.dev/submission-id',
  scheduleName: 'kindling.dev/scheduled-app-name',
} as const;

export type Role = 'driver' | 'executor';

/** The name of the container that runs Kindling, in a driver's pod and in an executor's. */
export const MAIN_CONTAINER = 'kindling';

/** The init container that gives an executor the files of `deps.files`. */
export const FILES_CONTAINER = 'kindling-files';

export function shortHash(text: string, length = 8): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length);
}

/**
 * `base` and `suffix` as a name that is valid for any object and as a label value. A base that has
 * to be changed gains a hash of itself, so that different bases never give one name.
 */
export function fitName(base: string, suffix = ''): string {
  const room = MAX_LENGTH - suffix.length;
  if (base.length <= room && /^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/.test(base)) return base + suffix;
  const hash = shortHash(base);
  const readable = base
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, room - hash.length - 1)
    .replace(/^-|-$/g, '');
  return (readable ? `${readable}-${hash}` : hash) + suffix;
}

export function executorSelector(submissionId: string): string {
  return `${LABELS.role}=executor,${LABELS.submission}=${submissionId}`;
}
