/** Exact arithmetic on unscaled decimals. */

export type Rounding = 'halfUp' | 'halfEven' | 'floor' | 'ceiling' | 'down';

/** The number `unscaled / 10 ** scale`. The scale may be negative. */
export interface Scaled {
  unscaled: bigint;
  scale: number;
}

const POWERS = Array.from({ length: 80 }, (_, exponent) => 10n ** BigInt(exponent));

export function powerOfTen(exponent: number): bigint {
  return POWERS[exponent] ?? 10n ** BigInt(exponent);
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function digitCount(value: bigint): number {
  return String(magnitude(value)).length;
}

export function fitsPrecision(unscaled: bigint, precision: number): boolean {
  return magnitude(unscaled) < powerOfTen(precision);
}

export function divideRounded(a: bigint, b: bigint, rounding: Rounding = 'halfUp'): bigint {
  const quotient = a / b;
  const remainder = a % b;
  if (remainder === 0n || rounding === 'down') return quotient;
  const isNegative = a < 0n !== b < 0n;
  const away = quotient + (isNegative ? -1n : 1n);
  if (rounding === 'floor') return isNegative ? away : quotient;
  if (rounding === 'ceiling') return isNegative ? quotient : away;
  const pastHalf = 2n * magnitude(remainder) - magnitude(b);
  if (pastHalf === 0n && rounding === 'halfEven') return quotient % 2n === 0n ? quotient : away;
  return pastHalf >= 0n ? away : quotient;
}

export function rescale(unscaled: bigint, from: number, to: number, rounding?: Rounding): bigint {
  if (unscaled === 0n) return 0n;
  if (to >= from) return unscaled * powerOfTen(to - from);
  // Any divisor far above the number rounds it alike, so a wild exponent costs nothing.
  const gap = from - to;
  const exponent = gap < POWERS.length ? gap : Math.min(gap, digitCount(unscaled) + 1);
  return divideRounded(unscaled, powerOfTen(exponent), rounding);
}

const DECIMAL_TEXT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

export function parseScaled(text: string): Scaled | undefined {
  const match = DECIMAL_TEXT.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const scale = fraction.length - Number(exponent);
  if (Math.abs(scale) >= 2 ** 31) return undefined;
  return { unscaled: BigInt(`${sign}${whole}${fraction}`), scale };
}

/** The decimal that a finite double prints as, which is how Spark reads one. */
export function scaledOfDouble(value: number): Scaled {
  return parseScaled(String(value))!;
}

export function nearestDouble({ unscaled, scale }: Scaled): number {
  return Number(`${unscaled}e${-scale}`);
}

export function nearestFloat(exact: Scaled): number {
  const double = nearestDouble(exact);
  const float = Math.fround(double);
  const other = 2 * double - float;
  if (float === double || !Number.isFinite(float) || Math.fround(other) !== other) return float;
  // The double lies halfway between two floats, so only the exact number can break the tie.
  // Every such point is a multiple of 2^-150.
  const scale = Math.max(exact.scale, 0);
  const halfway = rescale(BigInt(double * 2 ** 150), 0, scale);
  const excess = (rescale(exact.unscaled, exact.scale, scale) << 150n) - halfway;
  if (excess === 0n) return float;
  return excess > 0n ? Math.max(float, other) : Math.min(float, other);
}
