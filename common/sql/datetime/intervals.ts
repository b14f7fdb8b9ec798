/** The text of the three kinds of interval. */
import {
  DAY_TIME_UNITS,
  type DayTimeUnit,
  type SqlType,
  typeSql,
  type TypeOf,
  YEAR_MONTH_UNITS,
  type YearMonthUnit,
} from '../types.ts';
import type { Value } from '../values.ts';
import {
  isInt,
  isLong,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
} from './calendar.ts';
import { fractionText, trimBlanks } from './text.ts';

export type CalendarInterval = [months: number, days: number, micros: bigint];

type Unit = YearMonthUnit | DayTimeUnit;
type AnsiInterval = TypeOf<'yearMonth' | 'dayTime'>;

/** In months for the first two, and in microseconds for the rest. */
export const UNIT_SIZES: Record<Unit, bigint> = {
  year: 12n,
  month: 1n,
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
};

/** What stands between a unit and the one before it. */
const SEPARATORS: Record<Unit, string> = {
  year: '',
  month: '-',
  day: '',
  hour: ' ',
  minute: ':',
  second: ':',
};

export function unitsOf(type: AnsiInterval): Unit[] {
  const all: readonly Unit[] = type.kind === 'yearMonth' ? YEAR_MONTH_UNITS : DAY_TIME_UNITS;
  return all.slice(all.indexOf(type.start), all.indexOf(type.end) + 1);
}

const fractionMicros = (digits = '') => BigInt(digits.slice(0, 6).padEnd(6, '0'));

const LITERAL = /^interval\s+([+-]?)'([^']*)'\s+(\w+)(?:\s+to\s+(\w+))?$/i;
const shapes = new Map<string, RegExp>();

function shapeOf(units: Unit[]): RegExp {
  const key = units.join();
  let shape = shapes.get(key);
  if (!shape) {
    const rest = units
      .slice(1)
      .map((unit) => SEPARATORS[unit] + (unit === 'month' ? '(\\d+)' : '(\\d\\d?)'));
    const fraction = units.at(-1) === 'second' ? '(?:\\.(\\d{1,9}))?' : '';
    shape = new RegExp(`^([+-]?)(\\d{1,20})${rest.join('')}${fraction}$`);
    shapes.set(key, shape);
  }
  return shape;
}

/** Reads `1 02:03`, or the whole `INTERVAL '1 02:03' DAY TO MINUTE`, whose units must be the type's. */
function parseAnsiInterval(text: string, type: AnsiInterval): bigint | undefined {
  const literal = LITERAL.exec(text);
  if (literal) {
    const [, , , start, end = start] = literal;
    if (start!.toLowerCase() !== type.start || end!.toLowerCase() !== type.end) return undefined;
  }
  const units = unitsOf(type);
  const match = shapeOf(units).exec(literal ? literal[2]! : text);
  if (!match) return undefined;

  let size = fractionMicros(match[units.length + 2]);
  for (const [i, unit] of units.entries()) {
    const part = BigInt(match[i + 2]!) * UNIT_SIZES[unit];
    if (i > 0 && part >= UNIT_SIZES[units[i - 1]!]) return undefined;
    size += part;
  }
  return (match[1] === '-') !== (literal?.[1] === '-') ? -size : size;
}

export function parseInterval(text: string, type: SqlType): Value | undefined {
  if (type.kind !== 'yearMonth' && type.kind !== 'dayTime') return parseMultiUnitInterval(text);
  const size = parseAnsiInterval(trimBlanks(text), type);
  if (size === undefined) return undefined;
  if (type.kind === 'dayTime') return isLong(size) ? size : undefined;
  return isInt(Number(size)) ? Number(size) : undefined;
}

/** Which part of a calendar interval a unit adds to, and how much. */
const CALENDAR_UNITS = new Map<string, [part: 0 | 1 | 2, size: bigint]>([
  ['year', [0, 12n]],
  ['month', [0, 1n]],
  ['week', [1, 7n]],
  ['day', [1, 1n]],
  ['hour', [2, MICROS_PER_HOUR]],
  ['minute', [2, MICROS_PER_MINUTE]],
  ['second', [2, MICROS_PER_SECOND]],
  ['millisecond', [2, 1000n]],
  ['microsecond', [2, 1n]],
]);

const QUANTITY = /(?:([+-])\s*)?(?=\.?\d)(\d{0,20})(?:\.(\d{0,9}))?\s+([a-z]+?)s?(?:\s+|$)/y;

/** Reads such text as `1 year -2 days 3.5 seconds`. */
export function parseMultiUnitInterval(text: string): CalendarInterval | undefined {
  const quantities = trimBlanks(text)
    .toLowerCase()
    .replace(/^interval\s+/, '');
  const parts: [bigint, bigint, bigint] = [0n, 0n, 0n];
  QUANTITY.lastIndex = 0;
  do {
    const [, sign, whole, fraction, unit = ''] = QUANTITY.exec(quantities) ?? [];
    const meaning = CALENDAR_UNITS.get(unit);
    if (!meaning || (fraction && unit !== 'second')) return undefined;
    const size = BigInt(whole!) * meaning[1] + fractionMicros(fraction);
    parts[meaning[0]] += sign === '-' ? -size : size;
  } while (QUANTITY.lastIndex < quantities.length);

  const months = Number(parts[0]);
  const days = Number(parts[1]);
  return isInt(months) && isInt(days) && isLong(parts[2]) ? [months, days, parts[2]] : undefined;
}

/** The `ansi` style is the literal of the type. The `hive` style shows every unit, and no keywords. */
export function formatInterval(value: Value, type: SqlType, style: 'ansi' | 'hive'): string {
  if (type.kind !== 'yearMonth' && type.kind !== 'dayTime') {
    return calendarText(value as CalendarInterval);
  }
  const signed = BigInt(value as number | bigint);
  const sign = signed < 0n ? '-' : '';
  const size = signed < 0n ? -signed : signed;
  const nano = Number(size % MICROS_PER_SECOND) * 1000;
  if (style === 'hive') {
    if (type.kind === 'yearMonth') return sign + unitsText(size, YEAR_MONTH_UNITS);
    return `${sign}${unitsText(size, DAY_TIME_UNITS)}.${String(nano).padStart(9, '0')}`;
  }
  const fraction = type.end === 'second' ? fractionText(nano) : '';
  const body = `'${sign}${unitsText(size, unitsOf(type))}${fraction}'`;
  return typeSql(type).replace(' ', ` ${body} `);
}

function unitsText(size: bigint, units: readonly Unit[]): string {
  let text = '';
  for (const unit of units) {
    const width = unit === 'hour' || unit === 'minute' || unit === 'second' ? 2 : 1;
    text += (text && SEPARATORS[unit]) + String(size / UNIT_SIZES[unit]).padStart(width, '0');
    size %= UNIT_SIZES[unit];
  }
  return text;
}

function calendarText([months, days, micros]: CalendarInterval): string {
  const counts: [number, string][] = [
    [Math.trunc(months / 12), 'years'],
    [months % 12, 'months'],
    [days, 'days'],
    [Number(micros / MICROS_PER_HOUR), 'hours'],
    [Number((micros % MICROS_PER_HOUR) / MICROS_PER_MINUTE), 'minutes'],
    [Number(micros % MICROS_PER_MINUTE) / 1e6, 'seconds'],
  ];
  const parts = counts.filter(([count]) => count !== 0).map((part) => part.join(' '));
  return parts.join(' ') || '0 seconds';
}
