import { duckError, duckString, duckType } from '../../duck.ts';
import { BOOLEAN, STRING, VOID } from '../../types.ts';
import type { FunctionTable } from '../definition.ts';

const raise = (message: string, errorClass = 'USER_RAISED_EXCEPTION') =>
  `CAST(${duckError(errorClass, message)} AS ${duckType(VOID)})`;

/** These have no `compute`, so that the driver never raises for a row that is not reached. */
export const assertionFunctions: FunctionTable = {
  raise_error: {
    parameters: [STRING],
    label: ([message]) => `raise_error(USER_RAISED_EXCEPTION, map(errorMessage, ${message}))`,
    returns: VOID,
    nullable: true,
    sql: ([message]) => raise(message!),
  },
  /** Takes a constant error class, and the detail. */
  $fail: {
    parameters: [STRING, STRING],
    bind: ({ args }) => ({
      returns: VOID,
      nullable: true,
      sql: ([, detail]) => raise(detail!, args[0]!.constant as string),
    }),
  },
  assert_true: {
    parameters: [BOOLEAN],
    optional: [{ type: STRING }],
    label: ([test, message = `'${test}' is not true!`]) => `assert_true(${test}, ${message})`,
    returns: VOID,
    nullable: true,
    sql: ([test, message = duckString('The condition of assert_true is not true.')]) =>
      `CASE WHEN ${test} THEN NULL ELSE ${raise(message)} END`,
  },
};
