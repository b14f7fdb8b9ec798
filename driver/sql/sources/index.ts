import { sourceSettings } from '../../../common/settings/sources.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import type { QuerySession } from '../execution/session.ts';
import { openJdbc } from '../jdbc/table.ts';
import type { Relation } from '../plan/relation.ts';
import { columnarFormat } from './columnar.ts';
import { openFiles, type SourceSpec } from './files.ts';
import type { FileFormat } from './format.ts';
import type { Table } from './table.ts';
import { csvFormat, jsonFormat, libsvmFormat, textFormat } from './text-formats.ts';

export { openStrings } from './strings.ts';
export type { SourceSpec };

type Opener = (session: QuerySession, spec: SourceSpec, name: string) => Promise<Table>;

const files =
  (format: FileFormat): Opener =>
  (session, spec, name) =>
    openFiles(session, name, format, spec);

const SOURCES: Record<string, Opener> = {
  csv: files(csvFormat),
  json: files(jsonFormat),
  text: files(textFormat),
  libsvm: files(libsvmFormat),
  parquet: files(
    columnarFormat({ isMultiThreaded: true, mergeSetting: sourceSettings.mergeParquetSchemas }),
  ),
  orc: files(
    columnarFormat({ isMultiThreaded: false, mergeSetting: sourceSettings.mergeOrcSchemas }),
  ),
  jdbc: openJdbc,
};

/** The short name of a format that can be read, which may be given as Spark's package for it. */
export function sourceName(format: string): string | undefined {
  const name = format.toLowerCase().replace(/^(org\.apache|com\.databricks)\.spark\.(\w+\.)*/, '');
  return Object.hasOwn(SOURCES, name) ? name : undefined;
}

/** Nothing is listed or read until the relation is first analyzed. */
export function openSource(session: QuerySession, spec: SourceSpec): Relation {
  return {
    kind: 'deferred',
    async make() {
      const name = sourceName(spec.format);
      if (name === undefined) {
        throw new AnalysisException(
          'DATA_SOURCE_NOT_FOUND',
          `There is no format named ${spec.format}. Use one of ${Object.keys(SOURCES).join(', ')}.`,
        );
      }
      return { kind: 'source', table: await SOURCES[name]!(session, spec, name) };
    },
  };
}
