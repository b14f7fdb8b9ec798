/**
 * A zone's clocks in DuckDB's SQL. A region's offsets go into the query as a table, which is far
 * faster than DuckDB's own zones, and cannot disagree with what JavaScript computes.
 */
import { daysOf, MICROS_PER_SECOND, SECONDS_PER_DAY } from '../calendar.ts';
import { fixedOffset, offsetOfLocal, zoneOf } from './zone.ts';

export interface ZoneSql {
  /** Otherwise a conversion gives null for a timestamp that the table does not reach. */
  isTotal: boolean;
  toLocal(timestamp: string): string;
  toUtc(timestamp: string): string;
}

/** A row of the table spans 97 days, in which few zones have changed their offset twice. */
const ROW_BITS = 23;
const ROW_SECONDS = 2 ** ROW_BITS;
const ROWS = Math.ceil((daysOf(2040, 1, 1) * SECONDS_PER_DAY) / ROW_SECONDS);

/** Seconds to add, by the second since 1970. */
type Correction = (second: number) => number;

const regions = new Map<string, ZoneSql>();

export function zoneSql(id: string): ZoneSql {
  const offset = fixedOffset(id);
  if (offset !== undefined) {
    return {
      isTotal: true,
      toLocal: (timestamp) => shifted(timestamp, offset),
      toUtc: (timestamp) => shifted(timestamp, -offset),
    };
  }
  if (!regions.has(id)) {
    const zone = zoneOf(id);
    regions.set(id, {
      isTotal: false,
      toLocal: tabulated((instant) => zone.offsetAt(instant)),
      toUtc: tabulated((local) => -offsetOfLocal(zone, local)),
    });
  }
  return regions.get(id)!;
}

function shifted(timestamp: string, micros: bigint): string {
  return micros === 0n ? timestamp : `(${timestamp} + to_microseconds(${micros}))`;
}

/** The table is made on first use, since executors bind calls without ever rendering them. */
function tabulated(correction: Correction): (timestamp: string) => string {
  let table: { changes: string; corrections: string } | undefined;
  return (timestamp) => {
    const { changes, corrections } = (table ??= tableOf(correction));
    const second = `(micros // ${MICROS_PER_SECOND})`;
    const row = `(${second} >> ${ROW_BITS}) + 1`;
    const seconds = `${corrections}[${row} + CAST(${second} >= ${changes}[${row}] AS BIGINT)]`;
    const corrected = `CASE WHEN micros >= 0 THEN micros + ${seconds} * ${MICROS_PER_SECOND} END`;
    return `make_timestamp(list_transform([epoch_us(${timestamp})], lambda micros: ${corrected})[1])`;
  };
}

/** Each row has the correction at its start, and the second from which the next row's holds. */
function tableOf(correction: Correction) {
  const starts = Array.from({ length: ROWS + 1 }, (_, row) => row * ROW_SECONDS);
  const changes = starts.slice(0, ROWS).map((start) => {
    const [change = 0, another] = changesWithin(start, start + ROW_SECONDS, correction);
    return another === undefined ? change : 'NULL';
  });
  // One string is parsed much sooner than hundreds of numbers.
  const list = (items: unknown[]) => `(CAST('[${items.join(',')}]' AS BIGINT[]))`;
  return { changes: list(changes), corrections: list(starts.map(correction)) };
}

/** The seconds after `start`, up to `end`, at which the correction differs from the one before. */
function changesWithin(start: number, end: number, correction: Correction): number[] {
  const isSteady = correction(start) === correction(end);
  if (isSteady && end - start <= SECONDS_PER_DAY) return [];
  if (end - start === 1) return [end];
  const middle = (start + end) / 2;
  return [...changesWithin(start, middle, correction), ...changesWithin(middle, end, correction)];
}
