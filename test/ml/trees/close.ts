import { expect } from 'vitest';

const NUMBER = /(-?\d+\.\d+(?:E-?\d+)?)/;

/** Replaces the numbers that are near the expected ones, so that a failure shows only the others. */
function snapped(actual: unknown, expected: unknown, tolerance: number): unknown {
  if (typeof actual === 'number' && typeof expected === 'number') {
    return Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected))
      ? expected
      : actual;
  }
  if (typeof actual === 'string' && typeof expected === 'string') {
    const wanted = expected.split(NUMBER);
    const isNear = (part: string, i: number) =>
      snapped(+part, +wanted[i], tolerance) === +wanted[i];
    return actual
      .split(NUMBER)
      .map((part, i) => (i % 2 === 1 && isNear(part, i) ? wanted[i] : part))
      .join('');
  }
  if (Object(actual) !== actual || Object(expected) !== expected) return actual;
  const entries = Object.entries(actual).map(([key, it]) => [
    key,
    snapped(it, expected[key], tolerance),
  ]);
  return Array.isArray(actual) ? entries.map(([, it]) => it) : Object.fromEntries(entries);
}

/** Equal but for rounding, also of numbers within text. Dense vectors count as arrays. */
export function expectClose(actual: unknown, expected: unknown, tolerance = 1e-9): void {
  const [a, b] = [actual, expected].map((it) => JSON.parse(JSON.stringify(it)));
  expect(snapped(a, b, tolerance)).toEqual(b);
}
