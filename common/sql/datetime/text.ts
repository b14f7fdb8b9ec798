/** Dates and times as casts read and write them. */
import {
  civilOf,
  type CivilDate,
  dayOf,
  daysOf,
  isInt,
  isLong,
  isValidDate,
  microsOf,
  SECONDS_PER_DAY,
  truncateTime,
  type WallClock,
  wallClockOf,
  wallClockOfTime,
} from './calendar.ts';
import { findZone, offsetOfLocal, toLocal, type Zone, zoneOf } from './zones/zone.ts';

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const CLOCK = String.raw`(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?`;
const TIMESTAMP = new RegExp(
  String.raw`^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T]${CLOCK})?)?)?$`,
);
const CLOCK_ALONE = new RegExp(String.raw`^(?:T|(?=\d+:))${CLOCK}$`);

/** What the text of a timestamp says. It may leave out the date, the zone or both. */
export interface Reading {
  days: number | undefined;
  secondOfDay: number;
  nano: number;
  zone: Zone | undefined;
}

const isBlank = (code: number) => code <= 32 || code === 127;

/** Drops the blanks and control characters at both ends. */
export function trimBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

function matchedDays(match: RegExpExecArray): number | undefined {
  const year = Number(match[1]);
  const month = Number(match[2] ?? 1);
  const day = Number(match[3] ?? 1);
  return isValidDate(year, month, day) ? daysOf(year, month, day) : undefined;
}

function matchedClock(match: RegExpExecArray, at: number, days?: number): Reading | undefined {
  const hour = Number(match[at] ?? 0);
  const minute = Number(match[at + 1] ?? 0);
  const second = Number(match[at + 2] ?? 0);
  if (hour > 23 || minute > 59 || second > 59) return undefined;

  const fraction = match[at + 3]?.slice(0, 9);
  const nano = fraction ? Number(fraction) * 10 ** (9 - fraction.length) : 0;
  const id = match[at + 4];
  const zone = id === undefined ? undefined : findZone(id.trim());
  if (id !== undefined && !zone) return undefined;
  return { days, secondOfDay: hour * 3600 + minute * 60 + second, nano, zone };
}

export function readTimestamp(text: string): Reading | undefined {
  const trimmed = trimBlanks(text);
  const whole = TIMESTAMP.exec(trimmed);
  if (whole) {
    const days = matchedDays(whole);
    return days === undefined ? undefined : matchedClock(whole, 4, days);
  }
  const clock = CLOCK_ALONE.exec(trimmed);
  return clock ? matchedClock(clock, 1) : undefined;
}

/** Without a `zone` the result is a local time, and a zone in the text is ignored. */
export function microsOfReading(reading: Reading, zone: string | undefined): bigint | undefined {
  const within = zone === undefined ? undefined : (reading.zone ?? zoneOf(zone));
  const days = reading.days ?? (within && today(within));
  if (days === undefined) return undefined;
  const local = days * SECONDS_PER_DAY + reading.secondOfDay;
  const offset = within ? offsetOfLocal(within, local) : 0;
  const micros = microsOf(local - offset, Math.floor(reading.nano / 1000));
  return isLong(micros) ? micros : undefined;
}

function today(zone: Zone): number {
  return dayOf(toLocal(BigInt(Date.now()) * 1000n, zone.id));
}

export function parseDate(text: string): number | undefined {
  const match = DATE.exec(trimBlanks(text));
  const days = match ? matchedDays(match) : undefined;
  return days !== undefined && isInt(days) ? days : undefined;
}

export function parseTimestamp(text: string, zone: string | undefined): bigint | undefined {
  const reading = readTimestamp(text);
  return reading && microsOfReading(reading, zone);
}

export function parseTime(text: string, precision = 6): bigint | undefined {
  const trimmed = trimBlanks(text);
  const half = /[ap]m$/i.exec(trimmed)?.[0].toUpperCase();
  const reading = readTimestamp(half ? trimmed.slice(0, -2) : trimmed);
  if (!reading || reading.days !== undefined || reading.zone) return undefined;

  let seconds = reading.secondOfDay;
  if (half) {
    if (seconds < 3600 || seconds >= 13 * 3600) return undefined;
    seconds = (seconds % (12 * 3600)) + (half === 'PM' ? 12 * 3600 : 0);
  }
  return truncateTime(BigInt(seconds * 1e9 + reading.nano), precision);
}

const TWO_DIGITS = Array.from({ length: 100 }, (_, n) => String(n).padStart(2, '0'));

export const twoDigits = (value: number): string => TWO_DIGITS[value]!;

/** At least `width` digits. A longer year has a sign, as ISO 8601 asks. */
export function yearText(year: number, width: number): string {
  const digits = String(Math.abs(year)).padStart(width, '0');
  if (year < 0) return `-${digits}`;
  return width >= 4 && digits.length > width ? `+${digits}` : digits;
}

/** With its point and without trailing zeros, or nothing for 0. */
export function fractionText(nano: number): string {
  if (nano === 0) return '';
  let width = 9;
  for (; nano % 10 === 0; nano /= 10) width--;
  return `.${String(nano).padStart(width, '0')}`;
}

function dateText({ year, month, day }: CivilDate): string {
  return `${yearText(year, 4)}-${twoDigits(month)}-${twoDigits(day)}`;
}

function clockText({ hour, minute, second, nano }: WallClock): string {
  return `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}${fractionText(nano)}`;
}

export function formatDate(days: number): string {
  return dateText(civilOf(days));
}

export function formatTimestamp(micros: bigint, zone: string | undefined): string {
  const clock = wallClockOf(zone === undefined ? micros : toLocal(micros, zone));
  return `${dateText(clock)} ${clockText(clock)}`;
}

export function formatTime(nanos: bigint): string {
  return clockText(wallClockOfTime(nanos));
}
