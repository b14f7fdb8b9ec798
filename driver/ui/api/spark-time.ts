import type { SparkTime } from './views.ts';

export function sparkTime(time: number): SparkTime;
export function sparkTime(time: number | undefined): SparkTime | undefined;
export function sparkTime(time: number | undefined): SparkTime | undefined {
  return time === undefined ? undefined : new Date(time).toISOString().replace('Z', 'GMT');
}

/** Reads a day in UTC, or a time with `GMT`, `Z` or an offset. Anything else gives `NaN`. */
export function parseSparkTime(text: string): number {
  const isWellFormed = /^\d{4}-\d\d-\d\d(T[\d:.]+(GMT|UTC|Z|[+-]\d\d:?\d\d))?$/.test(text);
  return isWellFormed ? Date.parse(text.replace(/GMT|UTC/, 'Z')) : NaN;
}

export const nanoseconds = (milliseconds: number) => Math.round(milliseconds * 1e6);
