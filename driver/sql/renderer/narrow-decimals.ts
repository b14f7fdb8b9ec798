/**
 * By Spark's rules the product of two prices has more than 18 digits, for which DuckDB needs 128
 * bits and several times as long. Real values seldom do. Within a sum, the arithmetic is therefore
 * tried in 64 bits first, where DuckDB gives the same digits or reports an overflow.
 */
import { isIntegral } from '../../../common/sql/types.ts';
import { calledName, type Expression } from '../plan/expression.ts';

const NARROW_DIGITS = 18;

/** Leaves at least this many digits before the point, or an overflow would be too likely. */
const WHOLE_DIGITS = 9;

interface Narrow {
  sql: string;
  scale: number;
}

/** The value as a `DECIMAL(18, s)` of its own scale, if it is wider and is exact arithmetic on narrow values. */
export function narrowDecimal(
  value: Expression,
  render: (value: Expression) => string,
): string | undefined {
  if (value.type.kind !== 'decimal' || value.type.precision <= NARROW_DIGITS) return undefined;
  return narrow(value, render)?.sql;
}

function narrow(value: Expression, render: (value: Expression) => string): Narrow | undefined {
  const { type, args } = value;
  if (type.kind !== 'decimal' || type.scale > NARROW_DIGITS - WHOLE_DIGITS) return undefined;
  const { scale } = type;
  const result = (sql: string) => ({
    sql: `CAST(${sql} AS DECIMAL(${NARROW_DIGITS},${scale}))`,
    scale,
  });
  if (type.precision <= NARROW_DIGITS) return { sql: render(value), scale };
  if (value.kind === 'cast' && value.isImplicit && !isIntegral(args[0]!.type)) {
    const inner = narrow(args[0]!, render);
    return inner && inner.scale <= scale && type.precision - scale >= NARROW_DIGITS - inner.scale
      ? result(inner.sql)
      : undefined;
  }
  const operator = calledName(value);
  if (operator !== '+' && operator !== '-' && operator !== '*') return undefined;
  const [a, b] = args.map((arg) => narrow(arg, render));
  if (!a || !b) return undefined;
  const exactScale = operator === '*' ? a.scale + b.scale : Math.max(a.scale, b.scale);
  return exactScale === scale ? result(`${a.sql} ${operator} ${b.sql}`) : undefined;
}
