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
import { quoteName, type TypeOf } from '../../../../common/sql/types.ts';
import type { Value } from '../../../../common/sql/values.ts';
import { misfit } from '../failures.ts';
import { EXACT_DIGITS, type TextParser, textParser } from '../text-values.ts';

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
  const read = (cell: NonNullable<Cell>) => {
    if (typeof cell === 'object') return readBlob(cell);
    if (typeof cell !== 'string') return readNumber(cell);
    if (cell.includes('\uFFFD')) warnOfEncoding();
    return parse(cell);
  };
  return (cell) => {
    if (cell === null) return null;
    const value = read(cell);
    if (value === undefined) throw misfit(column, cell);
    return column.chars ? padded(value as string, column.chars) : value;
  };
}

const padded = (text: string, chars: number) =>
  text + ' '.repeat(Math.max(0, chars - [...text].length));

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
    case 'decimal':
      return decimalReader(type, /int/.test(column.stored), parse);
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

/** A column of integers is compared exactly, so a fraction in one may not be rounded to pass. */
function decimalReader(
  type: TypeOf<'decimal'>,
  isOfIntegers: boolean,
  parse: TextParser,
): NumberReader {
  const [unit, limit] = [powerOfTen(type.scale), powerOfTen(type.precision - type.scale)];
  const [doubleUnit, doubleLimit] = [Number(unit), 10 ** Math.min(type.precision, EXACT_DIGITS)];
  return (stored) => {
    if (typeof stored === 'bigint')
      return stored < limit && stored > -limit ? stored * unit : undefined;
    if (isOfIntegers && type.scale === 0 && !Number.isInteger(stored)) return undefined;
    const unscaled = Math.round(stored * doubleUnit);
    const isExact = Math.abs(unscaled) < doubleLimit && unscaled / doubleUnit === stored;
    return isExact ? BigInt(unscaled) : parse(String(stored));
  };
}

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
