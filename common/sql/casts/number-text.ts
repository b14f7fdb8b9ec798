/** Numbers as Java writes and reads them. */
import { decimalText } from '../duck.ts';
import { digitCount, magnitude, nearestFloat, parseScaled } from './decimal-math.ts';

const isPlain = (value: number) => Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7;

export function doubleText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (Object.is(value, -0)) return '-0.0';
  if (value === 0 || isPlain(value)) return Number.isInteger(value) ? `${value}.0` : String(value);
  const shortest = value.toExponential();
  // Java gives at least two digits, and the nearest two: 4.9E-324, where one digit would be 5.
  const text = shortest.includes('.') ? shortest : value.toExponential(1);
  return text.replace(/e\+?/, 'E');
}

export function floatText(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return doubleText(value);
  for (let digits = 2; ; digits++) {
    const candidate = nearestWithDigits(value, digits);
    if (Math.fround(candidate) === value) return doubleText(candidate);
  }
}

/** `toPrecision` rounds a tie up, where Java takes the even digit. */
function nearestWithDigits(value: number, digits: number): number {
  const longer = value.toExponential(digits);
  const roundsDown = /[02468]5e/.test(longer) && Number(longer) === value;
  return Number(roundsDown ? longer.replace('5e', 'e') : value.toPrecision(digits));
}

/** As `BigDecimal.toString`: with an exponent once six zeros follow the point. */
export function scientificDecimalText(unscaled: bigint, scale: number): string {
  const exponent = digitCount(unscaled) - 1 - scale;
  if (exponent >= -6) return decimalText(unscaled, scale);
  const digits = String(magnitude(unscaled));
  const fraction = digits.length > 1 ? `.${digits.slice(1)}` : '';
  return `${unscaled < 0n ? '-' : ''}${digits[0]}${fraction}E${exponent}`;
}

/** Drops blanks and control characters from both ends, and no other kind of space. */
export function trimControls(text: string): string {
  const isBlank = (at: number) => text.charCodeAt(at) <= 0x20 || text.charCodeAt(at) === 0x7f;
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(start)) start++;
  while (end > start && isBlank(end - 1)) end--;
  return text.slice(start, end);
}

const FLOATING = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i;
const HEX_FLOATING = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i;

export function parseFloating(raw: string, kind: 'float' | 'double'): number | undefined {
  const text = trimControls(raw);
  const digits = FLOATING.exec(text)?.[1];
  const value = digits === undefined ? parseUnusual(text) : Number(digits);
  if (value === undefined || kind === 'double') return value;
  const exact = digits !== undefined && value !== 0 ? parseScaled(digits) : undefined;
  return exact ? nearestFloat(exact) : Math.fround(value);
}

function parseUnusual(text: string): number | undefined {
  const sign = text.startsWith('-') ? -1 : 1;
  if (/^[+-]?inf(inity)?$/i.test(text)) return sign * Infinity;
  if (/^nan$/i.test(text) || /^[+-]NaN$/.test(text)) return NaN;
  const hex = HEX_FLOATING.exec(text);
  if (!hex) return undefined;
  const [, , whole, fraction = '', exponent] = hex;
  const mantissa = Number(BigInt(`0x${whole}${fraction}`));
  const power = Number(exponent) - 4 * fraction.length;
  // In two steps, since the power alone may be out of range when the product is not.
  const half = Math.trunc(power / 2);
  return sign * (mantissa && mantissa * 2 ** half * 2 ** (power - half));
}

/** Legacy casts allow a fraction, and drop it. */
export function parseWhole(raw: string, allowsFraction: boolean): bigint | undefined {
  const match = /^([+-]?)(?=.)(\d*)(\.\d*)?$/.exec(trimControls(raw));
  if (!match || (match[3] !== undefined && !allowsFraction)) return undefined;
  return BigInt(`${match[1]}0${match[2]}`);
}
