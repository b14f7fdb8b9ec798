import type { Class } from '../closure/contract.ts';

/**
 * Names the classes whose instances travel as records. A key is the class's name, with `#2`, `#3`…
 * added where an application has several classes of one name.
 */
export class ClassTable {
  readonly #keys = new WeakMap<Class, string>();
  readonly #classes = new Map<string, Class>();

  define(key: string, constructor: Class): void {
    this.#keys.set(constructor, key);
    this.#classes.set(key, constructor);
  }

  keyOf(constructor: Class): string | undefined {
    return this.#keys.get(constructor);
  }

  /** Falls back to the bare name, since a stored file may come from another application. */
  get(key: string): Class | undefined {
    return this.#classes.get(key) ?? this.#classes.get(classNameOf(key));
  }

  /** Gives a class its key. Only the driver may, so that every process agrees. */
  register(constructor: Class): string {
    let key = this.#keys.get(constructor);
    if (key !== undefined) return key;
    key = constructor.name;
    for (let copy = 2; this.#classes.has(key); copy++) key = `${constructor.name}#${copy}`;
    this.define(key, constructor);
    return key;
  }
}

export function classNameOf(key: string): string {
  return key.replace(/#\d+$/, '');
}
