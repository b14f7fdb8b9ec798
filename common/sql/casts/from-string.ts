import { parseDate, parseInterval, parseTime, parseTimestamp } from '../datetime/index.ts';
import { MAX_PRECISION, type TypeOf } from '../types.ts';
import type { Value } from '../values.ts';
import { digitCount, parseScaled } from './decimal-math.ts';
import {
  type Cast,
  type Converter,
  fitDecimal,
  malformed,
  overflowed,
  strictly,
} from './failures.ts';
import { inRange, wrap } from './integers.ts';
import { parseFloating, parseWhole, trimControls } from './number-text.ts';

const BOOLEANS = new Map([
  ...['t', 'true', 'y', 'yes', '1'].map((word) => [word, true] as const),
  ...['f', 'false', 'n', 'no', '0'].map((word) => [word, false] as const),
]);

export function fromString(cast: Cast): Converter {
  const { to } = cast;
  if (to.kind === 'decimal') return (text: string) => toDecimal(text, to, cast);
  if (to.kind === 'interval') return (text: string) => parseInterval(text, to) ?? null;
  if (to.kind === 'yearMonth' || to.kind === 'dayTime') {
    const notice = to.kind === 'dayTime' ? '_WITH_NOTICE' : '';
    const errorClass = `INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING${notice}`;
    return (text: string) => parseInterval(text, to) ?? malformed(strictly(cast), text, errorClass);
  }
  const parse = parserOf(cast);
  return (text: string) => parse(text) ?? malformed(cast, text);
}

function parserOf({ to, mode, env }: Cast): (text: string) => Value | undefined {
  switch (to.kind) {
    case 'boolean':
      return (text) => BOOLEANS.get(trimControls(text).toLowerCase());
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return (text) => {
        const whole = parseWhole(text, mode === 'legacy');
        return whole !== undefined && inRange(whole, to.kind) ? wrap(whole, to.kind) : undefined;
      };
    case 'float':
    case 'double':
      return (text) => parseFloating(text, to.kind);
    case 'date':
      return parseDate;
    case 'timestamp':
      return (text) => parseTimestamp(text, env.timeZone);
    case 'timestamp_ntz':
      return (text) => parseTimestamp(text, undefined);
    case 'time':
      return (text) => parseTime(text, to.precision);
    default:
      return (text) => new TextEncoder().encode(text);
  }
}

function toDecimal(text: string, to: TypeOf<'decimal'>, cast: Cast): Value {
  const value = parseScaled(trimControls(text));
  if (!value) return malformed(cast, text);
  if (value.unscaled !== 0n && digitCount(value.unscaled) - value.scale > MAX_PRECISION) {
    return overflowed(cast, text, 'NUMERIC_OUT_OF_SUPPORTED_RANGE');
  }
  return fitDecimal(value, to, cast.mode === 'ansi');
}
