import duckdb, { type Connection, type DataChunk, type Vector } from '@duckdb/node-bindings';
import { duckType } from '../../common/sql/duck.ts';
import type { SqlType } from '../../common/sql/types.ts';
import { CALLBACK_FAILED } from './failures.ts';
import { logicalType } from './vectors/layout.ts';

/** A function in JavaScript, as DuckDB calls it: for a chunk of rows at a time. */
export interface ScalarFunction {
  parameters: SqlType[];
  returns: SqlType;
  /** DuckDB calls it for exactly the rows that reach it, and moves no filter past it. */
  volatile: boolean;
  apply(input: DataChunk, output: Vector): void;
  /** Takes what `apply` threw, since DuckDB carries only text. */
  onError(error: unknown): void;
}

export interface Registration {
  readonly name: string;
  /** Cleared to give the name back. */
  holder: ScalarFunction | undefined;
}

/** The functions of one database. DuckDB cannot drop any, so later tasks take over their names. */
export class ScalarFunctions {
  count = 0;
  readonly #bySignature = new Map<string, Registration[]>();

  acquire(connection: Connection, holder: ScalarFunction): Registration {
    const { parameters, returns, volatile } = holder;
    const signature = [volatile, duckType(returns), ...parameters.map(duckType)].join();
    const alike = this.#bySignature.get(signature) ?? [];
    this.#bySignature.set(signature, alike);
    const free = alike.find((registration) => !registration.holder);
    if (free) {
      free.holder = holder;
      return free;
    }
    const registration = { name: `javascript_${this.count++}`, holder };
    register(connection, registration);
    alike.push(registration);
    return registration;
  }
}

function register(connection: Connection, registration: Registration): void {
  const { parameters, returns, volatile } = registration.holder!;
  const scalar = duckdb.create_scalar_function();
  duckdb.scalar_function_set_name(scalar, registration.name);
  for (const type of parameters) duckdb.scalar_function_add_parameter(scalar, logicalType(type));
  duckdb.scalar_function_set_return_type(scalar, logicalType(returns));
  duckdb.scalar_function_set_special_handling(scalar);
  if (volatile) duckdb.scalar_function_set_volatile(scalar);
  duckdb.scalar_function_set_function(scalar, (info, input, output) => {
    try {
      registration.holder!.apply(input, output);
    } catch (error) {
      registration.holder?.onError(error);
      duckdb.scalar_function_set_error(info, CALLBACK_FAILED);
    }
  });
  duckdb.register_scalar_function(connection, scalar);
  duckdb.destroy_scalar_function_sync(scalar);
}
