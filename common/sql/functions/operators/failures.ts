/** What arithmetic does when it has no answer. */
import { inRange, wrap } from '../../casts/integers.ts';
import { SqlError } from '../../errors.ts';
import type { IntegralKind } from '../../types.ts';
import type { Value } from '../../values.ts';
import type { CastMode } from '../definition.ts';

const ADVICE = 'Use a try_ function, or set spark.sql.ansi.enabled to false.';

export function overflowError(what: string, errorClass = 'ARITHMETIC_OVERFLOW'): SqlError {
  return new SqlError(errorClass, `${what} overflows. Use a wider type.`);
}

/** An exact result as a value of its type. One that is out of range wraps, fails or is null. */
export function fitWhole(
  exact: bigint,
  kind: IntegralKind,
  mode: CastMode,
  errorClass?: string,
): Value {
  if (mode === 'legacy' || inRange(exact, kind)) return wrap(exact, kind);
  if (mode === 'try') return null;
  throw overflowError(`The ${kind} result ${exact}`, errorClass);
}

export function zeroDivisor(mode: CastMode, operation: 'division' | 'remainder'): null {
  if (mode !== 'ansi') return null;
  const errorClass = operation === 'division' ? 'DIVIDE_BY_ZERO' : 'REMAINDER_BY_ZERO';
  throw new SqlError(errorClass, `The divisor of a ${operation} is zero. ${ADVICE}`);
}
