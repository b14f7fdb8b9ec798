import type { Class } from '../closure/contract.ts';

/**
 * Names the classes whose instances travel as records. A key is the class's name, with `#2`, `#3`…
 * added where an application has several classes of one name.
 */
export class ClassTable {
  /** Counts the calls of `get`, which tells whether a decoded batch holds instances. */
  lookUps = 0;
  readonly #keys = new WeakMap<Class, string>();
  #classes = new Map<string, Class>();

  define(key: string, constructor: Class): void {
    this.#keys.set(constructor, key);
    this.#classes.set(key, constructor);
  }

  keyOf(constructor: Class): string | undefined {
    return this.#keys.get(constructor);
  }

  /** Falls back to the bare name, since a stored file may come from another application. */
  get(key: string): Class | undefined {
    this.lookUps++;
    return this.#classes.get(key) ?? this.#classes.get(classNameOf(key));
  }

  /** Undoes, once `body` has ended, what it made `get` return. */
  async temporarily<R>(body: () => Promise<R>): Promise<R> {
    const before = new Map(this.#classes);
    try {
      return await body();
    } finally {
      this.#classes = before;
    }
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
