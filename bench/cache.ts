import { homedir } from 'node:os';
import { join } from 'node:path';

/** A path in the per-user cache, where everything large stays so that the checkout does not grow. */
export function cachePath(...parts: string[]): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'kindling', ...parts);
}
