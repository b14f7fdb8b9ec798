/** Casts from dates, timestamps, times and intervals. */
import { floorMod } from '../datetime/calendar.ts';
import { dayOf, midnightOf, toLocal, toUtc, truncateTime, UNIT_SIZES } from '../datetime/index.ts';
import { type IntegralKind, isIntegral, type TypeOf } from '../types.ts';
import type { Value } from '../values.ts';
import { divideRounded, powerOfTen, scaledOfDouble } from './decimal-math.ts';
import { type Cast, type Converter, fitDecimal, overflowed, strictly } from './failures.ts';
import { inRange, wrap } from './integers.ts';

const { day: DAY, second: SECOND } = UNIT_SIZES;

export function fromDate(cast: Cast): Converter {
  const { to, env } = cast;
  if (to.kind !== 'timestamp' && to.kind !== 'timestamp_ntz') return () => null;
  return (days: number) => {
    const local = midnightOf(days);
    if (!inRange(local, 'bigint')) return overflowed(strictly(cast), days);
    return to.kind === 'timestamp' ? toUtc(local, env.timeZone) : local;
  };
}

export function fromTimestamp(cast: Cast): Converter {
  const { from, to, mode, env } = cast;
  const local = (micros: bigint) =>
    from.kind === 'timestamp' ? toLocal(micros, env.timeZone) : micros;
  const seconds = (micros: bigint) => Number(micros) / 1e6;
  if (isIntegral(to)) {
    return (micros: bigint) =>
      narrow(divideRounded(micros, SECOND, 'floor'), to.kind) ?? overflowed(cast, micros);
  }
  switch (to.kind) {
    case 'date':
      return (micros: bigint) => dayOf(local(micros));
    case 'timestamp':
      return (micros: bigint) => toUtc(micros, env.timeZone);
    case 'timestamp_ntz':
      return local;
    case 'time':
      return (micros: bigint) => truncateTime(floorMod(local(micros), DAY) * 1000n, to.precision);
    case 'boolean':
      return Boolean;
    case 'decimal':
      return (micros: bigint) => fitDecimal(scaledOfDouble(seconds(micros)), to, mode === 'ansi');
    case 'float':
      return (micros: bigint) => Math.fround(seconds(micros));
    default:
      return seconds;
  }
}

export function fromTime(cast: Cast): Converter {
  const { to, mode, env } = cast;
  if (to.kind === 'timestamp' || to.kind === 'timestamp_ntz') {
    const today = midnightOf(dayOf(toLocal(env.now, env.timeZone)));
    const local = (nanos: bigint) => today + nanos / 1000n;
    return to.kind === 'timestamp' ? (nanos: bigint) => toUtc(local(nanos), env.timeZone) : local;
  }
  if (to.kind === 'time') return (nanos: bigint) => truncateTime(nanos, to.precision);
  if (to.kind === 'decimal') {
    return (nanos: bigint) => fitDecimal({ unscaled: nanos, scale: 9 }, to, mode === 'ansi');
  }
  return (nanos: bigint) =>
    narrow(nanos / powerOfTen(9), to.kind as IntegralKind) ?? overflowed(cast, nanos);
}

export function fromInterval(cast: Cast, from: TypeOf<'yearMonth' | 'dayTime'>): Converter {
  const { to, mode } = cast;
  if (to.kind === 'yearMonth') {
    return (months: number) => months - (months % Number(UNIT_SIZES[to.end]));
  }
  if (to.kind === 'dayTime') return (micros: bigint) => micros - (micros % UNIT_SIZES[to.end]);
  const units = (value: number | bigint) => BigInt(value) / UNIT_SIZES[from.end];
  if (to.kind !== 'decimal') {
    return (value: number | bigint) =>
      narrow(units(value), to.kind as IntegralKind) ?? overflowed(strictly(cast), value);
  }
  return (value: number | bigint) => {
    const exact =
      from.end === 'second'
        ? { unscaled: BigInt(value), scale: 6 }
        : { unscaled: units(value), scale: 0 };
    return fitDecimal(exact, to, mode !== 'try');
  };
}

function narrow(value: bigint, kind: IntegralKind): Value {
  return inRange(value, kind) ? wrap(value, kind) : null;
}
