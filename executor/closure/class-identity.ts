import type { Class } from '../../common/closure/contract.ts';

const CLASS_KEY = Symbol('class key');

type Keyed = { [CLASS_KEY]?: string };

const ordinaryHasInstance = Function.prototype[Symbol.hasInstance];

function hasInstance(this: Class, value: unknown): boolean {
  if (ordinaryHasInstance.call(this, value)) return true;
  if (typeof value !== 'object' || value === null) return false;
  // A subclass that a task defines inherits this method, but has no key of its own.
  if (!Object.hasOwn(this.prototype, CLASS_KEY)) return false;
  const key = (this.prototype as Keyed)[CLASS_KEY];
  let prototype = Object.getPrototypeOf(value) as Keyed | null;
  while (prototype?.[CLASS_KEY] !== undefined) {
    if (prototype[CLASS_KEY] === key) return true;
    prototype = Object.getPrototypeOf(prototype) as Keyed | null;
  }
  return false;
}

/**
 * Makes `instanceof` hold across all the rebuilds of one class: each task has a copy of its own,
 * while cached records and broadcast values keep the copy that made them.
 */
export function markClass(constructor: Class, key: string): void {
  Object.defineProperty(constructor.prototype, CLASS_KEY, { value: key, configurable: true });
  if (constructor[Symbol.hasInstance] !== ordinaryHasInstance) return;
  Object.defineProperty(constructor, Symbol.hasInstance, {
    value: hasInstance,
    configurable: true,
  });
}
