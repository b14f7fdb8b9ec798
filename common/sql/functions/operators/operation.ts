import type { SqlType } from '../../types.ts';
import type { Value } from '../../values.ts';
import type { CastMode, Renderer } from '../definition.ts';

export type Operator = '+' | '-' | '*' | '/' | '%' | 'pmod' | 'div';

/** Arithmetic whose operands have been given their types. */
export interface Operation<Type extends SqlType = SqlType> {
  operator: Operator;
  mode: CastMode;
  types: [Type, Type];
  /** The value of each operand that is a constant. */
  constants: (Value | undefined)[];
}

export const EXACT = {
  '+': (a: bigint, b: bigint) => a + b,
  '-': (a: bigint, b: bigint) => a - b,
  '*': (a: bigint, b: bigint) => a * b,
  '%': (a: bigint, b: bigint) => a % b,
  pmod: (a: bigint, b: bigint) => (a % b < 0n ? ((a % b) + b) % b : a % b),
};

/** `fast` in SQL, with the rows that pass the test left to the function's `compute`. */
export function unless(test: string, fast: string, args: string[], render: Renderer): string {
  return `CASE WHEN ${test} THEN ${render.compute(...args)} ELSE ${fast} END`;
}

/** `attempt` in SQL, with the rows in which it is null left to the function's `compute`. */
export function orComputed(attempt: string, args: string[], render: Renderer): string {
  const isPresent = args.map((arg) => `${arg} IS NOT NULL`).join(' AND ');
  return `coalesce(${attempt}, CASE WHEN ${isPresent} THEN ${render.compute(...args)} END)`;
}

/** Guards SQL that divides by the second argument. */
export function dividing(
  { mode, constants }: Operation,
  quotient: string,
  args: string[],
  render: Renderer,
): string {
  if (Number(constants[1] ?? 0) !== 0) return quotient;
  if (mode === 'ansi') return unless(`${args[1]} = 0`, quotient, args, render);
  return `CASE WHEN ${args[1]} <> 0 THEN ${quotient} END`;
}

export function pmodSql(a: string, b: string, render: Renderer): string {
  return render.share(
    `(${a} % ${b})`,
    (rest) => `CASE WHEN ${rest} < 0 THEN (${rest} + ${b}) % ${b} ELSE ${rest} END`,
  );
}
