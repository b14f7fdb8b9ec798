/** Arithmetic on tinyint, smallint, int and bigint. */
import { magnitude } from '../../casts/decimal-math.ts';
import { BITS, RANGES, wrap, wrapSql } from '../../casts/integers.ts';
import { duckType } from '../../duck.ts';
import type { IntegralKind, TypeOf } from '../../types.ts';
import type { Renderer, Scalar } from '../definition.ts';
import { fitWhole, zeroDivisor } from './failures.ts';
import { dividing, EXACT, type Operation, pmodSql, unless } from './operation.ts';

type WholeOperation = Operation<TypeOf<IntegralKind>>;
type Whole = number | bigint;

export function wholeArithmetic(operation: WholeOperation): Scalar {
  const { operator, mode } = operation;
  const [returns] = operation.types;
  if (operator !== '+' && operator !== '-' && operator !== '*') return wholeDivision(operation);
  const errorClass = BITS[returns.kind] < 32 ? 'BINARY_ARITHMETIC_OVERFLOW' : undefined;
  return {
    returns,
    ...(mode === 'try' && { nullable: true }),
    sql: (args, render) => overflowingSql(operation, args, render),
    compute: (a: Whole, b: Whole) =>
      fitWhole(EXACT[operator](BigInt(a), BigInt(b)), returns.kind, mode, errorClass),
  };
}

function overflowingSql(operation: WholeOperation, args: string[], render: Renderer): string {
  const { operator, mode } = operation;
  const [type] = operation.types;
  const [a, b] = args;
  const plain = `${a} ${operator} ${b}`;
  const exact = `CAST(${a} AS ${type.kind === 'bigint' ? 'HUGEINT' : 'BIGINT'}) ${operator} ${b}`;
  if (mode === 'try') return `TRY_CAST(${exact} AS ${duckType(type)})`;
  if (mode === 'ansi') {
    // DuckDB's own overflow error becomes Spark's, but the two small types have another class.
    if (BITS[type.kind] >= 32) return plain;
    const { min, max } = RANGES[type.kind];
    return unless(`${exact} NOT BETWEEN ${min} AND ${max}`, plain, args, render);
  }
  if (type.kind !== 'bigint') return wrapSql(exact, type.kind);
  // 128-bit arithmetic is slow, so it is kept for the rows that could overflow.
  const limit = safeMagnitude(operation);
  const tests = args
    .filter((_, i) => operation.constants[i] === undefined)
    .map((arg) => `${arg} BETWEEN ${-limit} AND ${limit}`);
  const wrapped = wrapSql(exact, 'bigint');
  if (tests.length === 0 || limit < 0n) return wrapped;
  return `CASE WHEN ${tests.join(' AND ')} THEN ${plain} ELSE ${wrapped} END`;
}

/** How large the operands that are no constants may be, with no risk of overflow. */
function safeMagnitude({ operator, constants }: WholeOperation): bigint {
  const { max } = RANGES.bigint;
  const constant = constants.find((value) => typeof value === 'bigint');
  if (constant === undefined) return operator === '*' ? 3_037_000_499n : max / 2n;
  return operator === '*' ? max / (magnitude(constant) || 1n) : max - magnitude(constant);
}

function wholeDivision(operation: WholeOperation): Scalar {
  const { operator, mode, constants } = operation;
  const [returns] = operation.types;
  const { kind } = returns;
  return {
    returns,
    nullable: true,
    sql(args, render) {
      const [a, b] = args as [string, string];
      const plain = operator === 'div' ? `${a} // ${b}` : `${a} % ${b}`;
      const result = operator === 'pmod' ? pmodSql(a, b, render) : plain;
      if (Number(constants[1] ?? 0) > 0) return result;
      // DuckDB fails on the least value over -1, and pmod's sum can wrap if the divisor is negative.
      const test = operator === 'pmod' ? `${b} < 0` : `${b} = -1`;
      return dividing(operation, unless(test, result, args, render), args, render);
    },
    compute(left: Whole, right: Whole) {
      const [a, b] = [BigInt(left), BigInt(right)];
      if (b === 0n) return zeroDivisor(mode, operator === 'div' ? 'division' : 'remainder');
      if (operator === 'div') return fitWhole(a / b, kind, mode);
      const rest = a % b;
      if (operator === '%' || rest >= 0n) return wrap(rest, kind);
      return wrap(BigInt.asIntN(Math.max(BITS[kind], 32), rest + b) % b, kind);
    },
  };
}
