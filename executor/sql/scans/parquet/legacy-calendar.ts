/**
 * Spark before 3.0, and Hive, counted days before October 1582 by the Julian calendar, and knew no
 * time zone's history before 1900. Such a value is moved so that it reads as its writer meant it.
 */
import { toLocal, toUtc } from '../../../../common/sql/datetime/index.ts';
import type { Options } from '../../../../common/sql/sources/options.ts';
import type { Footer } from './footer.ts';

const DAY_MILLIS = 86_400_000;
const DAY_MICROS = 86_400_000_000n;

/** 1582-10-15. */
export const FIRST_GREGORIAN_DAY = -141_427;

/** 1900-01-01 in UTC. */
export const FIRST_MODERN_MICROS = -2_208_988_800_000_000n;

/** The Julian calendar's first of March in the year 0, in days since 1970. */
const JULIAN_ORIGIN = -719_470;

export interface LegacyCalendar {
  /** Whether dates and 64-bit timestamps use it. */
  datetimes: boolean;
  int96: boolean;
  zone: string;
}

export function legacyCalendarOf(footer: Footer, options: Options, zone: string): LegacyCalendar {
  const property = (name: string) => footer.properties.get(`org.apache.spark.${name}`);
  const version = property('version');
  const isLegacy = (option: string, mark: string, changedIn: string) => {
    if (version === undefined) return options.choice(option, 'CORRECTED', 'LEGACY') === 'LEGACY';
    const isOld = version.localeCompare(changedIn, 'en', { numeric: true }) < 0;
    return isOld || property(mark) !== undefined;
  };
  return {
    datetimes: isLegacy('datetimeRebaseMode', 'legacyDateTime', '3.0.0'),
    int96: isLegacy('int96RebaseMode', 'legacyINT96', '3.1.0'),
    zone: property('timeZone') ?? zone,
  };
}

export function rebaseDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  // Years are counted from March, which puts the leap day last.
  const elapsed = days - JULIAN_ORIGIN;
  const year = Math.floor((4 * elapsed + 3) / 1461);
  const dayOfYear = elapsed - Math.floor((1461 * year) / 4);
  const month = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - Math.floor((153 * month + 2) / 5) + 1;
  return new Date(0).setUTCFullYear(year, month + 2, day) / DAY_MILLIS;
}

export function microsRebaser(zone: string): (micros: bigint) => bigint {
  const offsetIn = (month: number) => {
    const instant = BigInt(Date.UTC(new Date().getUTCFullYear(), month)) * 1000n;
    return toLocal(instant, zone) - instant;
  };
  const [winter, summer] = [offsetIn(0), offsetIn(6)];
  const standardOffset = winter < summer ? winter : summer;
  return (micros) => {
    if (micros >= FIRST_MODERN_MICROS) return micros;
    const local = micros + standardOffset;
    const time = ((local % DAY_MICROS) + DAY_MICROS) % DAY_MICROS;
    const days = rebaseDays(Number((local - time) / DAY_MICROS));
    return toUtc(BigInt(days) * DAY_MICROS + time, zone);
  };
}
