/** DuckDB holds an instant in UTC and knows no zones, so SQL can serve only a constant offset. */
import { fixedOffset } from '../../datetime/index.ts';
import type { SqlType } from '../../types.ts';
import type { Call } from '../definition.ts';

/** The zone in whose calendar a value of the type is reckoned. */
export function zoneFor(type: SqlType, call: Call): string {
  return type.kind === 'timestamp' ? call.env.timeZone : 'UTC';
}

export function shifted(timestamp: string, micros: bigint): string {
  return micros === 0n ? timestamp : `(${timestamp} + to_microseconds(${micros}))`;
}

export interface Shift {
  toLocal(timestamp: string): string;
  toUtc(timestamp: string): string;
}

export function shiftOf(zone: string): Shift | undefined {
  const offset = fixedOffset(zone);
  if (offset === undefined) return undefined;
  return { toLocal: (sql) => shifted(sql, offset), toUtc: (sql) => shifted(sql, -offset) };
}

/** DuckDB's own division and remainder round towards zero. */
export function floorModSql(dividend: string, divisor: bigint): string {
  return `((${dividend} % ${divisor} + ${divisor}) % ${divisor})`;
}

/** A decimal with the scale 6, from its unscaled value. */
export function microsAsSeconds(micros: string, precision: number): string {
  return `CAST(CAST(${micros} AS DECIMAL(${precision},0)) * 0.000001 AS DECIMAL(${precision},6))`;
}
