import { log } from '../../../common/log.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import type { CsvSummary } from '../../../common/sql/scans.ts';
import type { Options } from '../../../common/sql/sources/options.ts';
import { csvSchema, mergeCsvColumns } from '../../../common/sql/text-formats/csv-inference.ts';
import { csvRowParser } from '../../../common/sql/text-formats/csv-values.ts';
import { jsonSchema } from '../../../common/sql/text-formats/json-inference.ts';
import { jsonRowsParser } from '../../../common/sql/text-formats/json-rows.ts';
import { modeOf } from '../../../common/sql/text-formats/malformed.ts';
import * as types from '../../../common/sql/types.ts';
import { codecOfFile } from '../../../common/storage/codecs.ts';
import { adviceOn } from './csv-advice.ts';
import type { FileFormat, FileSource } from './format.ts';

/** Only plain UTF-8 can be read from the middle. `wholeOption` makes one piece of each file. */
function textTraits(wholeOption?: string) {
  return {
    isMultiThreaded: false,
    isSplittable: (url: string, options: Options) =>
      codecOfFile(url) === 'none' &&
      /^utf-?8$/i.test(options.text('encoding', 'charset') ?? 'utf-8') &&
      !(wholeOption && options.flag(wholeOption, false)),
  };
}

async function inferCsv(source: FileSource): Promise<types.Field[]> {
  const { options, env, files } = source;
  const infersTypes = options.flag('inferSchema', false);
  const tasks = infersTypes ? source.split() : [files];
  const summaries = await source.inspect<CsvSummary>(tasks, infersTypes);
  const sample = summaries.find((summary) => summary.sample)?.sample;
  if (!sample) return [];
  const inferred = mergeCsvColumns(
    summaries.map((summary) => summary.types),
    options,
  );
  const schema = csvSchema(sample.records[0]!, inferred, options, env);
  const culprits = schema.map((_, column) =>
    summaries.flatMap((part) => part.culprits[column] ?? []),
  );
  for (const advice of adviceOn(sample, culprits, schema, options)) log.warn(advice);
  return schema;
}

export const csvFormat: FileFormat = {
  ...textTraits('multiLine'),
  async describe(source) {
    const { options, env } = source;
    // Making a parser finds a bad option or type before any task runs.
    modeOf(options);
    csvRowParser(source.schema ?? [], options, env);
    if (!source.schema && source.files.length === 0) return undefined;
    return { schema: source.schema ?? (await inferCsv(source)) };
  },
};

export const jsonFormat: FileFormat = {
  ...textTraits('multiLine'),
  async describe(source) {
    const { options, env, schema } = source;
    modeOf(options);
    jsonRowsParser(schema ?? [], options, env);
    if (schema) return { schema };
    if (source.files.length === 0) return undefined;
    return { schema: jsonSchema(await source.inspect<types.SqlType>(source.split()), options) };
  },
};

export const textFormat: FileFormat = {
  ...textTraits('wholetext'),
  async describe({ schema = [types.fieldOf('value', types.STRING)] }) {
    if (schema.length === 1 && schema[0]!.type.kind === 'string') return { schema };
    throw badSchema('text', schema, 'one STRING column');
  },
};

export const libsvmFormat: FileFormat = {
  ...textTraits(),
  async describe(source) {
    source.options.choice('vectorType', 'sparse', 'dense');
    const given = source.options.integer('numFeatures', 0);
    const sizes = given ? [given] : await source.inspect<number>(source.split());
    if (sizes.length === 0 && !source.schema) return undefined;
    const numFeatures = sizes.reduce((a, b) => Math.max(a, b), 0);
    const metadata = { ml_attr: { num_attrs: numFeatures }, numFeatures };
    const features = { ...types.fieldOf('features', types.VECTOR), metadata };
    const schema = source.schema ?? [types.fieldOf('label', types.DOUBLE), features];
    const [label, vector, extra] = schema.map(({ type }) => type);
    if (label?.kind !== 'double' || !vector || !types.isVector(vector) || extra) {
      throw badSchema('libsvm', schema, 'a DOUBLE and a VECTOR');
    }
    return { schema, options: { numFeatures: String(numFeatures) } };
  },
};

function badSchema(format: string, schema: types.Field[], expected: string): AnalysisException {
  return new AnalysisException(
    'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
    `The format ${format} gives ${expected}, not ${types.typeSql(types.structOf(schema))}. Give no schema.`,
  );
}
