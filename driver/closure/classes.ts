/** The parts of a live class that its text does not give: inputs, static state, later additions. */
import { type ClassText, type Member, publicName } from './class-text.ts';
import type { Edit } from './edits.ts';
import { readFunction, sourceTextOf } from './function-text.ts';
import type { Property } from './graph-writer.ts';
import { internalsOf } from './inspector.ts';
import { type Origin, placeIn, scopeOf } from './origin.ts';
import { ownProperties } from './properties.ts';
import { ownValue } from './reference-index.ts';
import { Refusal } from './refusal.ts';

export function prototypeOf(fn: object): object | undefined {
  const prototype = ownValue(fn, 'prototype');
  return typeof prototype === 'object' && prototype !== null ? prototype : undefined;
}

/** The function that made this object as its `prototype`, if one did. */
export function constructorOf(prototype: object): object | undefined {
  const constructor = ownValue(prototype, 'constructor');
  const isOwn = typeof constructor === 'function' && prototypeOf(constructor) === prototype;
  return isOwn ? constructor : undefined;
}

/** Whether a function is a class, or is used as one. */
export function isClass(fn: object): boolean {
  const prototype = prototypeOf(fn);
  const text = sourceTextOf(fn);
  if (!prototype || /^(?:async\s+)?(?:function\s*)?\*/.test(text)) return false;
  return (
    text.startsWith('class') ||
    Reflect.ownKeys(prototype).some((key) => key !== 'constructor') ||
    Object.getPrototypeOf(prototype) !== Object.prototype ||
    /\bthis\b/.test(text)
  );
}

function functionsOf({ value, get, set }: PropertyDescriptor): object[] {
  return [value, get, set].filter((part) => typeof part === 'function');
}

function defines(member: Member, key: PropertyKey, fn: object): boolean {
  const isKey = member.computed || member.key === key;
  return member.isFunction && isKey && member.text.endsWith(sourceTextOf(fn));
}

/** Splits the properties of a class or its prototype into those that its text makes, and the rest. */
export function splitProperties(
  constructor: object,
  isStatic: boolean,
): { declared: Property[]; added: Property[] } {
  const members = (readFunction(constructor)?.classText?.members ?? []).filter(
    (member) => member.isStatic === isStatic,
  );
  const declared: Property[] = [];
  const added: Property[] = [];
  for (const property of ownProperties(isStatic ? constructor : prototypeOf(constructor)!)) {
    const [key, descriptor] = property;
    const functions = functionsOf(descriptor);
    const isDeclared =
      functions.length > 0 && functions.every((fn) => members.some((it) => defines(it, key, fn)));
    if (isStatic || key !== 'constructor') (isDeclared ? declared : added).push(property);
  }
  return { declared, added };
}

function computedKey(member: Member, origin: Origin, taken: Set<unknown>): unknown {
  if (member.isFunction) {
    const holder = member.isStatic ? origin.fn : prototypeOf(origin.fn)!;
    const found = ownProperties(holder)
      .flatMap(([key, descriptor]) => functionsOf(descriptor).map((fn) => ({ key, fn })))
      .find(({ key, fn }) => !taken.has(fn) && defines(member, key, fn));
    taken.add(found?.fn);
    return found?.key ?? Symbol('replaced');
  }
  const wellKnown = /^Symbol\.(\w+)$/.exec(member.key)?.[1];
  if (wellKnown) return Reflect.get(Symbol, wellKnown);
  const scope = scopeOf(origin, member.key);
  if (scope) return scope.variables[member.key];
  throw new Refusal(
    'is a field whose name was computed when its class was defined',
    'Assign the field in the constructor instead.',
    { name: `[${member.key}]`, place: () => placeIn(origin, 0) },
  );
}

/** The class's parent and computed keys, in the order in which its edited text asks for them. */
export function classInputs(origin: Origin, { extendsInput, members }: ClassText): unknown[] {
  const taken = new Set<unknown>();
  const keys = members.filter((it) => it.computed).map((it) => computedKey(it, origin, taken));
  return extendsInput ? [Object.getPrototypeOf(origin.fn), ...keys] : keys;
}

function depthOf(constructor: object): number {
  const parent = Object.getPrototypeOf(constructor) as object | null;
  return typeof parent === 'function' ? 1 + depthOf(parent) : 0;
}

export function privateNameEdits(constructor: object, { privateMentions }: ClassText): Edit[] {
  return privateMentions.map(({ start, end, name, isBrandCheck }) => {
    const renamed = publicName(name, depthOf(constructor));
    // `static#name` needs no space, but `static` before a public name does.
    return { start, end, text: isBrandCheck ? `'${renamed}'` : ` ${renamed}` };
  });
}

export function privateStatics(
  constructor: object,
  { privateStaticFields }: ClassText,
): Property[] {
  if (privateStaticFields.length === 0) return [];
  const values = internalsOf(
    constructor,
    privateStaticFields.map((name) => `#${name}`),
  );
  return privateStaticFields.map((name) => [
    publicName(name, depthOf(constructor)),
    { value: values.get(`#${name}`), writable: true },
  ]);
}

/**
 * Some packages, such as zod, put accessors on a prototype only when its first instance is made.
 * A copy of an instance runs no constructor, so an executor checks that it has them.
 */
export function accessorNames(constructor: object): string[] {
  const properties = ownProperties(prototypeOf(constructor)!);
  return properties.flatMap(([key, { get }]) => (get && typeof key === 'string' ? [key] : []));
}
