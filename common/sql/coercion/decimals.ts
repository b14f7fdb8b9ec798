import type { Argument } from '../functions/definition.ts';
import { decimalOf, isIntegral, MAX_PRECISION, type SqlType, type TypeOf } from '../types.ts';

type DecimalType = TypeOf<'decimal'>;

const EQUIVALENTS: Partial<Record<SqlType['kind'], DecimalType>> = {
  boolean: decimalOf(1, 0),
  tinyint: decimalOf(3, 0),
  smallint: decimalOf(5, 0),
  int: decimalOf(10, 0),
  bigint: decimalOf(20, 0),
  float: decimalOf(14, 7),
  double: decimalOf(30, 15),
};

/** The decimal that stands for a type. For what is no number, it is Spark's default. */
export function decimalFor(type: SqlType): DecimalType {
  return type.kind === 'decimal' ? type : (EQUIVALENTS[type.kind] ?? decimalOf(MAX_PRECISION, 18));
}

/** As `decimalFor`, except that a whole literal beside a decimal takes only the digits it has. */
export function decimalOperand({ type, isLiteral, constant }: Argument): DecimalType {
  const isWholeLiteral = isLiteral && isIntegral(type) && type.kind !== 'tinyint';
  if (!isWholeLiteral || constant === null || constant === undefined) return decimalFor(type);
  return decimalOf(String(constant).replace('-', '').length, 0);
}

export function wholeDigits(type: DecimalType): number {
  return type.precision - type.scale;
}

/** Whether every value of `from` is a value of `to`. */
export function holdsExactly(to: DecimalType, from: SqlType): boolean {
  if (from.kind !== 'decimal' && from.kind !== 'boolean' && !isIntegral(from)) return false;
  const source = decimalFor(from);
  return wholeDigits(to) >= wholeDigits(source) && to.scale >= source.scale;
}

/** Past 38 digits it is the fraction that gives way. */
export function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  const whole = Math.max(wholeDigits(a), wholeDigits(b));
  const scale = Math.min(Math.max(a.scale, b.scale), MAX_PRECISION - whole);
  return decimalOf(whole + scale, scale);
}
