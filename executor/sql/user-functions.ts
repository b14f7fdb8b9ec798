/** Calls the user's functions, which take and give the values of the public API. */
import { PermanentError } from '../../common/errors.ts';
import type { Batches } from '../../common/records/batches.ts';
import { assembleTuples } from '../../common/records/rows.ts';
import type { Environment } from '../../common/sql/environment.ts';
import { SqlError } from '../../common/sql/errors.ts';
import { fromExternal, toExternal } from '../../common/sql/external/index.ts';
import type { UserAggregate, UserScalar } from '../../common/sql/fragment.ts';
import type { SqlType } from '../../common/sql/types.ts';
import type { Value, ValueRow } from '../../common/sql/values.ts';
import { mapAsync } from '../operators/map-async.ts';

export type Compute = (...args: Value[]) => Value;

/** Takes a column for each argument, and gives the column of results. */
export type ChunkCompute = (columns: Value[][], size: number) => Value[];

export type Callable = (...args: unknown[]) => unknown;

/** The usual numbers of arguments need no array for each call. */
export function eachRow<In, Out>(f: (...args: In[]) => Out) {
  return (columns: In[][], size: number): Out[] => {
    const [first, second] = columns as [In[], In[]];
    if (columns.length === 1) return first.map((value) => f(value));
    if (columns.length === 2) return first.map((value, row) => f(value, second[row]!));
    return (assembleTuples(columns, size) as In[][]).map((args) => f(...args));
  };
}

export function syncScalar(udf: UserScalar, parameters: SqlType[], env: Environment): ChunkCompute {
  const f = udf.f as Callable;
  const converters = parameters.map((type) => toExternal(type, env));
  const accept = resultChecker(udf, env);
  // Each result is converted at once, since the function may change and return one object again.
  const compute = eachRow((...args: unknown[]) => {
    const result = f(...args);
    refusePromise(result, udf, 'Declare it `async`, so that its calls are awaited.');
    return accept(result);
  });
  return (columns, size) =>
    compute(
      columns.map((column, i) => column.map(converters[i]!)),
      size,
    );
}

/** Adds to each row the result of an async function of some of its columns. */
export function withAsyncScalar(
  rows: Batches,
  types: SqlType[],
  { udf, args }: { udf: UserScalar; args: number[] },
  env: Environment,
): Batches {
  const f = udf.f as Callable;
  const parameters = args.map((column) => types[column]!);
  const argumentsOf = externalArguments(parameters, env);
  const accept = resultChecker(udf, env);
  const extend = async (row: ValueRow) => {
    const result = await f(...argumentsOf(args.map((column) => row[column]!)));
    return [...row, accept(result)];
  };
  return mapAsync(rows, extend as (record: unknown) => unknown, udf.concurrency);
}

function titleOf({ name, site }: UserScalar | UserAggregate): string {
  return site ? `${name} (${site})` : name;
}

export function externalArguments(
  types: SqlType[],
  env: Environment,
): (args: Value[]) => unknown[] {
  const converters = types.map((type) => toExternal(type, env));
  return (args) => converters.map((convert, i) => convert(args[i]!));
}

export function resultChecker(udf: UserScalar | UserAggregate, env: Environment) {
  const convert = fromExternal(udf.returns, env);
  return (result: unknown): Value => {
    try {
      return convert(result);
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      const reason = error.message.replace(`[${error.errorClass}] `, '');
      const detail = `The result of the function ${titleOf(udf)} does not fit its return type. ${reason}`;
      throw new SqlError(error.errorClass, detail);
    }
  };
}

export function refusePromise(result: unknown, udf: UserScalar | UserAggregate, fix: string): void {
  if (typeof result !== 'object') return;
  if (typeof (result as PromiseLike<unknown> | null)?.then !== 'function') return;
  // Nothing will await it, and its rejection must not end the process.
  Promise.resolve(result).catch(() => {});
  throw new PermanentError(`The function ${titleOf(udf)} returned a promise. ${fix}`);
}
