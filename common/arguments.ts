/** Checks on the public API's arguments, for callers whom the type checker does not watch. */
import { inspect } from 'node:util';
import { KindlingError } from './errors.ts';

/** A value as an error message shows it: on one line, and short. */
export function preview(value: unknown): string {
  const text = inspect(value, { depth: 2, breakLength: Infinity, maxArrayLength: 8 });
  return text.length > 120 ? `${text.slice(0, 119)}…` : text;
}

export function check(valid: boolean, name: string, value: unknown, expected: string): void {
  if (valid) return;
  const actual = value instanceof Promise ? 'a promise. Await it first' : preview(value);
  throw new KindlingError(`${name} must be ${expected}, but is ${actual}.`);
}

export function checkInteger(name: string, value: number, least: number): number {
  check(Number.isSafeInteger(value) && value >= least, name, value, `an integer, ${least} or more`);
  return value;
}

export function checkString(name: string, value: string): string {
  check(typeof value === 'string', name, value, 'a string');
  return value;
}

export const MAX_PARTITIONS = 1_000_000;

export function checkPartitionCount(name: string, value: number): number {
  check(checkInteger(name, value, 1) <= MAX_PARTITIONS, name, value, `at most ${MAX_PARTITIONS}`);
  return value;
}

export function checkFunction(method: string, value: unknown): void {
  check(typeof value === 'function', `The argument of ${method}()`, value, 'a function');
}

/** The engine would take an async function's promise for its result. */
export function checkSynchronous(method: string, ...functions: unknown[]): void {
  for (const f of functions) {
    checkFunction(method, f);
    if (Object.prototype.toString.call(f).startsWith('[object Async')) {
      throw new KindlingError(
        `${method}() cannot take an async function. Do the async work in mapAsync() or mapPartitions().`,
      );
    }
  }
}
