/** Functions that tell where a query runs. */
import { userInfo } from 'node:os';
import { duckLiteral } from '../../duck.ts';
import { BIGINT, INT, STRING } from '../../types.ts';
import type { Call, FunctionTable, ScalarDefinition } from '../definition.ts';

const CATALOG = 'spark_catalog';

/** The release of Spark whose SQL this follows. Spark gives its revision as the second word. */
const VERSION = '4.3.0 kindling';

/** Row numbers take the low bits of an id, and the partition the rest. */
const ROW_BITS = 33n;

function constantText(textOf: (call: Call) => string): ScalarDefinition {
  return {
    parameters: [],
    bind(call) {
      const text = textOf(call);
      return { returns: STRING, sql: () => duckLiteral(text, STRING), compute: () => text };
    },
  };
}

function userName(): string {
  try {
    return process.env.SPARK_USER ?? userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return String(process.getuid?.() ?? 'unknown');
  }
}

export const contextFunctions: FunctionTable = {
  current_schema: {
    ...constantText(({ env }) => env.database),
    aliases: ['current_database'],
    label: () => 'current_schema()',
  },
  current_catalog: constantText(() => CATALOG),
  current_path: constantText(
    ({ env }) => `system.builtin,system.session,${CATALOG}.${env.database}`,
  ),
  current_user: { ...constantText(userName), aliases: ['user', 'session_user'] },
  version: constantText(() => VERSION),
  spark_partition_id: {
    volatile: true,
    parameters: [],
    label: () => 'SPARK_PARTITION_ID()',
    returns: INT,
    sql: () => `CAST(getvariable('partition') AS INTEGER)`,
  },
  monotonically_increasing_id: {
    volatile: true,
    parameters: [],
    bind({ partition }) {
      let next = BigInt(partition) << ROW_BITS;
      return { returns: BIGINT, compute: () => next++ };
    },
  },
};
