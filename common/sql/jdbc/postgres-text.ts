/** Values in the text that PostgreSQL reads, whether in a literal or from `COPY`. */
import { floatText } from '../casts/number-text.ts';
import { civilOf, type CivilDate, secondsOf, wallClockOf } from '../datetime/calendar.ts';
import { formatTime, fractionText, twoDigits } from '../datetime/text.ts';
import { offsetText, type Zone, zoneOf } from '../datetime/zones/zone.ts';
import { decimalText } from '../duck.ts';
import type { SqlType } from '../types.ts';
import type { Value } from '../values.ts';

/** The days that stand for `-infinity` and `infinity`, as they do in Spark: 0001-01-03 and 9999-12-31. */
export const INFINITE_DAYS = { past: -719_160, future: 2_932_896 };

/** It is never given null. */
export type Printer = (value: Value) => string;

export function postgresPrinter(type: SqlType, timeZone: string): Printer {
  switch (type.kind) {
    case 'float':
      return (value) => floatText(value as number);
    case 'double':
      return (value) => (Object.is(value, -0) ? '-0' : String(value));
    case 'decimal':
      return (value) => decimalText(value as bigint, type.scale);
    case 'binary':
      return (value) => `\\x${Buffer.from(value as Uint8Array).toString('hex')}`;
    case 'date':
      return (value) => withDate(civilOf(value as number), '');
    case 'time':
      return (value) => formatTime(value as bigint);
    case 'timestamp_ntz':
      return (value) => localText(value as bigint, '');
    case 'timestamp':
      return instantPrinter(zoneOf(timeZone));
    case 'array':
      return arrayPrinter(type.element, timeZone);
    default:
      return String;
  }
}

/** There is no year 0: the year before 1 is 1 BC. */
function withDate({ year, month, day }: CivilDate, rest: string): string {
  const digits = String(year > 0 ? year : 1 - year).padStart(4, '0');
  return `${digits}-${twoDigits(month)}-${twoDigits(day)}${rest}${year > 0 ? '' : ' BC'}`;
}

function localText(micros: bigint, offset: string): string {
  const clock = wallClockOf(micros);
  const time = `${twoDigits(clock.hour)}:${twoDigits(clock.minute)}:${twoDigits(clock.second)}`;
  return withDate(clock, ` ${time}${fractionText(clock.nano)}${offset}`);
}

/** A column with a zone gets the instant, and one without gets the session's local time. */
export function instantPrinter(zone: Zone): Printer {
  let last = { offset: 0, micros: 0n, text: offsetText(0) };
  return (value) => {
    const offset = zone.offsetAt(secondsOf(value as bigint));
    if (offset !== last.offset) {
      last = { offset, micros: BigInt(offset * 1e6), text: offsetText(offset) };
    }
    return localText((value as bigint) + last.micros, last.text);
  };
}

function arrayPrinter(element: SqlType, timeZone: string): Printer {
  const print = postgresPrinter(element, timeZone);
  const quote: Printer =
    element.kind === 'array' ? print : (value) => `"${print(value).replace(/["\\]/g, '\\$&')}"`;
  return (value) => {
    const items = (value as Value[]).map((item) => (item === null ? 'NULL' : quote(item)));
    return `{${items.join(',')}}`;
  };
}
