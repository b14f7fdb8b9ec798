/** Java's whole numbers: their ranges, and how they wrap and saturate. */
import type { IntegralKind } from '../types.ts';

export const BITS: Record<IntegralKind, number> = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

export const RANGES: Record<IntegralKind, { min: bigint; max: bigint }> = {
  tinyint: { min: -128n, max: 127n },
  smallint: { min: -32768n, max: 32767n },
  int: { min: -(2n ** 31n), max: 2n ** 31n - 1n },
  bigint: { min: -(2n ** 63n), max: 2n ** 63n - 1n },
};

export function inRange(value: bigint, kind: IntegralKind): boolean {
  return value >= RANGES[kind].min && value <= RANGES[kind].max;
}

/** The low bits of a number, as a value of the type. */
export function wrap(value: bigint, kind: IntegralKind): number | bigint {
  const wrapped = BigInt.asIntN(BITS[kind], value);
  return kind === 'bigint' ? wrapped : Number(wrapped);
}

/** Drops the fraction and stops at the ends of the range. NaN gives 0. */
export function saturate(value: number | bigint, kind: IntegralKind): bigint {
  const { min, max } = RANGES[kind];
  if (value <= min) return min;
  if (value >= max) return max;
  return typeof value === 'bigint' ? value : BigInt(Math.trunc(value) || 0);
}

/** As `wrap`, for SQL of a wider type. */
export function wrapSql(sql: string, kind: IntegralKind): string {
  const sign = -RANGES[kind].min;
  return `CAST(xor((${sql}) & ${2n * sign - 1n}, ${sign}) - ${sign} AS ${kind.toUpperCase()})`;
}
