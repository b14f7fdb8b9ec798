import { BOOLEAN, DOUBLE, FLOAT } from '../../types.ts';
import type { Value } from '../../values.ts';
import type { Call, FunctionTable, ScalarDefinition } from '../definition.ts';
import { wrongType } from './operands.ts';

function checkBooleans(call: Call): void {
  const types = call.args.map(({ type }) => type).filter(({ kind }) => kind !== 'void');
  const hasBoolean = types.some(({ kind }) => kind === 'boolean');
  const readsStrings = call.env.ansi && hasBoolean;
  const odd = types.find(({ kind }) => kind !== 'boolean' && !(kind === 'string' && readsStrings));
  if (odd) throw wrongType(call, odd, 'booleans');
}

/** `decisive` is the value of one operand that settles the result. */
function connective(word: 'AND' | 'OR', decisive: boolean): ScalarDefinition {
  return {
    parameters: ['any', 'any'],
    rest: 'any',
    label: (args) => args.reduce((left, right) => `(${left} ${word} ${right})`),
    bind(call) {
      checkBooleans(call);
      return {
        inputs: call.args.map(() => BOOLEAN),
        returns: BOOLEAN,
        handlesNulls: true,
        sql: (args) => args.join(` ${word} `),
        compute(...values: Value[]) {
          if (values.includes(decisive)) return decisive;
          return values.includes(null) ? null : !decisive;
        },
      };
    },
  };
}

function nullTest(words: string, ofNull: boolean): ScalarDefinition {
  return {
    parameters: ['any'],
    label: ([x]) => `(${x} ${words})`,
    returns: BOOLEAN,
    nullable: false,
    handlesNulls: true,
    sql: ([x]) => `${x} ${words}`,
    compute: (value: Value) => (value === null) === ofNull,
  };
}

export const logicFunctions: FunctionTable = {
  and: connective('AND', false),
  or: connective('OR', true),
  not: {
    aliases: ['!'],
    parameters: [BOOLEAN],
    label: ([x]) => `(NOT ${x})`,
    returns: BOOLEAN,
    sql: ([x]) => `NOT ${x}`,
    compute: (value: boolean) => !value,
  },
  isnull: nullTest('IS NULL', true),
  isnotnull: nullTest('IS NOT NULL', false),
  isnan: {
    parameters: [[DOUBLE, FLOAT]],
    returns: BOOLEAN,
    nullable: false,
    handlesNulls: true,
    sql: ([x]) => `coalesce(isnan(${x}), false)`,
    compute: (value: Value) => Number.isNaN(value),
  },
};
