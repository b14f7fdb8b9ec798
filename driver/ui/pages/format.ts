/** Figures as people read them. */
import type { SparkTime } from '../api/views.ts';

export { counted as plural, percent } from '../status/wording.ts';

const WHOLE = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const THREE_DIGITS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });
const COMPACT = new Intl.NumberFormat('en-US', {
  maximumSignificantDigits: 3,
  notation: 'compact',
});
const BYTE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

export const count = (value: number) => WHOLE.format(value);

/** Such as `12.3K`. */
export const brief = (value: number) => COMPACT.format(value);

export function bytes(value: number): string {
  let scaled = value;
  let unit = 0;
  for (; scaled >= 999.5 && unit < BYTE_UNITS.length - 1; unit++) scaled /= 1024;
  return `${THREE_DIGITS.format(scaled)} ${BYTE_UNITS[unit]}`;
}

export function duration(milliseconds: number): string {
  if (milliseconds <= -1) return `−${duration(-milliseconds)}`;
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 59_950) return `${THREE_DIGITS.format(milliseconds / 1000)} s`;
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 24 * 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  const hours = Math.round(minutes / 60);
  return `${count(Math.floor(hours / 24))} d ${hours % 24} h`;
}

export const cpuTime = (nanoseconds: number) => duration(nanoseconds / 1e6);

export const epochOf = (time: SparkTime) => Date.parse(time.replace('GMT', 'Z'));

const CLOCK = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });
const DAY = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium' });

/** In the browser's zone, and with its day unless that is today. */
export function clock(epoch: number): string {
  const day = DAY.format(epoch);
  return day === DAY.format() ? CLOCK.format(epoch) : `${day}, ${CLOCK.format(epoch)}`;
}

export const moment = (time: SparkTime) => clock(epochOf(time));

export const firstLine = (text: string) => text.split('\n', 1)[0]!;
