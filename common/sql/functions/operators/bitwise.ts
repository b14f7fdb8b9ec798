import { BITS, wrap, wrapSql } from '../../casts/integers.ts';
import { SqlError } from '../../errors.ts';
import {
  BIGINT,
  BOOLEAN,
  INT,
  type IntegralKind,
  isIntegral,
  TINYINT,
  type TypeOf,
} from '../../types.ts';
import type { Call, FunctionTable, ScalarDefinition } from '../definition.ts';
import { infix, promoteOperands, unifyOperands, wrongType } from './operands.ts';
import { unless } from './operation.ts';

type Whole = number | bigint;

const firstType = ({ args }: Call) => args[0]!.type as TypeOf<IntegralKind>;

function binary(symbol: string, apply: (a: bigint, b: bigint) => bigint): ScalarDefinition {
  return {
    parameters: ['any', 'any'],
    label: infix(symbol),
    bind(call) {
      const inputs = unifyOperands(call, promoteOperands(call, INT));
      const [returns] = inputs;
      if (!isIntegral(returns)) throw wrongType(call, returns, 'whole numbers');
      return {
        inputs,
        returns,
        sql: ([a, b]) => (symbol === '^' ? `xor(${a}, ${b})` : `${a} ${symbol} ${b}`),
        compute: (a: Whole, b: Whole) => wrap(apply(BigInt(a), BigInt(b)), returns.kind),
      };
    },
  };
}

interface Shift {
  symbol: string;
  sql(value: string, places: string, kind: IntegralKind): string;
  apply(value: bigint, places: bigint, bits: number): bigint;
}

/** As in Java, only the low bits of the distance count. */
function shift({ symbol, sql, apply }: Shift): ScalarDefinition {
  return {
    aliases: [symbol],
    parameters: [[INT, BIGINT], INT],
    label: (args, { name }) =>
      name === symbol ? infix(symbol)(args) : `${name}(${args.join(', ')})`,
    bind(call) {
      const returns = firstType(call);
      const bits = BITS[returns.kind];
      return {
        returns,
        sql: ([value, places]) => sql(value!, `(${places} & ${bits - 1})`, returns.kind),
        compute: (value: Whole, places: number) =>
          wrap(apply(BigInt(value), BigInt(places & (bits - 1)), bits), returns.kind),
      };
    },
  };
}

/** DuckDB refuses to shift a negative number left, and has no unsigned shift. */
function unsignedSql(value: string, kind: IntegralKind): string {
  const wider = kind === 'int' ? 'BIGINT' : 'HUGEINT';
  return `(CAST(${value} AS ${wider}) & ${2n ** BigInt(BITS[kind]) - 1n})`;
}

export const bitwiseFunctions: FunctionTable = {
  '&': binary('&', (a, b) => a & b),
  '|': binary('|', (a, b) => a | b),
  '^': binary('^', (a, b) => a ^ b),
  '~': {
    parameters: ['integral'],
    label: ([x]) => `~${x}`,
    bind: (call) => ({
      returns: firstType(call),
      sql: ([x]) => `~(${x})`,
      compute: (x: Whole) => ~x,
    }),
  },
  shiftleft: shift({
    symbol: '<<',
    sql: (value, places, kind) => wrapSql(`${unsignedSql(value, kind)} << ${places}`, kind),
    apply: (value, places) => value << places,
  }),
  shiftright: shift({
    symbol: '>>',
    sql: (value, places) => `${value} >> ${places}`,
    apply: (value, places) => value >> places,
  }),
  shiftrightunsigned: shift({
    symbol: '>>>',
    sql: (value, places, kind) => wrapSql(`${unsignedSql(value, kind)} >> ${places}`, kind),
    apply: (value, places, bits) => BigInt.asUintN(bits, value) >> places,
  }),
  bit_count: {
    parameters: [['integral', BOOLEAN]],
    returns: INT,
    sql: ([x]) => `CAST(bit_count(CAST(${x} AS BIGINT)) AS INTEGER)`,
    compute: (x: Whole | boolean) =>
      BigInt.asUintN(64, BigInt(x)).toString(2).replaceAll('0', '').length,
  },
  bit_get: {
    aliases: ['getbit'],
    parameters: ['integral', INT],
    bind(call) {
      const bits = BITS[firstType(call).kind];
      return {
        returns: TINYINT,
        sql(args, render) {
          const [value, position] = args;
          const bit = `CAST((${value} >> ${position}) & 1 AS TINYINT)`;
          return unless(`${position} NOT BETWEEN 0 AND ${bits - 1}`, bit, args, render);
        },
        compute(value: Whole, position: number) {
          if (position >= 0 && position < bits)
            return Number((BigInt(value) >> BigInt(position)) & 1n);
          throw new SqlError(
            'INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE',
            `\`${call.name}\` takes a position from 0 to ${bits - 1}, but was given ${position}.`,
          );
        },
      };
    },
  },
};
