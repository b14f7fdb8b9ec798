/** Moving through the calendar of a zone, where a day is not always 24 hours. */
import { SqlError } from '../errors.ts';
import {
  addMonths,
  civilOf,
  dayOf,
  daysInMonth,
  daysOf,
  isInt,
  isLong,
  MICROS_PER_DAY,
  midnightOf,
  SECONDS_PER_DAY,
  secondsOf,
  weekdayOf,
} from './calendar.ts';
import type { CalendarInterval } from './intervals.ts';
import { toLocal, toUtc } from './zones/zone.ts';

export type DateUnit = 'year' | 'quarter' | 'month' | 'week';

export function checkedTimestamp(micros: bigint): bigint {
  if (isLong(micros)) return micros;
  throw new SqlError(
    'DATETIME_OVERFLOW',
    'The result is out of range: timestamps and intervals reach about 292,000 years either way.',
  );
}

export function checkedDate(days: number): number {
  if (isInt(days)) return days;
  throw new SqlError(
    'ARITHMETIC_OVERFLOW',
    'The result is out of range: dates reach about 5,880,000 years either way.',
  );
}

/** The same time of day, some days on. */
function plusDays(micros: bigint, days: bigint, zone: string): bigint {
  if (days === 0n) return micros;
  return toUtc(toLocal(micros, zone) + days * MICROS_PER_DAY, zone, micros);
}

export function plusMonths(micros: bigint, months: number, zone: string): bigint {
  const day = dayOf(toLocal(micros, zone));
  return checkedTimestamp(plusDays(micros, BigInt(addMonths(day, months) - day), zone));
}

/** Whole days follow the calendar, and the rest is time that passes. */
export function plusDayTime(micros: bigint, interval: bigint, zone: string): bigint {
  const moved = plusDays(micros, interval / MICROS_PER_DAY, zone);
  return checkedTimestamp(moved + (interval % MICROS_PER_DAY));
}

export function plusCalendar(micros: bigint, interval: CalendarInterval, zone: string): bigint {
  const [months, days, rest] = interval;
  return checkedTimestamp(plusDays(plusMonths(micros, months, zone), BigInt(days), zone) + rest);
}

export function startOfDay(days: number, zone: string): bigint {
  return checkedTimestamp(toUtc(midnightOf(days), zone));
}

export function truncateDate(days: number, unit: DateUnit): number {
  if (unit === 'week') return days - weekdayOf(days);
  const { year, month } = civilOf(days);
  if (unit === 'year') return daysOf(year, 1, 1);
  return daysOf(year, unit === 'quarter' ? month - ((month - 1) % 3) : month, 1);
}

/** The ISO 8601 week belongs to the year that has its Thursday. */
export function isoWeekOf(days: number): { year: number; week: number } {
  const thursday = days - weekdayOf(days) + 3;
  const { year } = civilOf(thursday);
  return { year, week: Math.floor((thursday - daysOf(year, 1, 1)) / 7) + 1 };
}

/** How many months have been completed between two local times. */
export function wholeMonthsBetween(start: bigint, end: bigint): number {
  // The last day counts only once the clock has come round to the starting time.
  const wholeDays = Number((end - start) / MICROS_PER_DAY);
  const [from, to] = [civilOf(dayOf(start)), civilOf(dayOf(start) + wholeDays)];
  const months = (to.year - from.year) * 12 + to.month - from.month;
  return Math.trunc((months * 32 + to.day - from.day) / 32) || 0;
}

/** With months of 31 days. It is whole if the days are the same, or are both their month's last. */
export function monthsBetween(end: bigint, start: bigint, zone: string): number {
  const place = (micros: bigint) => {
    const days = dayOf(toLocal(micros, zone));
    const { year, month, day } = civilOf(days);
    const seconds = day * SECONDS_PER_DAY + secondsOf(micros - startOfDay(days, zone));
    return { months: year * 12 + month, day, isLast: day === daysInMonth(year, month), seconds };
  };
  const [to, from] = [place(end), place(start)];
  const months = to.months - from.months;
  if (to.day === from.day || (to.isLast && from.isLast)) return months;
  return months + (to.seconds - from.seconds) / (31 * SECONDS_PER_DAY);
}
