/** What each file format can hold, and how its files are named. */
import type { Setting } from '../../../common/settings/setting.ts';
import { writeSettings } from '../../../common/settings/writes.ts';
import type { Environment } from '../../../common/sql/environment.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import { badOption, type Options } from '../../../common/sql/sources/options.ts';
import * as types from '../../../common/sql/types.ts';
import type { FileFormatName } from '../../../common/sql/writes.ts';
import { CODEC_EXTENSIONS } from '../../../common/storage/codecs.ts';

interface WritableFormat {
  /** What each codec adds to a file's name. */
  codecs: Record<string, string>;
  /** The second name of the option `compression`, and the setting behind both. */
  codecOption: string;
  codecSetting?: Setting<string>;
  extension(codec: string, options: Options): string;
  /** It is asked of every type within a column. */
  holds(type: types.SqlType): boolean;
  /** For a format whose rows have one shape. */
  shape?: { description: string; fits(columns: types.SqlType[]): boolean };
}

const textFormat = (extension: string) => ({
  codecs: { ...CODEC_EXTENSIONS, snappy: '.snappy', lz4: '.lz4' },
  codecOption: 'codec',
  extension: (codec: string) => extension + codec,
});

const isStorable = (type: types.SqlType) => type.kind !== 'interval';

export const FILE_FORMATS: Record<FileFormatName, WritableFormat> = {
  parquet: {
    // DuckDB has LZ4 only in the form that has replaced Hadoop's.
    codecs: {
      none: '',
      snappy: '.snappy',
      gzip: '.gz',
      zstd: '.zstd',
      brotli: '.br',
      lz4: '.lz4raw',
      lz4_raw: '.lz4raw',
    },
    codecOption: 'parquet.compression',
    codecSetting: writeSettings.parquetCodec,
    extension: (codec) => `${codec}.parquet`,
    holds: isStorable,
  },
  orc: {
    codecs: {
      none: '',
      snappy: '.snappy',
      zlib: '.zlib',
      zstd: '.zstd',
      lz4: '.lz4',
      brotli: '.brotli',
    },
    codecOption: 'orc.compress',
    codecSetting: writeSettings.orcCodec,
    extension: (codec) => `${codec}.orc`,
    holds: (type) => isStorable(type) && type.kind !== 'void',
  },
  csv: {
    ...textFormat('.csv'),
    extension: (codec, options) => `.${csvExtension(options)}${codec}`,
    holds: (type) => isStorable(type) && !['array', 'map', 'struct', 'void'].includes(type.kind),
  },
  json: { ...textFormat('.json'), holds: isStorable },
  text: {
    ...textFormat('.txt'),
    holds: (type) => type.kind === 'string',
    shape: { description: 'one STRING column', fits: (columns) => columns.length === 1 },
  },
  libsvm: {
    ...textFormat('.libsvm'),
    holds: isStorable,
    shape: {
      description: 'a DOUBLE label and a vector of features',
      fits: (columns) =>
        columns.length === 2 && columns[0]!.kind === 'double' && types.isVector(columns[1]!),
    },
  },
};

export function isFileFormat(name: string | undefined): name is FileFormatName {
  return name !== undefined && Object.hasOwn(FILE_FORMATS, name);
}

function csvExtension(options: Options): string {
  const extension = options.text('extension') ?? 'csv';
  if (/^[a-z]{3}$/i.test(extension)) return extension;
  throw badOption('extension', extension, 'three letters');
}

export function compressionOf(name: FileFormatName, options: Options, env: Environment) {
  const { codecs, codecOption, codecSetting, extension } = FILE_FORMATS[name];
  const given =
    options.text('compression', codecOption) ?? codecSetting?.read(env.settings) ?? 'none';
  const codec = given
    .toLowerCase()
    .replace(/^org\.apache\.hadoop\.io\.compress\.(\w+)codec$/, '$1')
    .replace(/^uncompressed$/, 'none');
  if (Object.hasOwn(codecs, codec)) return { codec, extension: extension(codecs[codec]!, options) };
  throw new AnalysisException(
    'CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION',
    `The format ${name} cannot be compressed with ${given}. Use one of ${Object.keys(codecs).join(', ')}.`,
  );
}

export function checkTypes(name: FileFormatName, fields: types.Field[]): void {
  const { holds, shape } = FILE_FORMATS[name];
  const refuse = (detail: string) =>
    new AnalysisException('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', `The format ${name} ${detail}`);
  if (shape && !shape.fits(fields.map(({ type }) => type))) {
    throw refuse(`takes ${shape.description}, not ${types.typeSql(types.structOf(fields))}.`);
  }
  const odd = fields.find(({ type }) => types.containsType(type, (part) => !holds(part)));
  if (!odd) return;
  throw refuse(
    `cannot hold the column ${types.quoteName(odd.name)} of the type ${types.typeSql(odd.type)}. ` +
      'Cast it, or choose another format.',
  );
}
