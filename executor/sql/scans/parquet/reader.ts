import { symlinkSync } from 'node:fs';
import type { FileSplit } from '../../../../common/files.ts';
import { sourceSettings } from '../../../../common/settings/sources.ts';
import { duckString } from '../../../../common/sql/duck.ts';
import type { FooterSummary } from '../../../../common/sql/scans.ts';
import { mayMatch } from '../../../../common/sql/sources/ranges.ts';
import { typeFromJson } from '../../../../common/sql/sources/schema-json.ts';
import type { Field } from '../../../../common/sql/types.ts';
import { mapConcurrently } from '../../../../common/storage/concurrently.ts';
import { isS3 } from '../../../../common/storage/url.ts';
import type { FileRead, FileReader, FileRequest } from '../reader.ts';
import { tolerating } from '../tolerance.ts';
import { Conversion } from './conversion.ts';
import { type Footer, readFooter, type RowGroup } from './footer.ts';
import { type LegacyCalendar, legacyCalendarOf } from './legacy-calendar.ts';
import { sparseCopy } from './sparse-copy.ts';
import { rangeOfChunk } from './statistics.ts';
import { sparkFields, type StoredField } from './stored-types.ts';

const SPARK_SCHEMA = 'org.apache.spark.sql.parquet.row.metadata';

/** A local file, or some rows of one, that DuckDB can read. */
interface Piece {
  /** Among the files of the scan. */
  position: number;
  path: string;
  rows?: [first: number, end: number];
  fields: StoredField[];
  conversion: Conversion;
  /** Pieces of the same shape can be read by one call. */
  shape: string;
}

export const parquetReader: FileReader = {
  async read(read) {
    const pieces = await withFooters(read, (footer, file, position) =>
      pieceOf(read, footer, file, position),
    );
    const selects = runsOf(pieces).map((run) => selectFrom(run, read));
    return selects.length > 0 ? unionOf(selects) : undefined;
  },

  inspect(request): Promise<FooterSummary[]> {
    const binaryAsString = sourceSettings.binaryAsString.read(request.kernel.env.settings);
    return withFooters(request, async (footer, { url }) => ({
      url,
      schema: recordedSchema(footer) ?? sparkFields(footer.fields, binaryAsString),
      rows: sum(footer.rowGroups.map(({ rows }) => rows)),
      columnBytes: footer.fields.map((_, field) => {
        const chunks = footer.rowGroups.flatMap((group) => group.chunks[field]!);
        return sum(chunks.map(({ start, end }) => end - start));
      }),
    }));
  },
};

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

async function withFooters<T>(
  request: FileRequest,
  use: (footer: Footer, file: FileSplit, position: number) => Promise<T | undefined>,
): Promise<T[]> {
  const results = await mapConcurrently([...request.files.entries()], async ([position, file]) => {
    try {
      return await use(await readFooter(request.kernel.storage, file), file, position);
    } catch (error) {
      tolerating(request, error);
      return undefined;
    }
  });
  return results.filter((result) => result !== undefined);
}

/** Spark's own record is exact about intervals and metadata. Other tools may have left it stale. */
function recordedSchema({ properties, fields }: Footer): Field[] | undefined {
  const json = properties.get(SPARK_SCHEMA);
  let type;
  try {
    type = json === undefined ? undefined : typeFromJson(json);
  } catch {
    // It has a type that is unknown here. The file's own types may still be of use.
  }
  if (type?.kind !== 'struct' || type.fields.length !== fields.length) return undefined;
  return type.fields.every(({ name }, i) => name === fields[i]!.name) ? type.fields : undefined;
}

async function pieceOf(
  read: FileRead,
  footer: Footer,
  file: FileSplit,
  position: number,
): Promise<Piece | undefined> {
  const { kernel, options } = read;
  const { fields } = footer;
  const calendar = legacyCalendarOf(footer, options, kernel.env.timeZone);
  const conversion = new Conversion(kernel, file.url, calendar);
  const piece = { position, fields, conversion, shape: JSON.stringify([fields, calendar]) };
  const own = footer.rowGroups.filter(
    ({ middle, rows }) => rows > 0 && middle >= file.start && middle < file.end,
  );

  if (isS3(file.url)) {
    const groups = own.filter((group) => isWanted(read, piece, calendar, group));
    if (groups.length === 0) return undefined;
    const wanted = read.columns.map((column) => conversion.find(fields, read.schema[column]!.name));
    const present = wanted.filter((field) => field >= 0);
    return { ...piece, path: await sparseCopy(kernel, file, footer, groups, present) };
  }

  const [first, last] = [own[0], own.at(-1)];
  if (!first || !last) return undefined;
  let path = file.url;
  // DuckDB would take these characters for a pattern.
  if (/[*?[\\]/.test(path)) symlinkSync(file.url, (path = kernel.scratchPath()));
  if (own.length === footer.rowGroups.length) return { ...piece, path };
  return { ...piece, path, rows: [first.firstRow, last.firstRow + last.rows] };
}

function isWanted(
  { filters, schema }: FileRead,
  { fields, conversion }: Pick<Piece, 'fields' | 'conversion'>,
  calendar: LegacyCalendar,
  group: RowGroup,
): boolean {
  return mayMatch(filters, (column) => {
    const wanted = schema[column];
    if (!wanted) return undefined;
    if (calendar.datetimes && ['date', 'timestamp'].includes(wanted.type.kind)) return undefined;
    const field = conversion.find(fields, wanted.name);
    if (field < 0) return { mayBeNull: true };
    return rangeOfChunk(group.chunks[field]![0]!, group.rows, fields[field]!.type, wanted.type);
  });
}

function runsOf(pieces: Piece[]): Piece[][] {
  const runs: Piece[][] = [];
  for (const piece of pieces) {
    const last = runs.at(-1)?.at(-1);
    if (last && !last.rows && !piece.rows && last.shape === piece.shape) runs.at(-1)!.push(piece);
    else runs.push([piece]);
  }
  return runs;
}

function selectFrom(run: Piece[], { schema, columns }: FileRead): string {
  const { fields, conversion, rows, position } = run[0]!;
  const stored = (field: number) => `p${field}`;
  const items = columns.map((column) => conversion.field(fields, schema[column]!, stored));
  const positions = `[${run.map((piece) => piece.position).join(', ')}]`;
  items.push(
    run.length === 1 ? `${position}` : `list_extract(${positions}, CAST(file_index AS BIGINT) + 1)`,
  );
  const paths = run.map(({ path }) => duckString(path)).join(', ');
  // With every column renamed, none can hide DuckDB's `file_index` and `file_row_number`.
  const names = fields.map((_, field) => stored(field)).join(', ');
  const range = rows ? ` WHERE file_row_number >= ${rows[0]} AND file_row_number < ${rows[1]}` : '';
  return (
    `SELECT ${items.join(', ')} ` +
    `FROM read_parquet([${paths}], hive_partitioning = false) AS stored(${names})${range}`
  );
}

/** Balanced, since DuckDB limits the depth of a statement. */
function unionOf(selects: string[]): string {
  if (selects.length === 1) return selects[0]!;
  const half = Math.ceil(selects.length / 2);
  return `(${unionOf(selects.slice(0, half))}) UNION ALL (${unionOf(selects.slice(half))})`;
}
