import type { SessionState } from '../session/session-state.ts';
import type { DataTypeLike } from './types/data-types.ts';
import { definitionOf, udf, type UdfOptions, type UserDefinedFunction } from './udf.ts';

/** Names JavaScript functions for a session's SQL, from `spark.udf`. */
export class UDFRegistration {
  readonly #session: SessionState;

  /** @internal */
  constructor(session: SessionState) {
    this.#session = session;
  }

  /**
   * Takes a result of `udf` or `udaf`, or the arguments of `udf`. It replaces a function of that
   * name, and gives one for use with columns.
   *
   * @example
   * spark.udf.register('slug', (title: string) => title.toLowerCase().replaceAll(' ', '-'), 'string');
   * spark.sql('SELECT slug(title) FROM books');
   */
  register<Args extends unknown[]>(
    name: string,
    f: UserDefinedFunction<Args>,
  ): UserDefinedFunction<Args>;
  register<Args extends unknown[]>(
    name: string,
    f: (...values: Args) => unknown,
    returnType?: DataTypeLike,
    options?: UdfOptions,
  ): UserDefinedFunction<Args>;
  register(
    name: string,
    f: (...values: never[]) => unknown,
    returnType?: DataTypeLike,
    options?: UdfOptions,
  ) {
    const made = definitionOf(f)
      ? (f as UserDefinedFunction<never[]>)
      : udf(f, returnType, options);
    const named = made.withName(name);
    this.#session.registerFunction(definitionOf(named)!);
    return named;
  }
}
