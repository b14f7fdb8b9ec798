import { KindlingError } from '../../../../common/errors.ts';
import { bytes } from '../../../../common/settings/setting.ts';
import { badOption, type Options } from '../../../../common/sql/sources/options.ts';
import { age } from '../../../../common/streaming/durations.ts';

const WEEK_MS = 7 * 86_400_000;

export interface FileStreamOptions {
  maxFiles: number;
  maxBytes: number;
  latestFirst: boolean;
  /** How much older than the newest file that has been read a new one may be, in milliseconds. */
  maxAge: number;
  fileNameOnly: boolean;
}

export function fileStreamOptions(options: Options): FileStreamOptions {
  const maxFiles = options.integer('maxFilesPerTrigger', 1);
  const maxBytes = options.parsed('maxBytesPerTrigger', bytes);
  if (maxBytes === 0) throw badOption('maxBytesPerTrigger', '0', 'above 0');
  if (maxFiles && maxBytes) {
    throw new KindlingError(
      "Options 'maxFilesPerTrigger' and 'maxBytesPerTrigger' can't be both set at the same time. Remove one.",
    );
  }
  const latestFirst = options.flag('latestFirst', false);
  const maxAge = options.parsed('maxFileAge', age) ?? WEEK_MS;
  return {
    maxFiles: maxFiles ?? Infinity,
    maxBytes: maxBytes ?? Infinity,
    latestFirst,
    // Otherwise the first batch, of the newest files, would make the rest of a backlog too old.
    maxAge: latestFirst && (maxFiles || maxBytes) ? Infinity : maxAge,
    fileNameOnly: options.flag('fileNameOnly', false),
  };
}
