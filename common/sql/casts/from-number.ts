/** Casts from numbers and booleans. */
import { UNIT_SIZES } from '../datetime/index.ts';
import type { CastMode } from '../functions/definition.ts';
import { type IntegralKind, isIntegral, type TypeOf } from '../types.ts';
import type { Value } from '../values.ts';
import {
  nearestDouble,
  nearestFloat,
  rescale,
  type Scaled,
  scaledOfDouble,
} from './decimal-math.ts';
import {
  type Cast,
  type Converter,
  fitDecimal,
  malformed,
  overflowed,
  strictly,
} from './failures.ts';
import { BITS, inRange, RANGES, saturate, wrap } from './integers.ts';

type Exact = boolean | number | bigint;

/** From a boolean, a whole number or a decimal. */
export function fromExact(cast: Cast): Converter {
  const { from, to, mode } = cast;
  const scale = from.kind === 'decimal' ? from.scale : 0;
  const scaled = (value: Exact): Scaled => ({ unscaled: BigInt(value), scale });
  if (isIntegral(to)) {
    return (value: Exact) => {
      const whole = rescale(BigInt(value), scale, 0, 'down');
      const fits = mode === 'legacy' || inRange(whole, to.kind);
      return fits ? wrap(whole, to.kind) : overflowed(cast, value);
    };
  }
  switch (to.kind) {
    case 'boolean':
      return Boolean;
    case 'float':
      return (value: Exact) => nearestFloat(scaled(value));
    case 'double':
      return scale === 0 ? Number : (value: Exact) => nearestDouble(scaled(value));
    case 'decimal':
      return (value: Exact) => fitDecimal(scaled(value), to, mode === 'ansi');
    case 'yearMonth':
    case 'dayTime':
      return (value: Exact) => toInterval(scaled(value), to) ?? overflowed(strictly(cast), value);
    case 'timestamp':
      if (from.kind === 'boolean') return BigInt;
      return (value: Exact) => {
        const micros = rescale(BigInt(value), scale, 6, 'down');
        return (from.kind === 'decimal' ? wrap : saturate)(micros, 'bigint');
      };
    default:
      return (value: Exact) => bigEndianBytes(BigInt(value), from.kind as IntegralKind);
  }
}

function toInterval({ unscaled, scale }: Scaled, to: TypeOf<'yearMonth' | 'dayTime'>): Value {
  const amount = rescale(unscaled * UNIT_SIZES[to.end], scale, 0);
  const holder = to.kind === 'yearMonth' ? 'int' : 'bigint';
  return inRange(amount, holder) ? wrap(amount, holder) : null;
}

function bigEndianBytes(value: bigint, kind: IntegralKind): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setBigInt64(0, value);
  return bytes.slice(8 - BITS[kind] / 8);
}

export function fromFloating(cast: Cast): Converter {
  const { to, mode } = cast;
  if (isIntegral(to))
    return (value: number) => truncate(value, to.kind, mode) ?? overflowed(cast, value);
  switch (to.kind) {
    case 'boolean':
      return (value: number) => value !== 0;
    case 'float':
      return Math.fround;
    case 'decimal':
      return (value: number) =>
        Number.isFinite(value) ? fitDecimal(scaledOfDouble(value), to, mode === 'ansi') : null;
    case 'timestamp':
      return (value: number) => {
        if (!Number.isFinite(value)) return malformed(cast, value);
        return truncate(value * 1e6, 'bigint', mode) ?? overflowed(cast, value);
      };
    default:
      return Number;
  }
}

/** Out of range, legacy mode saturates as Java does, and the others give null. */
function truncate(value: number, kind: IntegralKind, mode: CastMode): Value {
  const { min, max } = RANGES[kind];
  // Compared as doubles, as Spark does, so 2^63 passes for the largest bigint.
  const fits = Math.floor(value) <= Number(max) && Math.ceil(value) >= Number(min);
  if (!fits && mode !== 'legacy') return null;
  return wrap(saturate(value, kind === 'bigint' ? 'bigint' : 'int'), kind);
}
