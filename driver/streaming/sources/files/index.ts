import { KindlingError } from '../../../../common/errors.ts';
import { log } from '../../../../common/log.ts';
import { streamingSettings } from '../../../../common/settings/streaming.ts';
import { Options } from '../../../../common/sql/sources/options.ts';
import type { Storage } from '../../../../common/storage/storage.ts';
import { absoluteUrl, isS3 } from '../../../../common/storage/url.ts';
import { escapeGlob } from '../../../files/glob.ts';
import { isRelative } from '../../../files/listing.ts';
import type { QuerySession } from '../../../sql/execution/session.ts';
import { describeFiles } from '../../../sql/sources/files.ts';
import { READABLE_FILES } from '../../../sql/sources/index.ts';
import { inputsAt, isGlob, requireInputsAt } from '../../../sql/sources/listing.ts';
import type { Stream, StreamSpec } from '../source.ts';
import { cleanerOf } from './cleaning.ts';
import { FileLog } from './file-log.ts';
import { FileSource } from './file-source.ts';
import { FileInput } from './input.ts';
import { fileStreamOptions } from './options.ts';

/** The files that appear at a path. The spec's format is the short name of one that batch reads have. */
export async function fileStream(session: QuerySession, spec: StreamSpec): Promise<Stream> {
  const { format } = spec;
  const { storage } = session.engine;
  const given = new Options(spec.options);
  const path = spec.path ?? given.text('path');
  if (path === undefined) {
    throw new KindlingError(`'path' is not specified. To read ${format}, give a folder to load().`);
  }
  const infers = streamingSettings.schemaInference.read(session.settings());
  if (!spec.schema && !infers && format !== 'text') {
    throw new KindlingError(
      'Schema must be specified when creating a streaming source DataFrame. Give one to schema(), ' +
        `such as that of spark.read.${format}(path), or set ${streamingSettings.schemaInference.key}=true.`,
    );
  }
  const url = absoluteUrl(path);
  const options = fileStreamOptions(given);
  const clean = cleanerOf(await storage.fileSystem(url), await patternOf(storage, path), given);
  const source = { ...spec, paths: [path] };
  const shape = await describeFiles(
    session,
    format,
    READABLE_FILES[format]!,
    source,
    firstInputsAt,
  );
  if (shape.content.options?.numFeatures === '0') {
    throw new KindlingError(
      `There is no libsvm file in ${url} to take the size of the vectors from. Set the option numFeatures.`,
    );
  }

  return {
    format,
    description: `FileStreamSource[${url}]`,
    fields: shape.columns.map(({ field }) => field),
    hasFiles: true,
    async open({ session: running, folder, latest }) {
      const parts = {
        input: new FileInput(running, path, { ...shape, files: [] }),
        log: new FileLog(await storage.fileSystem(folder), folder),
        options,
        clean,
        retained: streamingSettings.retainedBatches.read(running.settings()),
      };
      return FileSource.open(parts, latest);
    },
  };
}

/** A folder must exist, but a glob may match nothing yet, and S3 has no empty folders. */
async function firstInputsAt(storage: Storage, path: string) {
  const url = absoluteUrl(path);
  if (!isGlob(path) && !isS3(url)) return requireInputsAt(storage, path);
  const inputs = await inputsAt(storage, path);
  if (inputs.length === 0) log.warn(`Nothing is at ${url} yet. The stream will wait for files.`);
  return inputs;
}

async function patternOf(storage: Storage, path: string): Promise<string> {
  const url = absoluteUrl(path);
  if (await (await storage.fileSystem(url)).stat(url)) return escapeGlob(url);
  return absoluteUrl(isRelative(path) ? `${escapeGlob(process.cwd())}/${path}` : path);
}
