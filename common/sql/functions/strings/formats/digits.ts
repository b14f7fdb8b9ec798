import { magnitude, rescale, type Rounding, type Scaled } from '../../../casts/decimal-math.ts';
import { decimalText } from '../../../duck.ts';

/** The digits before and after the point, without a sign. */
export function digitsOf({ unscaled, scale }: Scaled, places: number, rounding: Rounding) {
  const rounded = rescale(magnitude(unscaled), scale, places, rounding);
  const [whole = '', fraction = ''] = decimalText(rounded, places).split('.');
  return { whole, fraction };
}

export function grouped(digits: string, size: number): string {
  const groups = [];
  for (let end = digits.length; end > 0; end -= size) {
    groups.unshift(digits.slice(Math.max(end - size, 0), end));
  }
  return groups.join(',');
}

/** The power of ten of the first digit, once the number is rounded to `significant` digits. */
export function exponentOf(value: Scaled, significant: number, rounding: Rounding): number {
  if (value.unscaled === 0n) return 0;
  const { length } = String(magnitude(value.unscaled));
  const rounded = rescale(magnitude(value.unscaled), length, significant, rounding);
  return length - 1 - value.scale + (String(rounded).length - significant);
}

export const isNegative = (value: number | bigint) => value < 0 || Object.is(value, -0);
