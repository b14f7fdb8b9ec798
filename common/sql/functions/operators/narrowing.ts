import { castValue } from '../../casts/index.ts';
import { BITS } from '../../casts/integers.ts';
import { holdsExactly } from '../../coercion/index.ts';
import { fixedOffset } from '../../datetime/index.ts';
import type { Environment } from '../../environment.ts';
import { isIntegral, type SqlType } from '../../types.ts';
import type { Argument } from '../definition.ts';

/**
 * The type of the one argument that is no constant, if comparing at it gives the same answers as at
 * `common`. A column that needs no cast lets a scan skip row groups.
 */
export function narrowestType(args: Argument[], common: SqlType, env: Environment): SqlType {
  const [column, ...others] = args.filter(({ constant }) => constant === undefined);
  if (!column || others.length > 0 || !keepsValuesApart(column.type, common, env)) return common;
  const widen = castValue(column.type, common, 'try', env);
  const survives = ({ type, constant }: Argument) => {
    if (constant === undefined || constant === null) return true;
    const narrowed = castValue(type, column.type, 'try', env)(constant);
    return narrowed !== null && widen(narrowed) === castValue(type, common, 'try', env)(constant);
  };
  return args.every(survives) ? column.type : common;
}

/** Whether the cast keeps order, and never makes two values one. */
function keepsValuesApart(from: SqlType, to: SqlType, env: Environment): boolean {
  switch (to.kind) {
    case 'decimal':
      return holdsExactly(to, from);
    case 'double':
      if (from.kind === 'decimal') return from.precision <= 15;
      return from.kind === 'float' || (isIntegral(from) && BITS[from.kind] < 64);
    case 'timestamp':
      return from.kind === 'date' && fixedOffset(env.timeZone) !== undefined;
    case 'timestamp_ntz':
      return from.kind === 'date';
    default:
      return isIntegral(from) && isIntegral(to);
  }
}
