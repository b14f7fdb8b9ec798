/** JavaScript's values and column names as terms. */
import { check } from '../../../common/arguments.ts';
import type { Vector } from '../../../common/linalg/index.ts';
import { environmentOf } from '../../../common/sql/environment.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import { Decimal, fromExternal, scalarType } from '../../../common/sql/external/index.ts';
import { decimalOf, DOUBLE, INT, MAX_PRECISION, type SqlType } from '../../../common/sql/types.ts';
import { sqlSettings } from '../../../common/settings/sql.ts';
import type { Relation } from '../plan/relation.ts';
import { literalTerm, type Term } from '../plan/syntax.ts';

/** A value that can stand in a query. */
export type Scalar =
  null | undefined | boolean | number | bigint | string | Date | Uint8Array | Decimal | Vector;

/** No scalar is read in a time zone, so any environment serves. */
const ANYWHERE = environmentOf({ [sqlSettings.timeZone.key]: 'UTC' });

export function scalarTerm(value: Scalar): Term {
  const type = literalType(value);
  return literalTerm(fromExternal(type, ANYWHERE)(value), type);
}

function literalType(value: Scalar): SqlType {
  if (Object.is(value, -0)) return DOUBLE;
  if (typeof value === 'number' && (value | 0) === value) return INT;
  if (!(value instanceof Decimal)) {
    const type = scalarType(value);
    check(
      type !== undefined,
      'A constant',
      value,
      'a single value, or an array, a Map or an object',
    );
    return type!;
  }
  const precision = Math.max(value.unscaled.toString().replace('-', '').length, value.scale);
  check(precision <= MAX_PRECISION, 'A decimal', value, `at most ${MAX_PRECISION} digits long`);
  return decimalOf(precision, value.scale);
}

/** `*`, `t.*`, or a name in which only dots and backticks mean anything. */
export function nameTerm(name: string, from?: Relation): Term {
  if (name === '*') return { kind: 'star', qualifier: [], from };
  if (name.endsWith('.*')) return { kind: 'star', qualifier: nameParts(name.slice(0, -2)), from };
  return { kind: 'column', name: nameParts(name), from };
}

const PART = /`(?:[^`]|``)*`|[^.`]+/g;

export function nameParts(name: string): string[] {
  if (!/[.`]/.test(name)) return [name];
  const parts = name.match(PART) ?? [];
  if (parts.join('.') !== name) {
    throw new AnalysisException(
      'INVALID_ATTRIBUTE_NAME_SYNTAX',
      `${name} is not a column's name. Put backticks around a part that has a dot, and double any backtick within it.`,
    );
  }
  return parts.map((part) => (part[0] === '`' ? part.slice(1, -1).replaceAll('``', '`') : part));
}

export const ordinalTerm = (index: number): Term => ({ kind: 'ordinal', index });

export const castTerm = (term: Term, type: SqlType, mode?: 'try'): Term => ({
  kind: 'cast',
  term,
  type,
  mode,
});
