/** Which stored values may be read as a given value. */
import { dayOf, MICROS_PER_DAY } from '../../../common/sql/datetime/calendar.ts';
import { fixedOffset, toLocal } from '../../../common/sql/datetime/index.ts';
import { decimalText } from '../../../common/sql/duck.ts';
import { INFINITE_DAYS, postgresPrinter } from '../../../common/sql/jdbc/postgres-text.ts';
import { sqlString } from '../../../common/sql/jdbc/quoting.ts';
import type { DescribedColumn, Dialect } from '../../../common/sql/jdbc/tasks.ts';
import { isIntegral, type SqlType, TIMESTAMP_NTZ } from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';

export interface Context {
  dialect: Dialect;
  timeZone: string;
}

/** Literals. They are equal if the database can compare with the value itself. */
export interface Bounds {
  least: string;
  greatest: string;
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** Covers the last digits, which SQLite may round otherwise than we do. */
const FLOATING_SLACK = 1e-12;

const only = (literal: string): Bounds => ({ least: literal, greatest: literal });

/** Undefined if the database cannot be trusted with the comparison. */
export function boundsOf(
  column: DescribedColumn,
  value: Value,
  context: Context,
): Bounds | undefined {
  const { type, comparison } = column;
  if (comparison === undefined) return undefined;
  if (typeof value === 'string') {
    const isFit =
      comparison === 'uuid' ? UUID.test(value) : !value.includes('\0') && value.isWellFormed();
    return isFit ? only(sqlString(value, context.dialect)) : undefined;
  }
  if (isIntegral(type)) return only(String(value));
  if (type.kind === 'decimal' && comparison === 'exact')
    return only(decimalText(value as bigint, type.scale));
  return context.dialect === 'sqlite'
    ? sqliteBounds(type, value)
    : postgresBounds(column, value, context);
}

/** All that is left is numbers that SQLite keeps as doubles. */
function sqliteBounds(type: SqlType, value: Value): Bounds | undefined {
  const unit = type.kind === 'decimal' ? 10 ** -type.scale : 0;
  const number = Number(value) * (unit || 1);
  const slack = unit + Math.abs(number) * FLOATING_SLACK + 1e-300;
  const [least, greatest] = [number - slack, number + slack];
  if (!Number.isFinite(least) || !Number.isFinite(greatest)) return undefined;
  return { least: String(least), greatest: String(greatest) };
}

function postgresBounds(
  { type, comparison }: DescribedColumn,
  value: Value,
  { timeZone }: Context,
): Bounds | undefined {
  const literal = (of: Value, as = type) =>
    sqlString(postgresPrinter(as, timeZone)(of), 'postgresql');
  const around = (middle: bigint, slack: bigint, as = type) => ({
    least: literal(middle - slack, as),
    greatest: literal(middle + slack, as),
  });
  if (type.kind === 'decimal') return around(value as bigint, 1n);
  if (type.kind === 'date' && !isWellWithinInfinities(value as number)) return undefined;
  if (type.kind.startsWith('timestamp') && !isWellWithinInfinities(dayOf(value as bigint))) {
    return undefined;
  }
  if (comparison !== 'local') return only(literal(value));
  // Where clocks are put forward, a later local time can be an earlier instant.
  const slack = fixedOffset(timeZone) === undefined ? MICROS_PER_DAY : 0n;
  return around(toLocal(value as bigint, timeZone), slack, TIMESTAMP_NTZ);
}

/** Only then does an infinity compare as the day that stands for it. */
function isWellWithinInfinities(days: number): boolean {
  return days > INFINITE_DAYS.past + 2 && days < INFINITE_DAYS.future - 2;
}
