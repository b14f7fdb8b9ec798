import { sameShape } from '../casts/rules.ts';
import type { Argument } from '../functions/definition.ts';
import { DOUBLE, isFloating, isNumeric, type SqlType } from '../types.ts';
import { decimalOperand, widerDecimal } from './decimals.ts';
import { isAtomic, tightestType, widerType } from './wider.ts';

/** The type at which two values are compared. The names of struct fields need not agree. */
export function comparisonTypes(
  left: Argument,
  right: Argument,
  ansi: boolean,
): SqlType | undefined {
  const [a, b] = [left.type, right.type];
  if (a.kind === 'string' && isAtomic(b)) return besideString(a, b, ansi);
  if (b.kind === 'string' && isAtomic(a)) return besideString(b, a, ansi);
  if ((a.kind === 'decimal' || b.kind === 'decimal') && isNumeric(a) && isNumeric(b)) {
    if (isFloating(a) || isFloating(b)) return DOUBLE;
    return widerDecimal(decimalOperand(left), decimalOperand(right));
  }
  return tightestType(a, b, ansi) ?? (sameShape(a, b) ? a : undefined);
}

function besideString(string: SqlType, other: SqlType, ansi: boolean): SqlType | undefined {
  if (ansi) return widerType([string, other], ansi);
  if (other.kind === 'yearMonth' || other.kind === 'dayTime') return undefined;
  return other.kind === 'decimal' ? DOUBLE : other;
}
