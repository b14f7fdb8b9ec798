/** The option `cleanSource`: what becomes of a file once its batch is committed. */
import { KindlingError, messageOf } from '../../../../common/errors.ts';
import { log } from '../../../../common/log.ts';
import { badOption, type Options } from '../../../../common/sql/sources/options.ts';
import { mapConcurrently } from '../../../../common/storage/concurrently.ts';
import type { FileSystem } from '../../../../common/storage/file-system.ts';
import {
  absoluteUrl,
  childUrl,
  nameOf,
  parentUrl,
  segmentsOf,
} from '../../../../common/storage/url.ts';
import { expandBraces, namePattern } from '../../../files/glob.ts';
import { withTime } from '../../../sql/sources/listing.ts';
import type { StreamFile } from './file-log.ts';

/** It never fails: a file that stays is not read again either. */
export type Cleaner = (files: StreamFile[]) => Promise<void>;

/** `pattern` is the stream's path, as an absolute glob. */
export function cleanerOf(
  fileSystem: FileSystem,
  pattern: string,
  options: Options,
): Cleaner | undefined {
  const mode = options.choice('cleanSource', 'off', 'delete', 'archive');
  if (mode === 'off') return undefined;
  const archive = mode === 'archive' ? archiveOf(pattern, options) : undefined;

  const clean = async ({ url, size, modified }: StreamFile) => {
    const found = await fileSystem.stat(url);
    // What has taken the file's place has never been read.
    if (found?.size !== size || (await withTime(fileSystem, found)).modified !== modified) return;
    if (archive === undefined) await fileSystem.removeFiles(parentUrl(url), [nameOf(url)]);
    else await fileSystem.move(url, childUrl(archive, segmentsOf(url).names.join('/')));
  };
  return async (files) => {
    await mapConcurrently(files, (file) =>
      clean(file).catch((error: unknown) => {
        log.warn(`${file.url} has been read, but stays where it is. ${messageOf(error)}`);
      }),
    );
  };
}

function archiveOf(pattern: string, options: Options): string {
  const given = options.text('sourceArchiveDir');
  if (given === undefined) {
    throw new KindlingError(
      "Archive mode must be used with 'sourceArchiveDir' option. Set it to a folder.",
    );
  }
  const archive = absoluteUrl(given);
  if (segmentsOf(archive).root !== segmentsOf(pattern).root) {
    throw badOption('sourceArchiveDir', given, `on the same disk or bucket as ${pattern}`);
  }
  if (expandBraces(pattern).some((alternative) => reaches(alternative, archive))) {
    throw badOption(
      'sourceArchiveDir',
      given,
      `outside ${pattern}, or its files would be read again`,
    );
  }
  return archive;
}

/** Whether a glob could find one of its own files again, once that is in the archive. */
function reaches(pattern: string, archive: string): boolean {
  const steps = segmentsOf(pattern).names.map(namePattern);
  const firstWildcard = steps.findIndex(({ test }) => test);
  const fixed = firstWildcard < 0 ? steps : steps.slice(0, firstWildcard);
  const archived = [...segmentsOf(archive).names, ...fixed.map(({ prefix }) => prefix)];
  return archived.slice(0, steps.length).every((name, i) => {
    const { prefix, test } = steps[i]!;
    return test ? test(name) : name === prefix;
  });
}
