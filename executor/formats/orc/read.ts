import { fromHybridDays } from '../../../common/sql/datetime/julian.ts';
import type { Environment } from '../../../common/sql/environment.ts';
import { SqlError } from '../../../common/sql/errors.ts';
import type { FooterSummary, SourceFilter } from '../../../common/sql/scans.ts';
import { mayMatch, type ValueRange } from '../../../common/sql/sources/ranges.ts';
import { type Field, isIntegral, type SqlType, type TypeOf } from '../../../common/sql/types.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import { damaged } from '../reading.ts';
import { MalformedOrc } from './bytes.ts';
import { openOrcFile, type OrcFile, type OrcSource, type StripeInfo } from './file.ts';
import { BOUNDS, STATISTICS } from './format.ts';
import { Projection } from './projection.ts';
import type { Message } from './protobuf.ts';
import { type Column, descendants, sparkType } from './schema.ts';
import { Stripe } from './stripe.ts';
import { machineZone } from './timestamps.ts';

const BATCH_ROWS = 2048;

/** A file names its time zone, and Spark's types, in text. */
const BAD_NAMES = ['INVALID_TIMEZONE', 'UNSUPPORTED_DATATYPE', 'PARSE_SYNTAX_ERROR'];

export interface OrcRead {
  /** A stripe belongs to the range of bytes in which it starts. */
  start: number;
  end: number;
  schema: Field[];
  /** The positions in `schema` that are wanted. */
  columns: number[];
  /** They only rule out whole stripes. */
  filters: SourceFilter[];
  env: Environment;
  /** By default the machine's. */
  zone?: string;
}

function explained(error: unknown, url: string): unknown {
  if (error instanceof MalformedOrc) return damaged(url, error.message);
  const isBadName = error instanceof SqlError && BAD_NAMES.includes(error.errorClass);
  return isBadName ? damaged(url, error.message.split('\n')[0]!) : error;
}

export async function summarizeOrc(source: OrcSource): Promise<FooterSummary> {
  const { url, size } = source;
  try {
    const { root, stripes, statistics } = await openOrcFile(source);
    const storedBytes = ({ id }: Column) => statistics[id]?.number(STATISTICS.storedBytes) ?? 0;
    const sizes = root.children.map((column) => sum(descendants(column).map(storedBytes)));
    return {
      url,
      schema: (sparkType(root, url) as TypeOf<'struct'>).fields,
      rows: sum(stripes.map(({ rows }) => rows)),
      columnBytes: sum(sizes) > 0 ? sizes : sizes.map(() => size / sizes.length),
    };
  } catch (error) {
    throw explained(error, url);
  }
}

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

export async function* readOrc(source: OrcSource, read: OrcRead): AsyncIterable<ValueRow[]> {
  try {
    const file = await openOrcFile(source);
    const projection = new Projection(source.url, read.env, read.zone ?? machineZone());
    const open = projection.rows(file.root, read.schema, read.columns);
    for (const info of await wantedStripes(file, read, projection)) {
      const readRows = open(await Stripe.load(file, info, projection.needed));
      for (let left = info.rows; left > 0; left -= BATCH_ROWS) {
        yield readRows(Math.min(left, BATCH_ROWS)) as ValueRow[];
      }
    }
  } catch (error) {
    throw explained(error, source.url);
  }
}

async function wantedStripes(
  file: OrcFile,
  read: OrcRead,
  projection: Projection,
): Promise<StripeInfo[]> {
  // The first writers ordered strings wrongly, and did not say whether there were nulls.
  const canSkip = read.filters.length > 0 && file.writerVersion > 0;
  const statistics = canSkip ? await file.stripeStatistics() : [];
  return file.stripes.filter(({ start }, stripe) => {
    if (start < read.start || start >= read.end) return false;
    return mayMatch(read.filters, (position) => {
      const field = read.schema[position];
      if (!field) return undefined;
      const column = projection.find(file.root, field, position);
      if (!column) return { mayBeNull: true };
      const known = statistics[stripe]?.[column.id];
      return known && column.kind === field.type.kind
        ? rangeOf(known, field.type, file)
        : undefined;
    });
  });
}

/** Bounds of other types are of no use, or not to be trusted: those of doubles leave out NaN. */
function rangeOf(statistics: Message, type: SqlType, file: OrcFile): ValueRange | undefined {
  const mayBeNull =
    !statistics.has(STATISTICS.hasNull) || statistics.number(STATISTICS.hasNull) > 0;
  const boundOf = (end: number) => {
    if (type.kind === 'string') return statistics.messages(STATISTICS.string)[0]?.blobs(end)[0];
    if (!isIntegral(type) && type.kind !== 'date') return undefined;
    const kind = type.kind === 'date' ? STATISTICS.date : STATISTICS.integer;
    const value = statistics.messages(kind)[0]?.signed(end);
    if (value === undefined || type.kind === 'bigint') return value;
    return type.kind === 'date' && file.isHybrid ? fromHybridDays(Number(value)) : Number(value);
  };
  const [least, greatest] = [boundOf(BOUNDS.least), boundOf(BOUNDS.greatest)];
  if (least === undefined || greatest === undefined) return undefined;
  return { mayBeNull, bounds: [least, greatest] };
}
