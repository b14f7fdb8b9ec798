/** What a cast does with a value that it cannot convert. */
import { decimalText } from '../duck.ts';
import type { Environment } from '../environment.ts';
import { SqlError } from '../errors.ts';
import type { CastMode } from '../functions/definition.ts';
import { type SqlType, type TypeOf, typeSql } from '../types.ts';
import type { Value } from '../values.ts';
import { fitsPrecision, rescale, type Scaled } from './decimal-math.ts';
import { literalSql } from './text.ts';

export interface Cast<From extends SqlType = SqlType, To extends SqlType = SqlType> {
  from: From;
  to: To;
  mode: CastMode;
  env: Environment;
}

/** It is never given null. */
export type Converter = (value: never) => Value;

const ADVICE = 'Use try_cast to get NULL instead.';

function describe({ from, to, env }: Cast, value: Value): string {
  return `The value ${literalSql(value, from, env)} of the type "${typeSql(from)}" cannot be cast to "${typeSql(to)}"`;
}

/** Null, or under ANSI an error. */
export function malformed(cast: Cast, value: Value, errorClass = 'CAST_INVALID_INPUT'): null {
  if (cast.mode !== 'ansi') return null;
  throw new SqlError(errorClass, `${describe(cast, value)}: it is malformed. ${ADVICE}`);
}

/** Null, or under ANSI an error. */
export function overflowed(cast: Cast, value: Value, errorClass = 'CAST_OVERFLOW'): null {
  if (cast.mode !== 'ansi') return null;
  throw new SqlError(errorClass, `${describe(cast, value)}: it is out of range. ${ADVICE}`);
}

/** Casts of intervals are newer than legacy mode, and fail in it too. */
export function strictly<Given extends Cast>(cast: Given): Given {
  return cast.mode === 'legacy' ? { ...cast, mode: 'ansi' } : cast;
}

/** Rounds a number into a decimal type. One that is too large gives null or, if `fails`, an error. */
export function fitDecimal(value: Scaled, to: TypeOf<'decimal'>, fails: boolean): bigint | null {
  const unscaled = rescale(value.unscaled, value.scale, to.scale);
  if (fitsPrecision(unscaled, to.precision)) return unscaled;
  if (!fails) return null;
  const scale = Math.max(value.scale, 0);
  const text = decimalText(rescale(value.unscaled, value.scale, scale), scale);
  throw new SqlError(
    'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION',
    `${text} does not fit in ${typeSql(to)}. Use a wider type, or set spark.sql.ansi.enabled to false to get NULL instead.`,
  );
}
