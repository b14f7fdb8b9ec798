/** Describes the objects that travel by value, and refuses those whose state cannot be copied. */
import { EventEmitter } from 'node:events';
import { types } from 'node:util';
import type { Recipe } from '../../common/closure/graph.ts';
import { readFunction } from './function-text.ts';
import type { Description, GraphWriter } from './graph-writer.ts';
import { originOf } from './origin.ts';
import { integrityOf, namedKeys, objectProperties, ownProperties } from './properties.ts';
import { ownValue } from './reference-index.ts';
import type { References } from './references.ts';
import { Refusal, withArticle } from './refusal.ts';

const OBJECT: Recipe = { kind: 'object' };
const ARRAY: Recipe = { kind: 'array' };
const MAP: Recipe = { kind: 'map' };
const SET: Recipe = { kind: 'set' };
const ERROR: Recipe = { kind: 'error' };
const BOXED: Recipe = { kind: 'boxed' };
const BYTES: Recipe = { kind: 'bytes' };

const constructions = new Map<string, Recipe>();

function construct(name: string): Recipe {
  if (!constructions.has(name)) constructions.set(name, { kind: 'construct', path: [name] });
  return constructions.get(name)!;
}

const localeAndOptions = (value: { resolvedOptions(): { locale: string } }) => {
  const options = value.resolvedOptions();
  return { inputs: [options.locale], options };
};

/**
 * Classes whose hidden state their constructor's arguments restore. Options are not among the
 * inputs, because an object in the graph is still empty when its dependants are made.
 */
const CONSTRUCTOR_ARGUMENTS: Record<
  string,
  (value: never) => { inputs: unknown[]; options?: object }
> = {
  URL: (url: URL) => ({ inputs: [url.href] }),
  URLSearchParams: (parameters: URLSearchParams) => ({ inputs: [parameters.toString()] }),
  TextEncoder: () => ({ inputs: [] }),
  TextDecoder: ({ encoding, fatal, ignoreBOM }: InstanceType<typeof TextDecoder>) => ({
    inputs: [encoding],
    options: { fatal, ignoreBOM },
  }),
  'Intl.Collator': localeAndOptions,
  'Intl.NumberFormat': localeAndOptions,
  'Intl.Segmenter': localeAndOptions,
};

const MAKE_IT_THERE =
  'Create it inside the function. With mapPartitions() or foreachPartition() that happens once for each partition.';

const FIXES: Record<string, string> = {
  Promise: 'Await it on the driver, and use its result in the function.',
  WeakRef: 'Call deref() on the driver, and use its result in the function.',
};

const AVOID_PRIVATE_STATE =
  "Create the object inside the function, or copy what the function needs into plain variables. In a class of your own, TypeScript's `private` fields do travel.";

/** What the prototype chain of an instance says about it. */
interface Lineage {
  name: string;
  /** The nearest prototype that JavaScript or Node provides, and its class's name. */
  base: object | null;
  baseName: string;
  privateState?: string;
  fromPackage: boolean;
}

export class ObjectDescriber {
  readonly #writer: GraphWriter;
  readonly #references: References;
  readonly #lineages = new Map<object, Lineage>();

  constructor(writer: GraphWriter, references: References) {
    this.#writer = writer;
    this.#references = references;
  }

  describe(value: object, prototype: object | null): Description {
    const isPlain = prototype === Object.prototype || prototype === null;
    const description = isPlain
      ? { recipe: OBJECT, ...objectProperties(value, prototype) }
      : this.#describeInstance(value, prototype);
    if (prototype === null) description.prototype = null;
    description.integrity = integrityOf(value);
    return description;
  }

  #describeInstance(value: object, prototype: object): Description {
    if (prototype === Array.prototype && Array.isArray(value)) return describeArray(value);
    const lineage = this.#lineageOf(prototype);
    const { name, base, baseName, privateState } = lineage;
    const hidden = privateState ?? this.#privateSymbolOf(value, lineage);
    if (hidden) {
      const predicate = `is ${withArticle(name)}, whose private ${hidden} cannot be copied`;
      throw new Refusal(predicate, AVOID_PRIVATE_STATE);
    }

    const builtIn = this.#describeBuiltIn(value, baseName);
    if (builtIn) {
      const isStandard =
        prototype === base && !types.isNativeError(value) && !Buffer.isBuffer(value);
      return isStandard ? builtIn : { ...builtIn, prototype };
    }
    const isOrdinary =
      base === null ||
      base === Object.prototype ||
      base === EventEmitter.prototype ||
      base === Error.prototype;
    if (isOrdinary && !types.isGeneratorObject(value)) {
      return { recipe: OBJECT, prototype, ...objectProperties(value, prototype) };
    }
    const predicate = `is ${withArticle(name)}, which exists only in the driver's process`;
    throw new Refusal(predicate, FIXES[baseName] ?? MAKE_IT_THERE);
  }

  #describeBuiltIn(value: object, baseName: string): Description | undefined {
    if (Array.isArray(value)) return describeArray(value);
    if (ArrayBuffer.isView(value)) return describeView(value);
    if (types.isBoxedPrimitive(value)) return { recipe: BOXED, inputs: [value.valueOf()] };
    if (Object.hasOwn(CONSTRUCTOR_ARGUMENTS, baseName)) {
      const { inputs, options } = CONSTRUCTOR_ARGUMENTS[baseName]!(value as never);
      const described = ownProperties(value, Object.keys(value));
      const recipe = this.#writer.intern({ kind: 'construct', path: baseName.split('.'), options });
      return { recipe, inputs, described };
    }
    const description = this.#describeState(value);
    if (description) description.described ??= ownProperties(value);
    return description;
  }

  #describeState(value: object): Description | undefined {
    if (types.isMap(value)) {
      const contents: unknown[] = [];
      Map.prototype.forEach.call(value, (entry, key) => contents.push(key, entry));
      return { recipe: MAP, contents };
    }
    if (types.isSet(value)) return { recipe: SET, contents: [...Set.prototype.values.call(value)] };
    if (types.isDate(value)) return { recipe: construct('Date'), inputs: [value.getTime()] };
    if (types.isRegExp(value)) {
      return { recipe: construct('RegExp'), inputs: [value.source, value.flags] };
    }
    if (types.isArrayBuffer(value)) {
      const offset = this.#writer.addBytes(new Uint8Array(value));
      return { recipe: BYTES, inputs: [offset, value.byteLength] };
    }
    if (!types.isNativeError(value)) return undefined;
    // Newer versions of V8 give each error a native accessor for its stack.
    const described = ownProperties(value).filter(([key]) => key !== 'stack');
    described.unshift(['stack', { value: value.stack, writable: true, configurable: true }]);
    return { recipe: ERROR, described };
  }

  /** A copy of a package's own symbol would be a key that the package never looks under. */
  #privateSymbolOf(value: object, { fromPackage, base }: Lineage): string | undefined {
    if (!fromPackage || (base !== Object.prototype && base !== null)) return undefined;
    const symbol = Object.getOwnPropertySymbols(value).find(
      (key) => Symbol.keyFor(key) === undefined && !this.#references.find(key),
    );
    return symbol && `property ${symbol.toString()}`;
  }

  #lineageOf(prototype: object): Lineage {
    let lineage = this.#lineages.get(prototype);
    if (!lineage) this.#lineages.set(prototype, (lineage = this.#traceLineage(prototype)));
    return lineage;
  }

  #traceLineage(prototype: object): Lineage {
    const constructor = ownValue(prototype, 'constructor');
    const tag = ownValue(prototype, Symbol.toStringTag);
    const isClass = typeof constructor === 'function';
    const name = isClass ? constructor.name : '';
    // Iterators have prototypes with a tag and native methods, but no constructor.
    const code = isClass ? constructor : ownValue(prototype, 'next');
    const isShared = !!this.#references.findShared(constructor);
    const owner = typeof code === 'function' && !isShared ? ownerOf(code) : 'user';
    if (owner === 'node') {
      const baseName = typeof tag === 'string' ? tag : name;
      return { name: baseName, base: prototype, baseName, fromPackage: false };
    }

    const parent = Object.getPrototypeOf(prototype) as object | null;
    const inherited: Lineage = parent
      ? this.#lineageOf(parent)
      : { name: 'object', base: null, baseName: '', fromPackage: false };
    const byReference =
      isShared || (isClass && !!this.#references.forFunction(originOf(constructor)));
    return {
      ...inherited,
      name: name || inherited.name,
      privateState: (isClass && privateStateOf(constructor, byReference)) || inherited.privateState,
      fromPackage: (byReference && owner === 'package') || inherited.fromPackage,
    };
  }
}

function ownerOf(fn: object): string {
  if (Function.prototype.toString.call(fn).endsWith('{ [native code] }')) return 'node';
  return originOf(fn).script?.owner ?? 'user';
}

/** Private methods are no obstacle in a class that travels by value, since they are renamed. */
function privateStateOf(constructor: object, byReference: boolean): string | undefined {
  if (!Function.prototype.toString.call(constructor).includes('#')) return undefined;
  const { privateFields = [], hasPrivateMethods } = readFunction(constructor)?.classText ?? {};
  if (privateFields.length > 0) return `field #${privateFields[0]}`;
  return byReference && hasPrivateMethods ? 'methods' : undefined;
}

function isDense(array: unknown[]): boolean {
  for (let index = 0; index < array.length; index++) {
    if (array[index] === undefined && !(index in array)) return false;
  }
  return true;
}

function describeArray(array: unknown[]): Description {
  const inputs = [array.length];
  if (isDense(array)) {
    const described = ownProperties(array, namedKeys(array));
    return { recipe: ARRAY, inputs, described, contents: array };
  }
  const keys = Reflect.ownKeys(array).filter((key) => key !== 'length');
  return { recipe: ARRAY, inputs, described: ownProperties(array, keys) };
}

const typeOfView = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(Uint8Array.prototype),
  Symbol.toStringTag,
)!.get!;

function describeView(view: ArrayBufferView): Description {
  const { buffer, byteOffset, byteLength } = view;
  if (!types.isTypedArray(view)) {
    return { recipe: construct('DataView'), inputs: [buffer, byteOffset, byteLength] };
  }
  // A small Buffer is cut from a pool that holds unrelated bytes.
  const isPooled = Buffer.isBuffer(view) && buffer.byteLength === Buffer.poolSize;
  return {
    recipe: construct(typeOfView.call(view) as string),
    inputs: isPooled
      ? [buffer.slice(byteOffset, byteOffset + byteLength)]
      : [buffer, byteOffset, view.length],
    described: ownProperties(view, namedKeys(view)),
  };
}
