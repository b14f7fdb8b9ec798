/** Writes the frame of a window. */
import { duckLiteral } from '../../../common/sql/duck.ts';
import type { Environment } from '../../../common/sql/environment.ts';
import { BIGINT } from '../../../common/sql/types.ts';
import { callOf } from '../plan/bind.ts';
import { type Expression, type Frame, native, type SortKey } from '../plan/expression.ts';
import { FRAME_BOUNDS } from '../plan/label.ts';
import type { FrameBound } from '../plan/syntax.ts';

const DAY_MICROS = 86_400_000_000;

/** `columnFor` has a value computed for each row, and gives its name. */
export function frameSql(
  { unit, start, end }: Frame,
  key: SortKey | undefined,
  env: Environment,
  columnFor: (value: Expression) => string,
): string {
  const boundSql = (bound: FrameBound<Expression>) => {
    if (typeof bound === 'string') return FRAME_BOUNDS[bound];
    const distance =
      key && followsCalendar(bound, key)
        ? `to_microseconds(${columnFor(microsTo(bound, key, env))})`
        : fixedDistance(bound, key);
    return `${distance} ${Number(bound.constant) < 0 ? 'PRECEDING' : 'FOLLOWING'}`;
  };
  return `${unit.toUpperCase()} BETWEEN ${boundSql(start)} AND ${boundSql(end)}`;
}

function fixedDistance({ constant, type }: Expression, key: SortKey | undefined): string {
  const offset = constant as number | bigint;
  const distance = duckLiteral(offset < 0 ? -offset : offset, type);
  if (key?.value.type.kind === type.kind) return distance;
  if (type.kind === 'yearMonth') return `to_months(${distance})`;
  return type.kind === 'dayTime' ? `to_microseconds(${distance})` : distance;
}

/** Days and months are those of the session's zone, so their length differs from row to row. */
function followsCalendar({ type, constant }: Expression, { value }: SortKey): boolean {
  const hasDays = type.kind === 'dayTime' && Math.abs(Number(constant)) >= DAY_MICROS;
  return value.type.kind === 'timestamp' && (hasDays || type.kind === 'yearMonth');
}

function microsTo(offset: Expression, { value, ascending }: SortKey, env: Environment): Expression {
  const edge = callOf(env, ascending ? '+' : '-', value, offset);
  const sql = ([from, to]: string[]) => `coalesce(abs(epoch_us(${to}) - epoch_us(${from})), 0)`;
  return native('distance', BIGINT, [value, edge], sql);
}
