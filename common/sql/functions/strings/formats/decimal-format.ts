/** The patterns of Java's `DecimalFormat`, in the US locale. */
import { parseScaled, type Scaled, scaledOfDouble } from '../../../casts/decimal-math.ts';
import { SqlError, unsupported } from '../../../errors.ts';
import { digitsOf, exponentOf, grouped, isNegative } from './digits.ts';

const MOST_DIGITS = 100;

const AFFIX = "((?:'[^']*'|[^#0,.;'])*)";
const FORM = `${AFFIX}([#,]*[0,]*)(?:\\.(0*)(#*))?(?:E(0+))?${AFFIX}`;
const PATTERN = new RegExp(`^${FORM}(?:;${AFFIX}[#0,.E]*${AFFIX})?$`);

function affixText(affix: string): string {
  return affix.replace(/'((?:[^']|'')+)'|''|¤¤?/g, (token, quoted?: string) => {
    if (quoted) return quoted.replaceAll("''", "'");
    return { "''": "'", '¤': '$' }[token] ?? 'USD';
  });
}

/** A double is rounded from all of its binary digits, but never shows more than it needs. */
function decimalOf(value: number, places: number): Scaled {
  const shortest = scaledOfDouble(value);
  return shortest.scale > places ? parseScaled(value.toPrecision(MOST_DIGITS))! : shortest;
}

export function compileDecimalFormat(pattern: string): (value: number | Scaled) => string {
  const parts = PATTERN.exec(pattern);
  if (!parts || parts[2]!.endsWith(',')) {
    throw new SqlError('INVALID_FORMAT', `'${pattern}' is not a number pattern, such as #,##0.00.`);
  }
  const [, prefix = '', integer = '', required, optional = '', exponent, suffix = ''] = parts;
  const hasOwnNegative = parts[7] !== undefined && (parts[7] !== prefix || parts[8] !== suffix);
  const positive = [prefix, suffix].map(affixText);
  const negative = (hasOwnNegative ? parts.slice(7) : [`-${prefix}`, suffix]).map(affixText);
  const symbols = (prefix + suffix).replace(/'[^']*'/g, '');
  const shift = symbols.includes('%') ? 2 : Number(symbols.includes('‰')) * 3;
  const groupSize = integer.includes(',') ? integer.split(',').at(-1)!.length : Infinity;
  const places = (required ?? '').length + optional.length;
  // A pattern with a point but no 0 is read as if the # beside the point were one.
  const lacksZero = required === '' && !integer.includes('0');
  const leastWhole = lacksZero ? Number(integer !== '') : integer.split('0').length - 1;
  const leastPlaces = lacksZero && integer === '' ? Math.min(places, 1) : (required ?? '').length;
  if (exponent && (leastWhole === 0 || integer.length !== leastWhole)) {
    throw unsupported(`The engineering notation of '${pattern}'`);
  }

  function plain(value: Scaled): string {
    const digits = digitsOf(value, places, 'halfEven');
    const whole = digits.whole.replace(/^0/, '').padStart(leastWhole, '0');
    const fraction = digits.fraction.replace(/0+$/, '').padEnd(leastPlaces, '0');
    const point = fraction || (required === '' && places === 0) ? '.' : '';
    return `${grouped(whole || (fraction ? '' : '0'), groupSize)}${point}${fraction}`;
  }

  function scientific(value: Scaled): string {
    const first = exponentOf(value, leastWhole + places, 'halfEven');
    const power = value.unscaled === 0n ? 0 : first - leastWhole + 1;
    const digits = String(Math.abs(power)).padStart(exponent!.length, '0');
    return `${plain({ ...value, scale: value.scale + power })}E${power < 0 ? '-' : ''}${digits}`;
  }

  function body(value: number | Scaled): string {
    const write = exponent ? scientific : plain;
    if (typeof value !== 'number') return write({ ...value, scale: value.scale - shift });
    const shifted = value * 10 ** shift;
    return Number.isFinite(shifted) ? write(decimalOf(shifted, places)) : '∞';
  }

  return (value) => {
    if (Number.isNaN(value)) return 'NaN';
    const isBelowZero = isNegative(typeof value === 'number' ? value : value.unscaled);
    return (isBelowZero ? negative : positive).join(body(value));
  };
}
