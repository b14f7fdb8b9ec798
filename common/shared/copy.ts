import { PermanentError } from '../errors.ts';

const MAX_DEPTH = 200;

/** A deep copy that keeps classes, so that each use of a zero value may change its own. */
export function copyOf<T>(value: T, depth = 0): T {
  if (typeof value !== 'object' || value === null) return value;
  if (depth > MAX_DEPTH) {
    throw new PermanentError(`A zero value has a cycle, or more than ${MAX_DEPTH} levels.`);
  }
  const copy = (member: unknown) => copyOf(member, depth + 1);
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) return (value as unknown[]).map(copy) as T;
  const target = contentsOf(value, copy) ?? {};
  if (Object.getPrototypeOf(target) !== prototype) Object.setPrototypeOf(target, prototype);
  if (ArrayBuffer.isView(value)) return target as T;
  for (const [key, member] of Object.entries(value)) {
    const descriptor = {
      value: copy(member),
      writable: true,
      enumerable: true,
      configurable: true,
    };
    Object.defineProperty(target, key, descriptor);
  }
  return target as T;
}

/** Copies what a built-in object holds apart from its properties. */
function contentsOf(value: object, copy: (member: unknown) => unknown): object | undefined {
  if (Array.isArray(value)) return [];
  if (value instanceof Set) return new Set(Array.from(value, copy));
  if (value instanceof Map) return new Map(Array.from(value, ([k, v]) => [copy(k), copy(v)]));
  const isFlat = value instanceof Date || value instanceof RegExp || value instanceof ArrayBuffer;
  if (Buffer.isBuffer(value)) return Buffer.from(value);
  return isFlat || ArrayBuffer.isView(value) ? structuredClone(value) : undefined;
}
