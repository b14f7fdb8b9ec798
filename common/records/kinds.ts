import { types } from 'node:util';
import type { Class } from '../closure/contract.ts';
import { PermanentError } from '../errors.ts';
import type { ClassTable } from './classes.ts';
import { BOXES, TYPED_ARRAYS } from './columns.ts';

/** Values of one kind can share a column. One `Kinds` gives equal kinds as the same object. */
export type Kind =
  | { of: 'null' | 'undefined' | 'boolean' | 'number' | 'string' | 'array' }
  | { of: 'typedArray' | 'boxed'; position: number }
  | ObjectKind;

export interface ObjectKind {
  of: 'object';
  prototype: object | null;
  classKey: string | undefined;
  names: string[];
}

const NULL: Kind = { of: 'null' };
const UNDEFINED: Kind = { of: 'undefined' };
const BOOLEAN: Kind = { of: 'boolean' };
const NUMBER: Kind = { of: 'number' };
const STRING: Kind = { of: 'string' };
const ARRAY: Kind = { of: 'array' };

/** By class name, so that built-ins from another realm (a `vm` context) are recognised too. */
const BUILT_INS = new Map<string, Kind>([
  ['Array', ARRAY],
  ...TYPED_ARRAYS.map(({ name }, position) => [name, { of: 'typedArray', position }] as const),
  ...BOXES.map(({ type }, position) => [type.name, { of: 'boxed', position }] as const),
]);

const MATCH = BUILT_INS.get('RegExpMatchArray')!;

type Ancestry = Kind | 'plain' | 'instance';

const ancestries = new WeakMap<object, Ancestry>([
  [Object.prototype, 'plain'],
  [Buffer.prototype, BUILT_INS.get('Buffer')!],
  [URL.prototype, BUILT_INS.get('URL')!],
]);

function refuse(what: string, fix: string): never {
  throw new PermanentError(`A record holds ${what}, which cannot be stored or sent. ${fix}`);
}

function constructorOf(prototype: object): Class | undefined {
  const constructor: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof constructor === 'function' ? (constructor as Class) : undefined;
}

const sourceOf = (constructor: Class) => Function.prototype.toString.call(constructor);
const isNative = (constructor: Class) => sourceOf(constructor).endsWith('{ [native code] }');

function findAncestry(value: object, prototype: object): Ancestry {
  if (types.isNativeError(value)) return BUILT_INS.get('Error')!;
  if (types.isPromise(value)) refuse('a Promise', 'Use mapAsync for an async function.');
  const own = constructorOf(prototype);
  const fix = 'Turn it into plain objects and arrays.';
  if (!own) return refuse('an iterator, or another object whose prototype is no class', fix);
  if (isNative(own)) {
    if (own.name === 'Object') return 'plain';
    return BUILT_INS.get(own.name) ?? refuse(`a ${own.name}`, fix);
  }
  for (let link: object | null = prototype; link; link = Object.getPrototypeOf(link)) {
    const ancestor = constructorOf(link);
    if (!ancestor || ancestor.name === 'Object') continue;
    if (isNative(ancestor)) refuse(`a ${own.name} (a subclass of ${ancestor.name})`, fix);
    if (sourceOf(ancestor).includes('this.#')) {
      refuse(`a ${own.name} with private (#) members`, 'Make them ordinary properties.');
    }
  }
  return 'instance';
}

function ancestryOf(value: object, prototype: object | null): Ancestry {
  let ancestry = prototype ? ancestries.get(prototype) : 'plain';
  if (!ancestry) ancestries.set(prototype!, (ancestry = findAncestry(value, prototype!)));
  return ancestry;
}

/** Whether an object's properties are all that it holds. It refuses one that no record may hold. */
export function isPlainInstance(value: object): boolean {
  return typeof ancestryOf(value, Object.getPrototypeOf(value)) === 'string';
}

/** Sorts the values of one batch into kinds, and refuses those that have none. */
export class Kinds {
  readonly #classes: ClassTable;
  readonly #shapes = new Map<string, ObjectKind>();

  constructor(classes: ClassTable) {
    this.#classes = classes;
  }

  /** `likely` is the kind of a neighbour, which saves looking an object's shape up. */
  of(value: unknown, likely?: Kind): Kind {
    if (typeof value === 'number') return NUMBER;
    if (typeof value === 'string') return STRING;
    if (typeof value === 'object') {
      if (value === null) return NULL;
      if (Array.isArray(value) && value.constructor === Array) {
        return (value as Partial<RegExpMatchArray>).input === undefined ? ARRAY : MATCH;
      }
      return this.#ofObject(value, likely);
    }
    if (typeof value === 'boolean') return BOOLEAN;
    if (value === undefined) return UNDEFINED;
    if (typeof value === 'bigint') return BUILT_INS.get('BigInt')!;
    return refuse(`a ${typeof value}`, 'Keep only data in records.');
  }

  #ofObject(value: object, likely: Kind | undefined): Kind {
    const prototype: object | null = Object.getPrototypeOf(value);
    if (likely?.of === 'object' && likely.prototype === prototype) {
      if (hasNames(value, likely.names)) return likely;
    }
    const ancestry = ancestryOf(value, prototype);
    if (typeof ancestry === 'object') return ancestry;

    const classKey = ancestry === 'instance' ? this.#keyOf(constructorOf(prototype!)!) : undefined;
    const names = Object.keys(value);
    const id = JSON.stringify([classKey ?? prototype === null, names]);
    let kind = this.#shapes.get(id);
    if (!kind) this.#shapes.set(id, (kind = { of: 'object', prototype, classKey, names }));
    return kind;
  }

  #keyOf(constructor: Class): string {
    return (
      this.#classes.keyOf(constructor) ??
      refuse(
        `an instance of ${constructor.name || 'an anonymous class'}`,
        'The driver must know the class: declare or import it outside the function and name it inside, or return a plain object.',
      )
    );
  }
}

function hasNames(value: object, names: string[]): boolean {
  const actual = Object.keys(value);
  if (actual.length !== names.length) return false;
  for (let i = 0; i < names.length; i++) if (actual[i] !== names[i]) return false;
  return true;
}
