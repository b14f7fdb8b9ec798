import { types } from 'node:util';
import { PermanentError } from '../errors.ts';
import { MAX_NESTING } from '../records/columns.ts';
import { isPlainInstance } from '../records/kinds.ts';

/** A deep copy of a record that keeps its classes, for a total that a function may change. */
export function copyOf<T>(value: T, depth = 0): T {
  if (typeof value !== 'object' || value === null) return value;
  if (depth > MAX_NESTING) {
    throw new PermanentError(
      `A value refers to itself or is nested more than ${MAX_NESTING} levels deep.`,
    );
  }
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) {
    return (value as unknown[]).map((member) => copyOf(member, depth + 1)) as T;
  }
  if (prototype !== Object.prototype) {
    const builtIn = copyOfBuiltIn(value, (member) => copyOf(member, depth + 1));
    if (builtIn) return builtIn as T;
  }
  const copy = { ...value } as Record<string, unknown>;
  for (const key of Object.keys(copy)) copy[key] = copyOf(copy[key], depth + 1);
  return prototype === Object.prototype ? (copy as T) : Object.setPrototypeOf(copy, prototype);
}

/** Gives nothing for an object whose properties are all that it holds. */
function copyOfBuiltIn(value: object, copy: (member: unknown) => unknown): object | undefined {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Set.prototype) return new Set(Array.from(value as Set<unknown>, copy));
  if (prototype === Map.prototype) {
    return new Map(Array.from(value as Map<unknown, unknown>, ([k, v]) => [k, copy(v)]));
  }
  if (prototype === Date.prototype) return new Date(value as Date);
  if (types.isTypedArray(value)) return Uint8Array.prototype.slice.call(value);
  if (types.isArrayBuffer(value)) return value.slice(0);
  // Other built-ins that a record may hold, such as a URL, are not used as totals.
  return isPlainInstance(value) ? undefined : value;
}
