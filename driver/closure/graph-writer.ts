import { serialize } from 'node:v8';
import {
  Attribute,
  type Graph,
  GRAPH_VERSION,
  type Recipe,
  type Shape,
} from '../../common/closure/graph.ts';
import { hasIdentity } from './reference-index.ts';
import { type Edge, Refusal } from './refusal.ts';

/** One short of what a JavaScript `Map` holds. */
const MAX_NODES = 2 ** 24 - 1;
const MAX_SLOTS = 2 ** 26;

export type Property = [key: string | symbol, descriptor: PropertyDescriptor];

/** Everything about one node. The values are the program's own; the writer links them. */
export interface Description {
  recipe: Recipe;
  /** Given only if the recipe would make another. */
  prototype?: object | null;
  inputs?: readonly unknown[];
  /** What errors call the inputs. */
  inputEdges?: readonly Edge[];
  /** Properties that assignment recreates, in step with `values`. */
  keys?: string[];
  values?: readonly unknown[];
  described?: readonly Property[];
  contents?: readonly unknown[];
  integrity?: Shape['integrity'];
}

const PROTOTYPE: Edge = { suffix: '.__proto__' };
const HIDDEN: Edge = { suffix: '' };
const NONE: never[] = [];

function attributesOf(descriptor: PropertyDescriptor): number {
  return (
    (descriptor.writable ? Attribute.writable : 0) |
    (descriptor.enumerable ? Attribute.enumerable : 0) |
    (descriptor.configurable ? Attribute.configurable : 0) |
    ('value' in descriptor ? 0 : Attribute.accessor)
  );
}

function sameShape(a: Shape, b: Shape): boolean {
  return (
    a.inherits === b.inherits &&
    a.inputs === b.inputs &&
    a.described === b.described &&
    a.integrity === b.integrity &&
    a.keys.length === b.keys.length &&
    a.keys.every((key, index) => key === b.keys[index])
  );
}

function tooLarge(limit: string): Refusal {
  return new Refusal(
    `is part of more than ${limit}, the most that one function or broadcast may hold`,
    'Put the data in typed arrays, or make an RDD of it and join.',
  );
}

/** Numbers the values that a closure reaches, remembers how each was reached, and encodes them. */
export class GraphWriter {
  /** By node number. Those not yet written are the work list. */
  readonly values: WeakKey[] = [];
  readonly #numbers = new Map<unknown, number>();
  readonly #parents: number[] = [];
  readonly #edges: Edge[] = [];

  readonly #shapes: Shape[] = [];
  readonly #recipes = new Map<string, Recipe>();
  readonly #shapeNumbers = new Map<Recipe, { last: number; all: Map<string, number> }>();
  readonly #nodes: number[] = [];
  readonly #slots: unknown[] = [];
  readonly #links: number[] = [];
  readonly #buffers: Uint8Array[] = [];
  #byteCount = 0;

  has(value: unknown): boolean {
    return this.#numbers.has(value);
  }

  /** Puts a value on the work list, unless it has been there. */
  reach(value: unknown, from: number, edge: Edge): void {
    if (hasIdentity(value)) this.link(value, from, edge);
  }

  link(value: WeakKey, from: number, edge: Edge): number {
    let node = this.#numbers.get(value);
    if (node === undefined) {
      node = this.values.push(value) - 1;
      if (node === MAX_NODES) throw tooLarge('16 million objects');
      this.#numbers.set(value, node);
      this.#parents.push(from);
      this.#edges.push(edge);
      this.#nodes.push(0, 0, 0);
    }
    return node;
  }

  /** The edges from the array of roots to a node. */
  pathTo(node: number): Edge[] {
    const path = [];
    for (let at = node; at > 0; at = this.#parents[at]!) path.push(this.#edges[at]!);
    return path.reverse();
  }

  /** Equal recipes must be one object, to be written once. */
  intern(recipe: Recipe): Recipe {
    const key = JSON.stringify(recipe);
    if (!this.#recipes.has(key)) this.#recipes.set(key, recipe);
    return this.#recipes.get(key)!;
  }

  /** Returns the offset that the bytes will have in `Graph.bytes`. */
  addBytes(bytes: Uint8Array): number {
    this.#buffers.push(bytes);
    this.#byteCount += bytes.length;
    return this.#byteCount - bytes.length;
  }

  write(node: number, description: Description): void {
    const { recipe, prototype, integrity, inputEdges = NONE, values = NONE } = description;
    const { inputs = NONE, keys = NONE, described = NONE, contents = NONE } = description;
    const start = this.#slots.length;
    if (start + keys.length + contents.length > MAX_SLOTS) throw tooLarge('67 million values');

    const inherits = prototype !== undefined;
    if (inherits) this.#put(prototype, node, PROTOTYPE);
    for (let i = 0; i < inputs.length; i++) this.#put(inputs[i], node, inputEdges[i] ?? HIDDEN);
    for (let i = 0; i < keys.length; i++) this.#put(values[i], node, keys[i]!);
    for (const [key, descriptor] of described) {
      this.#put(key, node, key);
      this.#put(attributesOf(descriptor), node, key);
      this.#put('value' in descriptor ? descriptor.value : descriptor.get, node, key);
      this.#put(descriptor.set, node, key);
    }
    const isMap = recipe.kind === 'map';
    for (let i = 0; i < contents.length; i++) {
      const edge = isMap && i % 2 === 1 ? { mapKey: contents[i - 1] } : i;
      this.#put(contents[i], node, edge);
    }

    const shape = {
      recipe,
      inherits,
      inputs: inputs.length,
      keys,
      described: described.length,
      integrity,
    };
    this.#nodes[node * 3] = this.#numberOf(shape);
    this.#nodes[node * 3 + 1] = start;
    this.#nodes[node * 3 + 2] = this.#slots.length;
  }

  #put(value: unknown, from: number, edge: Edge): void {
    if (hasIdentity(value)) {
      this.#links.push(this.#slots.length);
      this.#slots.push(this.link(value, from, edge));
    } else {
      this.#slots.push(value);
    }
  }

  #numberOf(shape: Shape): number {
    let known = this.#shapeNumbers.get(shape.recipe);
    if (known && sameShape(shape, this.#shapes[known.last]!)) return known.last;
    if (!known) this.#shapeNumbers.set(shape.recipe, (known = { last: 0, all: new Map() }));
    const key = JSON.stringify({ ...shape, recipe: undefined });
    if (!known.all.has(key)) known.all.set(key, this.#shapes.push(shape) - 1);
    return (known.last = known.all.get(key)!);
  }

  encode(globals: number | undefined): Uint8Array {
    const isLink = new Uint8Array(this.#slots.length);
    for (const slot of this.#links) isLink[slot] = 1;
    return serialize({
      version: GRAPH_VERSION,
      shapes: this.#shapes,
      nodes: Uint32Array.from(this.#nodes),
      slots: this.#slots,
      isLink,
      bytes: Buffer.concat(this.#buffers),
      globals,
    } satisfies Graph);
  }
}
