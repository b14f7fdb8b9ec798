/** The functions in JavaScript that a fragment's SQL calls. */
import { castValue } from '../../common/sql/casts/index.ts';
import type { Callback } from '../../common/sql/fragment.ts';
import type { Scalar, ScalarDefinition } from '../../common/sql/functions/definition.ts';
import { builtIns, implementationOf } from '../../common/sql/functions/registry.ts';
import { fieldOf, type SqlType, structOf } from '../../common/sql/types.ts';
import type { Kernel } from './kernel.ts';
import type { TaskKernel } from './task-kernel.ts';
import { aggregateStep } from './user-aggregates.ts';
import { type ChunkCompute, type Compute, eachRow, syncScalar } from './user-functions.ts';
import { readMembers } from './vectors/read.ts';
import { writeVector } from './vectors/write.ts';

/** Quoted text, which is passed over, the start of a callback's call, and other parentheses. */
const TOKENS = /'[^']*'|"[^"]*"|\bjs_(\d+)\(|[()]/g;

export function isVolatile(callback: Callback): boolean {
  if (callback.kind === 'user') return !callback.udf.deterministic;
  if (callback.kind === 'userAggregate') return callback.step === 'reduceRuns';
  if (callback.kind !== 'builtIn') return false;
  return (builtIns.get(callback.signature.name) as ScalarDefinition).volatile === true;
}

/**
 * Starts each callback anew, and makes the SQL call it by its registered name.
 *
 * The arguments go as one struct. Given a lone column, DuckDB would call the function for the whole
 * of its dictionary, with values that a filter or a `CASE` has ruled out and that may throw.
 */
export function linkCallbacks(kernel: TaskKernel, sql: string, callbacks: Callback[]): string {
  const names = callbacks.map((callback) => define(kernel, callback));
  const closers: string[] = [];
  return sql.replace(TOKENS, (token, position: string | undefined) => {
    if (token === ')') return closers.pop()!;
    if (token === '(') closers.push(')');
    if (position === undefined) return token;
    closers.push('))');
    const dummy = callbacks[Number(position)]!.parameters.length === 0 ? 'true' : '';
    return `${names[Number(position)]}(row(${dummy}`;
  });
}

function define(kernel: TaskKernel, callback: Callback): string {
  const { returns } = callback;
  const packed: SqlType = structOf(callback.parameters.map((type) => fieldOf('', type)));
  const compute = chunkComputeOf(callback, kernel);
  return kernel.define({
    parameters: [packed],
    returns,
    volatile: isVolatile(callback),
    apply(input, output) {
      const { columns, size } = readMembers(input, callback.parameters);
      writeVector(output, returns, compute(columns, size));
    },
  });
}

function chunkComputeOf(callback: Callback, { env, partition, workspace }: Kernel): ChunkCompute {
  switch (callback.kind) {
    case 'builtIn': {
      const scalar = implementationOf<Scalar>({ ...callback.signature, env, partition });
      const compute = scalar.compute!.bind(scalar) as Compute;
      const guarded: Compute = (...args) => (args.includes(null) ? null : compute(...args));
      return eachRow(scalar.handlesNulls ? compute : guarded);
    }
    case 'cast':
      return eachRow(castValue(callback.parameters[0]!, callback.returns, callback.mode, env));
    case 'user':
      return syncScalar(callback.udf, callback.parameters, env);
    case 'userAggregate':
      return aggregateStep(callback, env, workspace.classes);
  }
}
