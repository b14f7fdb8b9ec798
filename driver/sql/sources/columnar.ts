import type { FileSplit } from '../../../common/files.ts';
import type { Setting } from '../../../common/settings/setting.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import type { FooterSummary } from '../../../common/sql/scans.ts';
import { type NameKey, nameKeyOf } from '../../../common/sql/sources/names.ts';
import {
  arrayOf,
  decimalOf,
  type Field,
  mapOf,
  quoteName,
  sameType,
  type SqlType,
  structOf,
  typeSql,
} from '../../../common/sql/types.ts';
import type { Content, FileFormat, FileSource } from './format.ts';

/** How many footers tell the number of rows and the sizes of the columns. */
const SAMPLED_FILES = 8;

/** A format whose files describe themselves. Its reader's `inspect` gives a `FooterSummary[]`. */
export function columnarFormat(traits: {
  isMultiThreaded: boolean;
  mergeSetting?: Setting<boolean>;
}): FileFormat {
  return {
    isMultiThreaded: traits.isMultiThreaded,
    isSplittable: () => true,
    async describe(source) {
      const { env, options, files } = source;
      const merges = options.flag('mergeSchema', traits.mergeSetting?.read(env.settings) ?? false);
      const keyOf = nameKeyOf(env.settings);
      if (source.schema) {
        // A damaged file is the concern of the scan that reads it, and pruning may spare it that.
        const footers = await footersOf(source, [sampleOf(files)]).catch(() => []);
        return contentOf(source.schema, footers, files, keyOf);
      }

      let footers = merges ? [] : await footersOf(source, [sampleOf(files)]);
      if (footers.length === 0) {
        const tasks = source.split().map((task) => task.filter(({ start }) => start === 0));
        footers = await footersOf(source, tasks);
      }
      if (footers.length === 0) return undefined;
      const schema = merges ? mergeSchemas(footers, keyOf) : footers[0]!.schema;
      return contentOf(schema, footers, files, keyOf);
    },
  };
}

async function footersOf(source: FileSource, tasks: FileSplit[][]): Promise<FooterSummary[]> {
  return (await source.inspect<FooterSummary[]>(tasks.filter((task) => task.length > 0))).flat();
}

/** The first file, and the largest, which hold the most of the data. */
function sampleOf(files: FileSplit[]): FileSplit[] {
  const largest = files.slice(1).sort((a, b) => b.fileSize - a.fileSize);
  return [...files.slice(0, 1), ...largest.slice(0, SAMPLED_FILES - 1)];
}

function contentOf(
  schema: Field[],
  footers: FooterSummary[],
  files: FileSplit[],
  keyOf: NameKey,
): Content {
  if (footers.length === 0) return { schema };
  const sizes = new Map(files.map(({ url, fileSize }) => [url, fileSize]));
  const columnBytes = new Map<string, number>();
  let [bytes, rows] = [0, 0];
  for (const footer of footers) {
    bytes += sizes.get(footer.url)!;
    rows += footer.rows;
    for (const [i, { name }] of footer.schema.entries()) {
      columnBytes.set(keyOf(name), (columnBytes.get(keyOf(name)) ?? 0) + footer.columnBytes[i]!);
    }
  }
  const shares = schema.map(({ name }) => (columnBytes.get(keyOf(name)) ?? 0) / bytes);
  return { schema, density: { rows: rows / bytes, columnBytes: shares } };
}

function mergeSchemas(footers: FooterSummary[], keyOf: NameKey): Field[] {
  return footers.reduce<Field[]>(
    (merged, { url, schema }) => mergeFields(merged, schema, url, keyOf),
    [],
  );
}

function mergeFields(left: Field[], right: Field[], url: string, keyOf: NameKey): Field[] {
  const merge = (a: SqlType, b: SqlType, name: string): SqlType => {
    if (sameType(a, b) || b.kind === 'void') return a;
    if (a.kind === 'void') return b;
    if (a.kind === 'struct' && b.kind === 'struct' && !a.udt && !b.udt) {
      return structOf(mergeFields(a.fields, b.fields, url, keyOf));
    }
    if (a.kind === 'array' && b.kind === 'array') return arrayOf(merge(a.element, b.element, name));
    if (a.kind === 'map' && b.kind === 'map') {
      return mapOf(merge(a.key, b.key, name), merge(a.value, b.value, name));
    }
    if (a.kind === 'decimal' && b.kind === 'decimal' && a.scale === b.scale) {
      return decimalOf(Math.max(a.precision, b.precision), a.scale);
    }
    throw new AnalysisException(
      'CANNOT_MERGE_SCHEMAS',
      `${quoteName(name)} is ${typeSql(b)} in ${url}, but ${typeSql(a)} in the files before it. ` +
        'Give a schema with a type that holds both, or read the files apart.',
    );
  };

  const merged = new Map(left.map((field) => [keyOf(field.name), field]));
  for (const field of right) {
    const known = merged.get(keyOf(field.name));
    const type = known ? merge(known.type, field.type, field.name) : field.type;
    merged.set(keyOf(field.name), { ...(known ?? field), type });
  }
  return [...merged.values()];
}
