import { promisify } from 'node:util';
import type { Class, RebuildHooks } from '../../common/closure/contract.ts';
import {
  Attribute,
  DESCRIBED_SLOTS,
  type Graph,
  type Recipe,
  type Reference,
  type Shape,
} from '../../common/closure/graph.ts';
import { PermanentError } from '../../common/errors.ts';
import { markClass } from './class-identity.ts';
import type { Factory } from './compile.ts';
import { moduleName } from './modules.ts';

type Properties = Record<PropertyKey, unknown>;

function follow(start: unknown, path: string[]): unknown {
  return path.reduce((holder, key) => (holder as Properties | undefined)?.[key], start);
}

function memberOf(holder: object, key: PropertyKey, expects: string[] = []): unknown {
  const member = (holder as Properties)[key] as object;
  if (expects.every((name) => name in member)) return member;
  throw new PermanentError(
    `A function uses an object of the class ${(holder as Class).name}, which its package sets up ` +
      'on first use, so a copy would not work. Create the object inside the function. With ' +
      'mapPartitions() that happens once for each partition.',
  );
}

/**
 * Makes one copy of a graph. A node is first created empty, from its inputs alone, and filled
 * later from a work list. That ties cycles, and keeps the stack shallow.
 */
export class Rebuild {
  readonly #graph: Graph;
  /** The factory of each function recipe, the module of each reference, and each loader. */
  readonly #prepared: ReadonlyMap<Recipe, unknown>;
  readonly #hooks: RebuildHooks;
  readonly #values: unknown[];
  readonly #unfilled: number[] = [];
  readonly #suspended = new Map<number, ReturnType<Factory>>();

  constructor(graph: Graph, prepared: ReadonlyMap<Recipe, unknown>, hooks: RebuildHooks) {
    this.#graph = graph;
    this.#prepared = prepared;
    this.#hooks = hooks;
    this.#values = new Array(graph.nodes.length / 3);
  }

  run(handles: readonly number[]): unknown {
    // Handles go first, innermost first, so that each payload is whole when it is revived.
    for (const handle of handles.toReversed()) this.#node(handle);
    const roots = this.#node(0);
    const globals = this.#graph.globals === undefined ? {} : this.#node(this.#graph.globals);
    this.#fillAll();
    Object.assign(globalThis, globals);
    return roots;
  }

  #slot(index: number): unknown {
    const { slots, isLink } = this.#graph;
    return isLink[index] ? this.#node(slots[index] as number) : slots[index];
  }

  #slots(start: number, end: number): unknown[] {
    const values = [];
    for (let index = start; index < end; index++) values.push(this.#slot(index));
    return values;
  }

  #node(node: number): unknown {
    return (this.#values[node] ??= this.#create(node));
  }

  #create(node: number): unknown {
    const { shapes, nodes } = this.#graph;
    const { recipe, inherits, inputs } = shapes[nodes[node * 3]!]!;
    let start = nodes[node * 3 + 1]!;
    const prototype = inherits ? (this.#slot(start++) as object | null) : undefined;

    let value;
    if (recipe.kind === 'object') {
      value = prototype === undefined ? {} : Object.create(prototype);
    } else {
      value = recipe.kind === 'array' ? [] : this.#make(node, recipe, start, start + inputs);
      if (prototype !== undefined) Object.setPrototypeOf(value, prototype);
    }
    this.#unfilled.push(node);
    return value;
  }

  #make(
    node: number,
    recipe: Exclude<Recipe, { kind: 'object' | 'array' }>,
    start: number,
    end: number,
  ): unknown {
    const inputs = this.#slots(start, end);
    switch (recipe.kind) {
      case 'map':
        return new Map();
      case 'set':
        return new Set();
      case 'weak map':
        return new WeakMap();
      case 'weak set':
        return new WeakSet();
      case 'error': {
        const error = new Error();
        delete error.stack;
        return error;
      }
      case 'construct':
        if (recipe.options) inputs.push(recipe.options);
        return Reflect.construct(follow(globalThis, recipe.path) as Class, inputs);
      case 'boxed':
        return Object(inputs[0]);
      case 'bytes': {
        const [offset, length] = inputs as [number, number];
        return new Uint8Array(this.#graph.bytes.subarray(offset, offset + length)).buffer;
      }
      case 'symbol':
        return recipe.registered ? Symbol.for(inputs[0] as string) : Symbol(inputs[0] as string);
      case 'reference': {
        const value = this.#resolve(recipe.reference, this.#prepared.get(recipe));
        if (recipe.classKey !== undefined) this.#hooks.defineClass(recipe.classKey, value as Class);
        return value;
      }
      case 'function':
        return this.#makeFunction(node, recipe, inputs);
      case 'bound': {
        const [target, self, ...leading] = inputs;
        return Function.prototype.bind.call(target as Class, self, ...leading);
      }
      case 'promisified':
        return promisify(inputs[0] as () => void);
      case 'proxy':
        return new Proxy(inputs[0] as object, inputs[1] as object);
      case 'member':
        return memberOf(inputs[0] as Class, inputs[1] as PropertyKey, recipe.expects);
      case 'loader':
        return this.#prepared.get(recipe);
      case 'handle':
        this.#fillAll();
        return this.#hooks.revive(inputs[0]);
    }
  }

  #makeFunction(
    node: number,
    recipe: Extract<Recipe, { kind: 'function' }>,
    [name, ...inputs]: unknown[],
  ): object {
    const steps = (this.#prepared.get(recipe) as Factory)(inputs);
    const made = steps.next().value as Class;
    this.#suspended.set(node, steps);
    if (name !== undefined && made.name !== name) {
      Object.defineProperty(made, 'name', { value: name });
    }
    if (recipe.classKey !== undefined) {
      markClass(made, recipe.classKey);
      this.#hooks.defineClass(recipe.classKey, made);
    }
    return made;
  }

  #resolve({ module, path }: Reference, exports: unknown): unknown {
    const value = follow(module.kind === 'shared' ? this.#hooks.shared : exports, path);
    if (value !== undefined) return value;
    throw new PermanentError(
      `A function uses \`${path.join('.')}\` of ${moduleName(module)}, which the driver has and ` +
        'this executor lacks. If the application added it, add it inside the function; otherwise ' +
        'run the same versions of Node and of the package on both.',
    );
  }

  #fillAll(): void {
    for (let node = this.#unfilled.pop(); node !== undefined; node = this.#unfilled.pop()) {
      this.#fill(node);
    }
  }

  #fill(node: number): void {
    const { shapes, nodes } = this.#graph;
    const shape = shapes[nodes[node * 3]!]!;
    const value = this.#values[node] as Properties;
    const inputsAt = nodes[node * 3 + 1]! + Number(shape.inherits);
    let at = inputsAt + shape.inputs;

    for (const key of shape.keys) value[key] = this.#slot(at++);
    for (let count = 0; count < shape.described; count++, at += DESCRIBED_SLOTS) {
      Object.defineProperty(value, this.#slot(at) as PropertyKey, this.#descriptor(at));
    }
    this.#fillContents(node, shape, inputsAt, at);
    if (shape.integrity) (Object[shape.integrity] as (value: object) => void)(value);
  }

  #descriptor(at: number): PropertyDescriptor {
    const attributes = this.#slot(at + 1) as number;
    const enumerable = (attributes & Attribute.enumerable) !== 0;
    const configurable = (attributes & Attribute.configurable) !== 0;
    const [first, set] = this.#slots(at + 2, at + 4) as [never, never];
    return attributes & Attribute.accessor
      ? { enumerable, configurable, get: first, set }
      : { enumerable, configurable, value: first, writable: (attributes & Attribute.writable) > 0 };
  }

  #fillContents(node: number, { recipe }: Shape, inputsAt: number, start: number): void {
    const end = this.#graph.nodes[node * 3 + 2]!;
    const value = this.#values[node];
    // The built-in methods are called directly, since a subclass may have overridden them.
    if (recipe.kind === 'array') {
      const array = value as unknown[];
      for (let at = start; at < end; at++) array[at - start] = this.#slot(at);
      if (start === end) array.length = this.#slot(inputsAt) as number;
    } else if (recipe.kind === 'map' || recipe.kind === 'weak map') {
      const { set } = (recipe.kind === 'map' ? Map : WeakMap).prototype as Map<unknown, unknown>;
      for (let at = start; at < end; at += 2) set.call(value, this.#slot(at), this.#slot(at + 1));
    } else if (recipe.kind === 'set' || recipe.kind === 'weak set') {
      const { add } = (recipe.kind === 'set' ? Set : WeakSet).prototype as Set<unknown>;
      for (let at = start; at < end; at++) add.call(value, this.#slot(at));
    } else if (recipe.kind === 'function') {
      this.#suspended.get(node)!.next(this.#slots(start, end));
    }
  }
}
