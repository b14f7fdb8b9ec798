/**
 * Reads the usual spellings of numbers and times straight from bytes. Each scanner gives NaN for any
 * other, and leaves it to the general parser; where it gives a value, that is the general parser's.
 */
import { daysOf, fixedOffset, toUtc } from '../../../../common/sql/datetime/index.ts';
import type { Environment } from '../../../../common/sql/environment.ts';
import type { Options } from '../../../../common/sql/sources/options.ts';
import { PATTERN_OPTIONS, zoneOf } from '../../../../common/sql/text-formats/temporal.ts';
import { isNumeric, type SqlType } from '../../../../common/sql/types.ts';

/** A decimal is unscaled, and a boolean is 0 or 1. */
export type Scanner = (bytes: Buffer, start: number, end: number) => number;

const ZERO = 0x30;
const [MINUS, PLUS, POINT, COLON, SPACE, T, Z] = Buffer.from('-+.: TZ');

/** Any integer of this many digits is a double, exactly. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

/** Microseconds since 1970 are a safe integer between these years. */
const [FIRST_YEAR, LAST_YEAR] = [1700, 2250];
const DAY_MICROS = 86_400e6;

function digitsAt(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

function integerScanner(limit: number): Scanner {
  return (bytes, start, end) => {
    const first = bytes[start] === MINUS ? start + 1 : start;
    if (first === end) return NaN;
    const size = digitsAt(bytes, first, end);
    if (!(size < limit)) return NaN;
    return first === start ? size : 0 - size;
  };
}

/** Gives a number's digits, and how many of them are its fraction, to `finish`. */
function fractionScanner(finish: (digits: number, scale: number) => number): Scanner {
  return (bytes, start, end) => {
    const first = bytes[start] === MINUS ? start + 1 : start;
    let digits = 0;
    let point = -1;
    for (let at = first; at < end; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else return NaN;
    }
    const count = end - first - (point < 0 ? 0 : 1);
    if (count === 0 || count > EXACT_DIGITS) return NaN;
    return finish(first === start ? digits : -digits, point < 0 ? 0 : end - point - 1);
  };
}

/** Both operands are exact, so the quotient is the double nearest to the text. */
const scanShortDouble = fractionScanner((digits, scale) => digits / POWERS[scale]!);

const scanDouble: Scanner = (bytes, start, end) => {
  const value = scanShortDouble(bytes, start, end);
  if (!Number.isNaN(value)) return value;
  const text = bytes.toString('latin1', start, end);
  return /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/.test(text) ? Number(text) : NaN;
};

function decimalScanner(precision: number, wanted: number): Scanner {
  const limit = POWERS[Math.min(precision, EXACT_DIGITS)]!;
  return fractionScanner((digits, scale) => {
    const unscaled = digits * (POWERS[wanted - scale] ?? NaN);
    return Math.abs(unscaled) < limit ? unscaled : NaN;
  });
}

/** The day on which each month of the years in range starts, and the one after them. */
let monthStarts: Int32Array | undefined;

/** `yyyy-MM-dd` at `start`. */
function dayAt(bytes: Buffer, start: number): number {
  monthStarts ??= Int32Array.from({ length: (LAST_YEAR - FIRST_YEAR) * 12 + 1 }, (_, month) =>
    daysOf(FIRST_YEAR + Math.floor(month / 12), (month % 12) + 1, 1),
  );
  if (bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  const year = digitsAt(bytes, start, start + 4);
  const month = digitsAt(bytes, start + 5, start + 7);
  const day = digitsAt(bytes, start + 8, start + 10);
  if (!(year >= FIRST_YEAR && year < LAST_YEAR && month >= 1 && month <= 12 && day >= 1))
    return NaN;
  const index = (year - FIRST_YEAR) * 12 + month - 1;
  const days = monthStarts[index]! + day - 1;
  return days < monthStarts[index + 1]! ? days : NaN;
}

const scanDate: Scanner = (bytes, start, end) => (end - start === 10 ? dayAt(bytes, start) : NaN);

/** `HH:mm` at `start`, in minutes. */
function minutesAt(bytes: Buffer, start: number, hourLimit: number): number {
  const hour = digitsAt(bytes, start, start + 2);
  const minute = digitsAt(bytes, start + 3, start + 5);
  return bytes[start + 2] === COLON && hour < hourLimit && minute < 60 ? hour * 60 + minute : NaN;
}

/** A zone's offset throughout a local day, in microseconds. It is NaN on a day when that changes. */
function dailyOffsets(zone: string): (day: number) => number {
  const fixed = fixedOffset(zone);
  if (fixed !== undefined) {
    const offset = Number(fixed);
    return () => offset;
  }
  const offsetAt = (local: bigint) => Number(local - toUtc(local, zone));
  const known = new Map<number, number>();
  return (day) => {
    let offset = known.get(day);
    if (offset === undefined) {
      // The days around it count too: a gap may start at midnight, or swallow a whole day.
      const [before, after] = [day - 1, day + 2].map((each) => offsetAt(BigInt(each * DAY_MICROS)));
      known.set(day, (offset = before === after ? before! : NaN));
    }
    return offset;
  };
}

/** `yyyy-MM-dd HH:mm:ss`, with a space or a T, up to six digits more, and with `zone`, perhaps an offset. */
function timestampScanner(zone: string | undefined): Scanner {
  const offsetOn = zone === undefined ? () => 0 : dailyOffsets(zone);
  return (bytes, start, end) => {
    const isLong = end - start >= 19 && bytes[start + 16] === COLON;
    if (!isLong || (bytes[start + 10] !== SPACE && bytes[start + 10] !== T)) return NaN;
    const day = dayAt(bytes, start);
    const second = digitsAt(bytes, start + 17, start + 19);
    if (Number.isNaN(day) || !(second < 60)) return NaN;

    let offset: number;
    const sign = end - start >= 25 ? bytes[end - 6] : undefined;
    if (zone !== undefined && bytes[end - 1] === Z) {
      offset = 0;
      end -= 1;
    } else if (zone !== undefined && (sign === PLUS || sign === MINUS)) {
      offset = minutesAt(bytes, end - 5, 18) * (sign === PLUS ? 60e6 : -60e6);
      end -= 6;
    } else {
      offset = offsetOn(day);
    }
    const micros = end === start + 19 ? 0 : microsAt(bytes, start + 19, end);
    return (
      day * DAY_MICROS + (minutesAt(bytes, start + 11, 24) * 60 + second) * 1e6 + micros - offset
    );
  };
}

function microsAt(bytes: Buffer, point: number, end: number): number {
  const digits = end - point - 1;
  if (bytes[point] !== POINT || digits < 1 || digits > 6) return NaN;
  return digitsAt(bytes, point + 1, end) * POWERS[6 - digits]!;
}

const [TRUE, FALSE] = [Buffer.from('true'), Buffer.from('false')];

export function spells(word: Buffer, bytes: Buffer, start: number, end: number): boolean {
  if (end - start !== word.length) return false;
  for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word[i]) return false;
  return true;
}

const scanBoolean: Scanner = (bytes, start, end) => {
  if (spells(TRUE, bytes, start, end)) return 1;
  return spells(FALSE, bytes, start, end) ? 0 : NaN;
};

/** Nothing for a type that has none, or if an option changes how its text is read. */
export function scannerOf(type: SqlType, options: Options, env: Environment): Scanner | undefined {
  const pattern = PATTERN_OPTIONS[type.kind];
  if (pattern && options.text(pattern) !== undefined) return undefined;
  const numberOptions = ['locale', 'nanValue', 'positiveInf', 'negativeInf'];
  if (isNumeric(type) && options.text(...numberOptions) !== undefined) return undefined;
  switch (type.kind) {
    case 'boolean':
      return scanBoolean;
    case 'tinyint':
      return integerScanner(2 ** 7);
    case 'smallint':
      return integerScanner(2 ** 15);
    case 'int':
      return integerScanner(2 ** 31);
    case 'bigint':
      return integerScanner(Number.MAX_SAFE_INTEGER);
    case 'double':
      return scanDouble;
    case 'decimal':
      return decimalScanner(type.precision, type.scale);
    case 'date':
      return scanDate;
    case 'timestamp':
      return timestampScanner(zoneOf(options, env));
    case 'timestamp_ntz':
      return timestampScanner(undefined);
    default:
      return undefined;
  }
}
