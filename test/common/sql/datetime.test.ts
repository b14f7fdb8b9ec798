import { expect, test } from 'vitest';
import { Random } from '../../../common/shared/random.ts';
import {
  civilOf,
  daysOf,
  formatDate,
  formatTimestamp,
  parseDate,
  parseTimestamp,
  toLocal,
  toUtc,
} from '../../../common/sql/datetime/index.ts';
import { fromHybridDays, toHybridDays } from '../../../common/sql/datetime/julian.ts';

test("the calendar agrees with Date's, and reaches further", () => {
  const random = new Random(1);
  for (let round = 0; round < 5000; round++) {
    const days = random.below(2e8) - 1e8;
    const date = new Date(days * 86_400_000);
    const expected = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()] as const;
    expect(Object.values(civilOf(days))).toEqual(expected);
    expect(daysOf(...expected)).toBe(days);
  }
  expect(formatDate(2 ** 31 - 1)).toBe('+5881580-07-11');
  expect(parseDate('-5877641-06-23')).toBe(-(2 ** 31));
  expect(parseDate('-5877641-06-22')).toBeUndefined();
});

test('text holds the first and the last timestamp', () => {
  for (const micros of [-(2n ** 63n), 2n ** 63n - 1n]) {
    expect(parseTimestamp(formatTimestamp(micros, 'Asia/Tokyo'), 'Asia/Tokyo')).toBe(micros);
  }
});

test.each(['America/New_York', 'Africa/Casablanca', 'Pacific/Apia', 'Asia/Gaza'])(
  'remembered transitions agree with Intl in %s',
  (timeZone) => {
    const format = new Intl.DateTimeFormat('sv', {
      timeZone,
      dateStyle: 'short',
      timeStyle: 'medium',
    });
    const random = new Random(2);
    for (let round = 0; round < 500; round++) {
      const year = [1700, 1883, 1945, 2011, 2018, 2080, 2499, 2500, 9000][round % 9]!;
      const millis = Date.UTC(year, 0) + 1000 * random.below(366 * 86_400);
      const micros = BigInt(millis) * 1000n;
      expect(formatTimestamp(micros, timeZone)).toBe(format.format(millis));
      expect(toUtc(toLocal(micros, timeZone), timeZone, micros)).toBe(micros);
    }
  },
);

test('a hybrid date is Julian before the reform', () => {
  const reform = parseDate('1582-10-15')!;
  expect(formatDate(fromHybridDays(reform - 1))).toBe('1582-10-04');
  expect(toHybridDays(parseDate('1582-10-10')!)).toBe(reform);
  expect(toHybridDays(parseDate('0001-01-01')!)).toBe(parseDate('0000-12-30'));
  for (let days = reform - 11; days > -1e6; days -= 97) {
    expect(fromHybridDays(toHybridDays(days))).toBe(days);
  }
});
