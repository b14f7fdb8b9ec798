/** A weak collection travels with the entries whose keys do. No task could ask for the others. */
import { types } from 'node:util';
import type { GraphWriter } from './graph-writer.ts';
import { internalsOf } from './inspector.ts';
import type { References } from './references.ts';

/** A set's entries have only a value. */
type RawEntries = ArrayLike<{ key?: WeakKey; value: WeakKey }>;

interface Collection {
  node: number;
  kind: 'weak map' | 'weak set';
  waiting: Map<WeakKey, unknown>;
  contents: unknown[];
}

/** A subclass, or a collection with properties, has more to it than its entries. */
export function isWeakCollection(value: object, prototype: object | null): boolean {
  const isStandard =
    (prototype === WeakMap.prototype && types.isWeakMap(value)) ||
    (prototype === WeakSet.prototype && types.isWeakSet(value));
  return isStandard && Reflect.ownKeys(value).length === 0;
}

export class WeakCollections {
  readonly #writer: GraphWriter;
  readonly #references: References;
  readonly #collections: Collection[] = [];

  constructor(writer: GraphWriter, references: References) {
    this.#writer = writer;
    this.#references = references;
  }

  add(node: number, collection: object): void {
    const isMap = types.isWeakMap(collection);
    const raw = internalsOf(collection, ['[[Entries]]']).get('[[Entries]]') as RawEntries;
    const waiting = new Map(Array.from(raw, ({ key, value }) => [isMap ? key! : value, value]));
    this.#collections.push({ node, kind: isMap ? 'weak map' : 'weak set', waiting, contents: [] });
  }

  /** Reaches the entries whose keys are now known to travel. Tells whether there were any. */
  reachEntries(): boolean {
    let found = false;
    for (const { node, kind, waiting, contents } of this.#collections) {
      for (const [key, value] of waiting) {
        if (!this.#writer.has(key) && !this.#references.find(key)) continue;
        found = true;
        waiting.delete(key);
        this.#writer.reach(key, node, { suffix: '' });
        this.#writer.reach(value, node, { mapKey: key });
        contents.push(...(kind === 'weak map' ? [key, value] : [key]));
      }
    }
    return found;
  }

  finish(): void {
    for (const { node, kind, contents } of this.#collections) {
      this.#writer.write(node, { recipe: this.#writer.intern({ kind }), contents });
    }
  }
}
