import { messageOf } from '../../../../common/errors.ts';
import { sourceSettings } from '../../../../common/settings/sources.ts';
import { duckString } from '../../../../common/sql/duck.ts';
import type { FooterSummary } from '../../../../common/sql/scans.ts';
import { typeFromJson } from '../../../../common/sql/sources/schema-json.ts';
import type { Field } from '../../../../common/sql/types.ts';
import { damaged } from '../../../formats/reading.ts';
import { mayBeDamage } from '../../failures.ts';
import type { FileRead, FileReader } from '../reader.ts';
import { tolerates, tolerating } from '../tolerance.ts';
import type { Footer } from './footer.ts';
import { type Piece, piecesOf, withFooters } from './pieces.ts';
import { sparkFields } from './stored-types.ts';

const SPARK_SCHEMA = 'org.apache.spark.sql.parquet.row.metadata';

export const parquetReader: FileReader = {
  async read(read) {
    const pieces = await readable(read, await piecesOf(read));
    const selects = runsOf(pieces).map((run) => selectFrom(run, read));
    return selects.length > 0 ? unionOf(selects) : undefined;
  },

  inspect(request): Promise<FooterSummary[]> {
    const binaryAsString = sourceSettings.binaryAsString.read(request.kernel.env.settings);
    return withFooters(request, async (footer, { url }) => ({
      url,
      schema: recordedSchema(footer) ?? sparkFields(footer.fields, url, binaryAsString),
      rows: sum(footer.rowGroups.map(({ rows }) => rows)),
      columnBytes: footer.fields.map((_, field) => {
        const chunks = footer.rowGroups.flatMap((group) => group.chunks[field]!);
        return sum(chunks.map(({ start, end }) => end - start));
      }),
    }));
  },
};

const stored = (field: number) => `p${field}`;

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

/** Throws if the wanted columns of a piece cannot be decoded. Nothing else is asked of DuckDB. */
async function checkPages(
  { kernel, schema, columns, files }: FileRead,
  piece: Piece,
): Promise<void> {
  const fields = columns.map((column) => piece.conversion.find(piece.fields, schema[column]!.name));
  const digests = fields
    .filter((field) => field >= 0)
    .map((field) => `max(hash(${stored(field)}))`);
  try {
    await kernel.run(`SELECT ${['count(*)', ...digests].join(', ')} ${fromClause([piece])}`);
  } catch (error) {
    if (!mayBeDamage(error)) throw error;
    const [reason] = messageOf(error).split('\n');
    throw damaged(files[piece.position]!.url, reason!.replace(/^.*(Error|damaged): /, ''));
  }
}

/** A damaged page fails a whole query, so if such files are to be skipped, each is tried first. */
async function readable(read: FileRead, pieces: Piece[]): Promise<Piece[]> {
  if (!tolerates(read, 'ignoreCorruptFiles')) {
    read.kernel.suspect(async () => {
      // After an internal error, DuckDB may refuse every statement, which is no file's fault.
      await read.kernel.run('SELECT 1');
      for (const piece of pieces) await checkPages(read, piece);
    });
    return pieces;
  }
  const sound: Piece[] = [];
  for (const piece of pieces) {
    await checkPages(read, piece).then(
      () => sound.push(piece),
      (error) => tolerating(read, error),
    );
  }
  return sound;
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
  const { fields, conversion, position } = run[0]!;
  const items = columns.map((column) => conversion.field(fields, schema[column]!, stored));
  const positions = `[${run.map((piece) => piece.position).join(', ')}]`;
  items.push(
    run.length === 1 ? `${position}` : `list_extract(${positions}, CAST(file_index AS BIGINT) + 1)`,
  );
  return `SELECT ${items.join(', ')} ${fromClause(run)}`;
}

function fromClause(run: Piece[]): string {
  const { fields, rows } = run[0]!;
  const paths = run.map(({ path }) => duckString(path)).join(', ');
  // With every column renamed, none can hide DuckDB's `file_index` and `file_row_number`.
  const names = fields.map((_, field) => stored(field)).join(', ');
  const range = rows ? ` WHERE file_row_number >= ${rows[0]} AND file_row_number < ${rows[1]}` : '';
  return `FROM read_parquet([${paths}], hive_partitioning = false) AS stored(${names})${range}`;
}

/** Balanced, since DuckDB limits the depth of a statement. */
function unionOf(selects: string[]): string {
  if (selects.length === 1) return selects[0]!;
  const half = Math.ceil(selects.length / 2);
  return `(${unionOf(selects.slice(0, half))}) UNION ALL (${unionOf(selects.slice(half))})`;
}
