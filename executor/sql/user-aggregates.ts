/** The steps of a user's aggregate. Between them, DuckDB holds a state as its encoded bytes. */
import { keysEqual } from '../../common/keys/order.ts';
import type { ClassTable } from '../../common/records/classes.ts';
import { decodeBatch, encodeBatch } from '../../common/records/codec.ts';
import type { Environment } from '../../common/sql/environment.ts';
import type { Callback } from '../../common/sql/fragment.ts';
import { childTypes } from '../../common/sql/types.ts';
import type { Value, ValueRow } from '../../common/sql/values.ts';
import {
  type Callable,
  type ChunkCompute,
  eachRow,
  externalArguments,
  refusePromise,
  resultChecker,
} from './user-functions.ts';

export function aggregateStep(
  { udf, step, parameters }: Extract<Callback, { kind: 'userAggregate' }>,
  env: Environment,
  classes: ClassTable,
): ChunkCompute {
  const settled =
    (f: unknown): Callable =>
    (...args) => {
      const result = (f as Callable)(...args);
      refusePromise(result, udf, 'An aggregate cannot wait: call an async function before it.');
      return result;
    };
  const zero = settled(udf.zero);
  const f = settled(udf[step === 'reduceRuns' ? 'reduce' : step]);
  const encode = (state: unknown) => encodeBatch([state], classes);
  const decode = (state: Value) => decodeBatch(state as Uint8Array, classes)[0];
  switch (step) {
    case 'reduce': {
      const [rowType] = childTypes(parameters[0]!);
      const argumentsOf = externalArguments(childTypes(rowType!), env);
      return eachRow((rows: Value) => {
        let state = zero();
        for (const row of (rows ?? []) as ValueRow[]) state = f(state, ...argumentsOf(row));
        return encode(state);
      });
    }
    case 'reduceRuns': {
      const argumentsOf = externalArguments(childTypes(parameters[1]!), env);
      return (columns, size) => {
        const [counts, rows, keys] = columns as [Value[], ValueRow[], ValueRow[]];
        let state = zero();
        return rows.map((row, i) => {
          if (counts[i]) state = f(state, ...argumentsOf(row));
          if (i + 1 < size && keysEqual(keys[i], keys[i + 1])) return null;
          const encoded = encode(state);
          state = zero();
          return encoded;
        });
      };
    }
    case 'merge':
      return eachRow((encoded: Value) => {
        const states = ((encoded ?? []) as Value[]).filter((state) => state !== null);
        if (states.length === 1) return states[0]!;
        return encode(states.length > 0 ? states.map(decode).reduce((a, b) => f(a, b)) : zero());
      });
    case 'finish': {
      const accept = resultChecker(udf, env);
      return eachRow((state: Value) => accept(f(state === null ? zero() : decode(state))));
    }
  }
}
