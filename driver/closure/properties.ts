import { inspect } from 'node:util';
import type { Shape } from '../../common/closure/graph.ts';
import type { Description, Property } from './graph-writer.ts';

export function integrityOf(value: object): Shape['integrity'] {
  if (Object.isExtensible(value)) return undefined;
  if (Object.isFrozen(value)) return 'freeze';
  return Object.isSealed(value) ? 'seal' : 'preventExtensions';
}

export function ownProperties(value: object, keys = Reflect.ownKeys(value)): Property[] {
  return keys.map((key) => [key, Object.getOwnPropertyDescriptor(value, key)!]);
}

/** The properties of an ordinary object, in the short form if assignment would recreate them all. */
export function objectProperties(
  value: object,
  prototype: object | null,
): Pick<Description, 'keys' | 'values' | 'described'> {
  const keys = Object.getOwnPropertyNames(value);
  const values = [];
  for (const key of keys) {
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    const isOrdinary = property.writable && property.enumerable && property.configurable;
    if (!isOrdinary || (prototype && key in prototype)) break;
    values.push(property.value);
  }
  const isShort = values.length === keys.length && Object.getOwnPropertySymbols(value).length === 0;
  return isShort ? { keys, values } : { described: ownProperties(value) };
}

const LONG = 256;
const WITHOUT_ELEMENTS = { maxArrayLength: 0, depth: 0, customInspect: false };

/** The keys of an array or typed array, other than its indices and its length. */
export function namedKeys(list: ArrayLike<unknown>): (string | symbol)[] {
  // Listing keys makes a string of each index. `inspect` alone can skip them, so it is asked first.
  if (list.length > LONG && /more items\s+]$/.test(inspect(list, WITHOUT_ELEMENTS))) return [];
  const keys = Reflect.ownKeys(list);
  const first = Array.isArray(list) ? keys.lastIndexOf('length') + 1 : list.length;
  return keys.slice(first);
}
