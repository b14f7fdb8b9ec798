/**
 * Java's older classes, through which Hive and ORC pass their values, count the days before
 * 1582-10-15 by the Julian calendar, and know no zone's history before 1900. These functions move a
 * value between that hybrid reckoning and ours so that it keeps the date and time that it shows.
 */
import { civilOf, dayOf, daysOf, midnightOf } from './calendar.ts';
import { toLocal, toUtc } from './zones/zone.ts';

export const FIRST_GREGORIAN_DAY = daysOf(1582, 10, 15);
export const FIRST_MODERN_MICROS = midnightOf(daysOf(1900, 1, 1));

/** The first of March of a year that is a multiple of four, in both calendars: they agree in the 200s. */
const COMMON_YEAR = 204;
const COMMON_DAY = daysOf(COMMON_YEAR, 3, 1);
const FOUR_YEARS = 1461;

export function fromHybridDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const cycles = Math.floor((days - COMMON_DAY) / FOUR_YEARS);
  const { year, month, day } = civilOf(days - cycles * FOUR_YEARS);
  return daysOf(year + 4 * cycles, month, day);
}

/** The ten days that the reform skipped become the day after them. */
export function toHybridDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const { year, month, day } = civilOf(days);
  const cycles = Math.floor((year - COMMON_YEAR) / 4);
  const julian = daysOf(year - 4 * cycles, month, day) + cycles * FOUR_YEARS;
  return Math.min(julian, FIRST_GREGORIAN_DAY);
}

/** The zone's present offset without daylight saving, which the older classes use before 1900. */
export function standardOffset(zone: string): bigint {
  const [january, july] = [1, 7].map((month) => {
    const instant = midnightOf(daysOf(2100, month, 1));
    return toLocal(instant, zone) - instant;
  }) as [bigint, bigint];
  return january < july ? january : july;
}

function withDay(local: bigint, convert: (days: number) => number): bigint {
  const days = dayOf(local);
  return local + midnightOf(convert(days) - days);
}

export function fromHybridMicros(micros: bigint, zone: string): bigint {
  if (micros >= FIRST_MODERN_MICROS) return micros;
  return toUtc(withDay(micros + standardOffset(zone), fromHybridDays), zone);
}

export function toHybridMicros(micros: bigint, zone: string): bigint {
  if (micros >= FIRST_MODERN_MICROS) return micros;
  return withDay(toLocal(micros, zone), toHybridDays) - standardOffset(zone);
}
