import { log } from '../../../common/log.ts';
import { sourceSettings } from '../../../common/settings/sources.ts';
import { InputVanished } from '../../../common/storage/file-system.ts';
import { DamagedFile } from '../../formats/reading.ts';
import type { FileRequest } from './reader.ts';

export function tolerates(
  { kernel, options }: FileRequest,
  option: 'ignoreMissingFiles' | 'ignoreCorruptFiles',
): boolean {
  return options.flag(option, sourceSettings[option].read(kernel.env.settings));
}

/** Throws the error, unless it is about a missing or damaged file and the user lets those pass. */
export function tolerating(request: FileRequest, error: unknown): void {
  if (!(error instanceof InputVanished || error instanceof DamagedFile)) throw error;
  const option = error instanceof InputVanished ? 'ignoreMissingFiles' : 'ignoreCorruptFiles';
  if (!tolerates(request, option)) throw error;
  log.warn(`Skipped a file or the rest of it, since ${option} is set. ${error.message}`);
}

/** Works through the request's files in order, and gives the results for those that could be read. */
export async function forEachFile<T>(
  request: FileRequest,
  call: (file: FileRequest['files'][number], position: number) => Promise<T>,
): Promise<T[]> {
  const results: T[] = [];
  for (const [position, file] of request.files.entries()) {
    try {
      results.push(await call(file, position));
    } catch (error) {
      tolerating(request, error);
    }
  }
  return results;
}
