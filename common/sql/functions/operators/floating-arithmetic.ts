import type { Scalar } from '../definition.ts';
import { zeroDivisor } from './failures.ts';
import { dividing, type Operation, type Operator, pmodSql } from './operation.ts';

type Arithmetic = (a: number, b: number) => number;

export function floatingArithmetic(operation: Operation): Scalar {
  const { operator, mode } = operation;
  const [returns] = operation.types;
  const round = returns.kind === 'float' ? Math.fround : Number;
  const apply = arithmeticOf(operator, round);
  const divides = !['+', '-', '*'].includes(operator);
  return {
    returns,
    ...((divides || mode === 'try') && { nullable: true }),
    sql(args, render) {
      const [a, b] = args as [string, string];
      const result = operator === 'pmod' ? pmodSql(a, b, render) : `${a} ${operator} ${b}`;
      return divides ? dividing(operation, result, args, render) : result;
    },
    compute(a: number, b: number) {
      if (divides && b === 0) return zeroDivisor(mode, operator === '/' ? 'division' : 'remainder');
      return round(apply(a, b));
    },
  };
}

function arithmeticOf(operator: Operator, round: (value: number) => number): Arithmetic {
  switch (operator) {
    case '+':
      return (a, b) => a + b;
    case '-':
      return (a, b) => a - b;
    case '*':
      return (a, b) => a * b;
    case '%':
      return (a, b) => a % b;
    case 'pmod':
      return (a, b) => (a % b < 0 ? round((a % b) + b) % b : a % b);
    default:
      return (a, b) => a / b;
  }
}
