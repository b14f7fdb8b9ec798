/** From what SQLite stores to values. What does not fit its column's type is an error, never a zero. */
import { TextDecoder } from 'node:util';
import { log } from '../../../../common/log.ts';
import { powerOfTen } from '../../../../common/sql/casts/decimal-math.ts';
import { doubleText } from '../../../../common/sql/casts/index.ts';
import { RANGES } from '../../../../common/sql/casts/integers.ts';
import { isLong } from '../../../../common/sql/datetime/calendar.ts';
import { dayOf, toLocal } from '../../../../common/sql/datetime/index.ts';
import { fromHybridMicros } from '../../../../common/sql/datetime/julian.ts';
import type { Environment } from '../../../../common/sql/environment.ts';
import type { Column, SqliteDatabase } from '../../../../common/sql/jdbc/tasks.ts';
import { quoteName } from '../../../../common/sql/types.ts';
import type { Value } from '../../../../common/sql/values.ts';
import { misfit } from '../failures.ts';
import { textParser } from '../text-values.ts';

/** A real is a number, and an integer a bigint. */
export type Cell = null | number | bigint | string | Uint8Array;

export interface Conventions {
  env: Environment;
  dates: SqliteDatabase['dates'];
  /** Of the database's text, such as `UTF-8`. */
  encoding: string;
}

type NumberReader = (stored: number | bigint) => Value | undefined;

export const MICROS_PER_UNIT = { MILLISECONDS: 1000n, SECONDS: 1_000_000n };
const JULIAN_DAY_OF_1970 = 2_440_587.5;

/** As seconds these are the years from 1973 to 2096, and as milliseconds a few weeks of 1970. */
const LIKELY_SECONDS = { min: 100_000_000n, max: 4_000_000_000n };

/** A warning about a column, which is given only the first time that it is called. */
export function warningAbout({ name }: Column, problem: string): () => void {
  let isGiven = false;
  return () => {
    if (!isGiven) log.warn(`SQLite's column ${quoteName(name)} ${problem}`);
    isGiven = true;
  };
}

export function cellDecoder(column: Column, conventions: Conventions): (cell: Cell) => Value {
  const { kind } = column.type;
  const parse = textParser(column.type, conventions.env);
  const readNumber = numberReader(column, conventions) ?? ((stored) => parse(numberText(stored)));
  const decoder = new TextDecoder(conventions.encoding, { fatal: true, ignoreBOM: true });
  const warnOfEncoding = warningAbout(
    column,
    'holds U+FFFD, which may stand for bytes that are not UTF-8. To get those, select CAST(… AS BLOB) in the option query.',
  );
  const readBlob = (bytes: Uint8Array) => {
    if (kind === 'binary') return bytes;
    try {
      return kind === 'string' ? decoder.decode(bytes) : undefined;
    } catch {
      return undefined;
    }
  };
  return (cell) => {
    if (cell === null) return null;
    if (typeof cell === 'string' && cell.includes('\uFFFD')) warnOfEncoding();
    const value =
      typeof cell === 'string'
        ? parse(cell)
        : typeof cell === 'object'
          ? readBlob(cell)
          : readNumber(cell);
    if (value === undefined) throw misfit(column, cell);
    return value;
  };
}

const numberText = (stored: number | bigint) =>
  typeof stored === 'number' ? doubleText(stored) : String(stored);

/** Where there is none, a number is read as its text would be. */
function numberReader(column: Column, conventions: Conventions): NumberReader | undefined {
  const { type } = column;
  const { env } = conventions;
  const parse = textParser(type, env);
  const integers = (read: (stored: bigint) => Value | undefined): NumberReader => {
    return (stored) => (typeof stored === 'bigint' ? read(stored) : parse(String(stored)));
  };
  switch (type.kind) {
    case 'int': {
      const { min, max } = RANGES.int;
      return integers((stored) => (stored >= min && stored <= max ? Number(stored) : undefined));
    }
    case 'bigint':
      return integers((stored) => stored);
    case 'decimal': {
      const [unit, limit] = [powerOfTen(type.scale), powerOfTen(type.precision - type.scale)];
      // SQLite's own integers are compared exactly, so none with a fraction may be rounded to pass as one.
      if (/int/.test(column.stored) && type.scale === 0) {
        return (stored) =>
          typeof stored === 'number' && !Number.isInteger(stored)
            ? undefined
            : fitted(BigInt(stored), limit);
      }
      return integers((stored) =>
        fitted(stored, limit) === undefined ? undefined : stored * unit,
      );
    }
    case 'double':
      return Number;
    case 'float':
      return (stored) => Math.fround(Number(stored));
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return instantReader(column, conventions);
    default:
      return undefined;
  }
}

const fitted = (whole: bigint, limit: bigint) =>
  whole < limit && whole > -limit ? whole : undefined;

/** As in SQLite's JDBC driver, an integer counts from 1970 in Java's old calendar, and a real is a Julian day. */
function instantReader(column: Column, { env, dates }: Conventions): NumberReader {
  const { kind } = column.type;
  const warnOfUnit = warningAbout(
    column,
    'holds integers, which are read as milliseconds since 1970, but look like seconds. If they are, add ?date_precision=SECONDS to the URL.',
  );
  return (stored) => {
    let micros: bigint;
    if (typeof stored === 'number') {
      if (!Number.isFinite(stored)) return undefined;
      micros = BigInt(Math.round((stored - JULIAN_DAY_OF_1970) * 86_400_000)) * 1000n;
    } else {
      const mayBeSeconds = stored >= LIKELY_SECONDS.min && stored <= LIKELY_SECONDS.max;
      if (mayBeSeconds && dates.unit === 'MILLISECONDS') warnOfUnit();
      micros = stored * MICROS_PER_UNIT[dates.unit];
    }
    if (!isLong(micros)) return undefined;
    if (kind === 'timestamp_ntz') return micros;
    // A Julian day names a date, the same in every zone.
    if (typeof stored === 'number') return kind === 'date' ? dayOf(micros) : micros;
    const instant = fromHybridMicros(micros, env.timeZone);
    return kind === 'date' ? dayOf(toLocal(instant, env.timeZone)) : instant;
  };
}
