/** Calls the user's functions, which take and give the values of the public API. */
import { PermanentError } from '../../common/errors.ts';
import type { Batches } from '../../common/records/batches.ts';
import type { ClassTable } from '../../common/records/classes.ts';
import { decodeBatch, encodeBatch } from '../../common/records/codec.ts';
import type { Environment } from '../../common/sql/environment.ts';
import { SqlError } from '../../common/sql/errors.ts';
import { fromExternal, toExternal } from '../../common/sql/external/index.ts';
import type { Callback, UserAggregate, UserScalar } from '../../common/sql/fragment.ts';
import { childTypes, type SqlType } from '../../common/sql/types.ts';
import type { Value, ValueRow } from '../../common/sql/values.ts';
import { mapAsync } from '../operators/map-async.ts';

export type Compute = (...args: Value[]) => Value;

type Callable = (...args: unknown[]) => unknown;

export function syncScalar(udf: UserScalar, parameters: SqlType[], env: Environment): Compute {
  const f = udf.f as Callable;
  const argumentsOf = externalArguments(parameters, env);
  const accept = resultChecker(udf, env);
  return (...args) => {
    const result = f(...argumentsOf(args));
    refusePromise(result, udf, 'Declare it `async`, so that its calls are awaited.');
    return accept(result);
  };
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

export function aggregateStep(
  { udf, step, parameters }: Extract<Callback, { kind: 'userAggregate' }>,
  env: Environment,
  classes: ClassTable,
): Compute {
  const settled =
    (f: unknown): Callable =>
    (...args) => {
      const result = (f as Callable)(...args);
      refusePromise(result, udf, 'An aggregate cannot wait: call an async function before it.');
      return result;
    };
  const zero = settled(udf.zero);
  const f = settled(udf[step]);
  const encode = (state: unknown) => encodeBatch([state], classes);
  const decode = (state: Value) => decodeBatch(state as Uint8Array, classes)[0];
  switch (step) {
    case 'reduce': {
      const [rowType] = childTypes(parameters[0]!);
      const argumentsOf = externalArguments(childTypes(rowType!), env);
      return (rows) => {
        let state = zero();
        for (const row of (rows ?? []) as ValueRow[]) state = f(state, ...argumentsOf(row));
        return encode(state);
      };
    }
    case 'merge':
      return (encoded) => {
        const states = ((encoded ?? []) as Value[]).filter((state) => state !== null).map(decode);
        return encode(states.length > 0 ? states.reduce((a, b) => f(a, b)) : zero());
      };
    case 'finish': {
      const accept = resultChecker(udf, env);
      return (state) => accept(f(state === null ? zero() : decode(state!)));
    }
  }
}

function externalArguments(types: SqlType[], env: Environment): (args: Value[]) => unknown[] {
  const converters = types.map((type) => toExternal(type, env));
  return (args) => converters.map((convert, i) => convert(args[i]!));
}

function resultChecker(udf: UserScalar | UserAggregate, env: Environment) {
  const convert = fromExternal(udf.returns, env);
  return (result: unknown): Value => {
    try {
      return convert(result);
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      const reason = error.message.replace(`[${error.errorClass}] `, '');
      const detail = `The result of the function ${udf.name} does not fit its return type. ${reason}`;
      throw new SqlError(error.errorClass, detail);
    }
  };
}

function refusePromise(result: unknown, udf: UserScalar | UserAggregate, fix: string): void {
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return;
  // Nothing will await it, and its rejection must not end the process.
  Promise.resolve(result).catch(() => {});
  throw new PermanentError(`The function ${udf.name} returned a promise. ${fix}`);
}
