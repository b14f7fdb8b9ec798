import { check } from '../arguments.ts';
import { duration as shortDuration, type SettingType } from '../settings/setting.ts';
import { parseMultiUnitInterval } from '../sql/datetime/intervals.ts';
import { AnalysisException } from '../sql/errors.ts';

/** Milliseconds, or text such as `'10 minutes'`. */
export type Duration = number | string;

const DAY_MS = 86_400_000;

/** For the options `maxFileAge` and `retention`, in which a bare number counts milliseconds. */
export const age: SettingType<number> = {
  ...shortDuration,
  expected: 'a time such as 30s, 12h or 7d',
  parse: (text) => shortDuration.parse(/\d$/.test(text) ? `${text}ms` : text),
};

/** As in Spark, a month counts as 31 days. */
export function millisOf(name: string, duration: Duration): number {
  const [months, days, micros] =
    (typeof duration === 'string' && parseMultiUnitInterval(duration)) || [];
  if (typeof duration === 'string' && micros === undefined) {
    const detail = `${name} is ${JSON.stringify(duration)}, which is no interval such as '10 seconds'.`;
    throw new AnalysisException('CANNOT_PARSE_INTERVAL', detail);
  }
  const millis =
    micros === undefined ? duration : (31 * months! + days!) * DAY_MS + Number(micros / 1000n);
  const isValid = Number.isSafeInteger(millis) && (millis as number) >= 0;
  check(isValid, name, duration, "milliseconds, or text such as '10 seconds', and not negative");
  return millis as number;
}
