/** Turns functions, and everything that they use, into bytes from which executors rebuild them. */
import { promisify, types } from 'node:util';
import type { CaptureHooks, Class } from '../../common/closure/contract.ts';
import type { Recipe, Reference } from '../../common/closure/graph.ts';
import { accessorNames, constructorOf, isClass, prototypeOf, splitProperties } from './classes.ts';
import { type FunctionText, type Obstacle, readFunction } from './function-text.ts';
import { FunctionShipper } from './functions.ts';
import { type Description, GraphWriter } from './graph-writer.ts';
import { internalsOf } from './inspector.ts';
import { Loader, loaderOf } from './loaders.ts';
import { ObjectDescriber } from './objects.ts';
import { type Origin, originOf, placeIn, scopeOf } from './origin.ts';
import { integrityOf } from './properties.ts';
import { ownValue } from './reference-index.ts';
import { References } from './references.ts';
import { explain, Refusal } from './refusal.ts';
import { isWeakCollection, WeakCollections } from './weak-collections.ts';

export interface Root {
  value: unknown;
  /** Such as "the function passed to map()". */
  label: string;
  /** The `file:line:column` of the user's call. */
  site?: string;
}

/**
 * Captures the roots as one graph, which instantiates to the array of their values.
 * Throws a `CaptureError` if any of them reaches something that cannot leave this process.
 */
export function captureClosure(roots: Root[], hooks: CaptureHooks): Uint8Array {
  return new Capture(roots, hooks).run();
}

const COPY_IT = 'Copy what the function needs into a variable outside it, and use that';
const CALL_THE_METHOD = `${COPY_IT}. To pass a method, wrap it: (x) => object.method(x).`;

const OBSTACLE_FIXES: Record<Obstacle['kind'], string> = {
  this: `${COPY_IT}: const { factor } = this. To send the whole object, write const self = this.`,
  arguments: `${COPY_IT}.`,
  'new.target': `${COPY_IT}.`,
  super: CALL_THE_METHOD,
  'private name': CALL_THE_METHOD,
  eval: 'Use new Function(), which takes no variables from around it.',
};

/** Walks the graph breadth first, so that an error shows the shortest way to its cause. */
class Capture {
  readonly #roots: Root[];
  readonly #hooks: CaptureHooks;
  readonly #writer = new GraphWriter();
  readonly #references: References;
  readonly #objects: ObjectDescriber;
  readonly #functions: FunctionShipper;
  readonly #weak: WeakCollections;
  /** Functions that cannot be rebuilt alone, but can if they are methods of a class that travels. */
  readonly #dependent: { node: number; origin: Origin; source: FunctionText }[] = [];
  readonly #classes: object[] = [];
  #visited = 0;
  #current = 0;

  constructor(roots: Root[], hooks: CaptureHooks) {
    this.#roots = roots;
    this.#hooks = hooks;
    this.#references = new References(hooks.shared);
    this.#objects = new ObjectDescriber(this.#writer, this.#references);
    this.#weak = new WeakCollections(this.#writer, this.#references);
    this.#functions = new FunctionShipper(this.#writer, this.#references, hooks);
  }

  run(): Uint8Array {
    const values = this.#roots.map(({ value }) => value);
    this.#writer.link(values, 0, 0);
    try {
      do this.#visitAll();
      while (this.#weak.reachEntries());
      this.#weak.finish();
      for (const { node, origin, source } of this.#dependent) {
        this.#current = node;
        this.#writer.write(node, this.#describeMethod(origin, source));
      }
      this.#current = 0;
      this.#functions.finish();
      const { globals } = this.#functions;
      const hasGlobals = Object.keys(globals).length > 0;
      const globalsNode = hasGlobals ? this.#writer.link(globals, 0, 0) : undefined;
      this.#visitAll();
      return this.#writer.encode(globalsNode);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const [index = 0, ...path] = this.#writer.pathTo(this.#current);
      const { label, site } = this.#roots[index as number]!;
      throw explain(site ? `${label} at ${site}` : label, path, error);
    }
  }

  #visitAll(): void {
    const { values } = this.#writer;
    for (; this.#visited < values.length; this.#visited++) {
      this.#current = this.#visited;
      const description = this.#describe(values[this.#visited]!);
      if (description) this.#writer.write(this.#visited, description);
    }
  }

  /** Gives nothing for a function or weak collection that will be written later. */
  #describe(value: WeakKey): Description | undefined {
    const isProxy = types.isProxy(value);
    if (typeof value === 'function' && !isProxy) return this.#describeFunction(value);
    const reference = this.#references.find(value);
    if (reference) return this.#describeReference(value, reference);
    if (typeof value === 'symbol') {
      const registered = Symbol.keyFor(value) !== undefined;
      const recipe = this.#writer.intern({ kind: 'symbol', registered });
      return { recipe, inputs: [value.description] };
    }
    if (isProxy) return this.#describeWrapper('proxy', value, ['[[Target]]', '[[Handler]]']);

    const prototype = Object.getPrototypeOf(value) as object | null;
    if (isWeakCollection(value, prototype)) return void this.#weak.add(this.#current, value);
    if (Object.hasOwn(value, 'constructor') && constructorOf(value)) {
      return this.#describePrototype(value, prototype);
    }
    if (prototype !== Object.prototype && prototype !== Array.prototype && prototype !== null) {
      if (value instanceof Loader) return { recipe: { kind: 'loader', ...value } };
      const interception = this.#hooks.intercept(value);
      if (interception?.kind === 'refuse') {
        throw new Refusal(`is ${interception.what}, which stays on the driver`, interception.fix);
      }
      if (interception) return { recipe: { kind: 'handle' }, inputs: [interception.payload] };
    }
    return this.#objects.describe(value, prototype);
  }

  #describeReference(value: WeakKey, reference: Reference): Description {
    const { module, path } = reference;
    const isPackage =
      ['served', 'import', 'require'].includes(module.kind) && !isNodeModule(module);
    const constructor = isPackage && path.at(-1) === 'prototype' && constructorOf(value as object);
    // A package may export a prototype through a factory, and keep the class to itself.
    if (constructor && this.#references.find(constructor)) {
      const recipe: Recipe = { kind: 'member', expects: accessorNames(constructor) };
      return { ...this.#member(constructor, 'prototype'), recipe };
    }
    const isNamed = isPackage && typeof value === 'function' && isClass(value);
    const classKey = isNamed ? this.#hooks.classKey(value as Class) : undefined;
    return { recipe: { kind: 'reference', reference, classKey } };
  }

  #member(holder: object, key: PropertyKey): Description {
    const recipe = this.#writer.intern({ kind: 'member' });
    return { recipe, inputs: [holder, key], inputEdges: ['constructor'] };
  }

  #describePrototype(value: object, parent: object | null): Description {
    const constructor = constructorOf(value)!;
    const member = this.#member(constructor, 'prototype');
    if (this.#references.forFunction(originOf(constructor))) return member;
    return {
      ...member,
      prototype: parent === Object.prototype ? undefined : parent,
      described: splitProperties(constructor, false).added,
      integrity: integrityOf(value),
    };
  }

  #describeWrapper(kind: 'bound' | 'proxy', value: object, slots: string[]): Description {
    const internals = internalsOf(value, slots);
    const [target, second, rest = []] = slots.map((slot) => internals.get(slot));
    if (!target) throw new Refusal('is a revoked Proxy', 'Stop using it in the function.');
    return {
      recipe: { kind },
      inputs: [target, second, ...Array.from(rest as unknown[])],
      inputEdges: [{ suffix: '' }, { suffix: kind === 'bound' ? '.[[this]]' : '.[[handler]]' }],
    };
  }

  #describeFunction(fn: object): Description | undefined {
    const shared = this.#references.findShared(fn);
    if (shared) return this.#describeReference(fn, shared);
    const loader = loaderOf(fn);
    if (loader) return { recipe: { kind: 'loader', ...loader } };
    const origin = originOf(fn);
    const isBound = !origin.location && internalsOf(fn, BOUND_SLOTS).size > 0;
    const reference = isBound ? this.#references.find(fn) : this.#references.forFunction(origin);
    if (reference) return this.#describeReference(fn, reference);
    if (isBound) return this.#describeWrapper('bound', fn, BOUND_SLOTS);

    const source = readFunction(fn);
    if (!source || origin.script?.owner === 'node') {
      const original = beforePromisify(origin);
      if (original) return { recipe: { kind: 'promisified' }, inputs: [original] };
      throw new Refusal(
        'is a native function that no module exports',
        'Create it inside the function, or use the object that it came from.',
      );
    }
    if (source.obstacles.length > 0) {
      this.#postpone(origin, source);
    } else {
      if (source.classText) this.#classes.push(fn);
      this.#functions.add(this.#current, origin, source);
    }
    return undefined;
  }

  /** A static method often names its class, which may otherwise not travel. */
  #postpone(origin: Origin, source: FunctionText): void {
    this.#dependent.push({ node: this.#current, origin, source });
    for (const name of source.free.keys()) {
      const value = scopeOf(origin, name)?.variables[name];
      if (typeof value === 'function' && isClass(value))
        this.#writer.reach(value, this.#current, name);
    }
  }

  #describeMethod(origin: Origin, { obstacles, text }: FunctionText): Description {
    for (const constructor of this.#classes) {
      for (const holder of [constructor, prototypeOf(constructor)!]) {
        const { declared } = splitProperties(constructor, holder === constructor);
        const property = declared.find(([, { value }]) => value === origin.fn);
        if (property) return this.#member(holder, property[0]);
      }
    }
    const { kind, start, end } = obstacles[0]!;
    throw new Refusal(
      kind === 'eval'
        ? 'may use any variable, so there is no telling what to send'
        : 'belongs to the code around the function, and JavaScript hides it',
      OBSTACLE_FIXES[kind],
      { name: text.slice(start, end), place: () => placeIn(origin, start) },
    );
  }
}

const BOUND_SLOTS = ['[[TargetFunction]]', '[[BoundThis]]', '[[BoundArgs]]'];

/** The function from which `util.promisify` made, or would make, one of Node's functions. */
function beforePromisify(origin: Origin): unknown {
  const original = scopeOf(origin, 'original')?.variables.original;
  const isWrapper = Reflect.get(origin.fn, promisify.custom) === origin.fn;
  if (isWrapper && origin.script?.name === 'node:internal/util') return original;
  // `exec` and its kin bring a promise version of their own.
  return Object.values(origin.scopes[0]?.variables ?? {}).find(
    (value) =>
      typeof value === 'function' &&
      value !== origin.fn &&
      ownValue(value, promisify.custom) === origin.fn,
  );
}

function isNodeModule(module: Reference['module']): boolean {
  return module.kind === 'require' && module.id.startsWith('node:');
}
