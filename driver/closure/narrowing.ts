/**
 * Where functions only name members of a module or plain object (`config.limit`), only those members
 * travel. Bundlers and test runners turn every import into such an object.
 */
import { types } from 'node:util';
import { readFunction, sourceTextOf, type Use } from './function-text.ts';
import type { GraphWriter } from './graph-writer.ts';
import { type Origin, originOf, scopeOf } from './origin.ts';
import { integrityOf } from './properties.ts';
import { isPlainObject } from './reference-index.ts';
import type { References } from './references.ts';
import type { Mention } from './refusal.ts';

/** Variables that hold a module, which may be a proxy or have any prototype. */
const MODULE_VARIABLE = /^(?:__vite_ssr_import_\d+__|import_[\w$]+|module)$/;

/** The getters that stand for exports: `() => a`, `() => a.b` or `() => a[b]`, in any dialect. */
const EXPORT_GETTER =
  /^(?:function\s*|get\s*)?\(\)\s*(?:=>)?\s*(?:\{\s*(?:try\s*\{\s*)?return\s+)?(?!this\b)([a-z_$][\w$]*)(?:\.([\w$]+)|\[([a-z_$][\w$]*)\])?[;\s]*(?:\}\s*catch\s*\{\s*\}\s*)?\}?$/i;

function valueOf(origin: Origin, name: string): unknown {
  return scopeOf(origin, name)?.variables[name];
}

interface Member {
  descriptor: PropertyDescriptor;
  /** Reads the variable behind an export. It replaces the value if shipped code assigns to that. */
  liveGetter?: () => unknown;
}

/** Follows re-exports to the variable or the value at their end. */
function readMember(holder: object, key: string): Member | undefined {
  const snapshot = () => ({
    descriptor: { value: Reflect.get(holder, key), enumerable: true, configurable: true },
  });
  if (types.isProxy(holder)) return snapshot();
  const descriptor = Object.getOwnPropertyDescriptor(holder, key);
  if (!descriptor?.get || descriptor.set) return descriptor && { descriptor };

  const [, variable, name, keyVariable] = EXPORT_GETTER.exec(sourceTextOf(descriptor.get)) ?? [];
  if (variable === undefined) return { descriptor };
  const origin = originOf(descriptor.get);
  if (!scopeOf(origin, variable)) return { descriptor };
  if (name === undefined && keyVariable === undefined) {
    return {
      ...snapshot(),
      liveGetter: origin.script?.owner === 'user' ? descriptor.get : undefined,
    };
  }
  const source = valueOf(origin, variable);
  const sourceKey = name ?? valueOf(origin, keyVariable!);
  if (typeof sourceKey !== 'string' || !isExports(source, sourceKey)) return { descriptor };
  const member = readMember(source, sourceKey);
  const isResolved = member && 'value' in member.descriptor;
  return isResolved ? { ...snapshot(), liveGetter: member.liveGetter } : snapshot();
}

/** Tells a module from an object whose state a hand-written getter exposes. */
function isExports(source: unknown, key: string): source is object {
  if (typeof source === 'function' || types.isProxy(source)) return true;
  if (typeof source !== 'object' || source === null) return false;
  return (
    '__esModule' in source ||
    Reflect.get(source, Symbol.toStringTag) === 'Module' ||
    typeof Reflect.get(source, key) === 'function' ||
    !!Object.getOwnPropertyDescriptor(source, key)?.get
  );
}

function needsReceiver(fn: unknown): boolean {
  return typeof fn === 'function' && (readFunction(fn)?.usesOwnThis ?? true);
}

export class Narrowing {
  readonly #writer: GraphWriter;
  readonly #references: References;
  readonly #members = new Map<object, Map<string, Member>>();
  readonly #views = new Map<object, object>();

  constructor(writer: GraphWriter, references: References) {
    this.#writer = writer;
    this.#references = references;
  }

  /** Reaches the members that a function uses. Returns false if it needs the whole value. */
  reachMembers(
    name: string,
    value: unknown,
    uses: readonly Use[],
    from: number,
    mention: (use: Use, member?: string) => Mention,
  ): boolean {
    if (typeof value !== 'object' || value === null || this.#references.find(value)) return false;
    const isModule = MODULE_VARIABLE.test(name) && (name !== 'module' || 'exports' in value);
    if (!isModule && !isPlainObject(value)) return false;

    const isWhole = uses.some(({ member }) => member === undefined);
    // A stand-in for a module cannot be copied as it is, so all its members are taken instead.
    if (isWhole && (isPlainObject(value) || name === 'module')) return false;
    const wanted = isWhole ? Object.keys(value).map((member) => ({ ...uses[0]!, member })) : uses;

    const found: [Use, Member][] = [];
    for (const use of wanted) {
      const member = readMember(value, use.member!);
      if (!member && use.member! in value) return false;
      if (!member) continue;
      const { get, set, value: data } = member.descriptor;
      const isMethod = use.role === 'receiver' && !(isModule && this.#references.find(data));
      if ([get, set, isMethod && data].some(needsReceiver)) return false;
      found.push([use, member]);
    }

    const members = this.#members.get(value) ?? new Map<string, Member>();
    this.#members.set(value, members);
    for (const [use, member] of found) {
      members.set(use.member!, member);
      const { get, set, value: data } = member.descriptor;
      const edge = mention(use, use.member);
      for (const part of [data, get, set, member.liveGetter]) this.#writer.reach(part, from, edge);
    }
    return true;
  }

  /** The ES modules of which members travel, with those members' names. */
  *namespaces(): Iterable<[object, string[]]> {
    for (const [holder, members] of this.#members) {
      if (types.isModuleNamespaceObject(holder)) yield [holder, [...members.keys()]];
    }
  }

  /** What a variable should hold, once it is known whether anything else needs the whole value. */
  viewOf(value: unknown, isLive: (getter: object) => boolean): unknown {
    const members = this.#members.get(value as object);
    if (!members || this.#writer.has(value)) return value;
    const holder = value as object;
    if (!this.#views.has(holder)) {
      const view = Object.getPrototypeOf(holder) === null ? Object.create(null) : {};
      for (const [key, { descriptor, liveGetter }] of members) {
        const live = liveGetter && isLive(liveGetter) && { get: liveGetter, enumerable: true };
        Object.defineProperty(view, key, live || descriptor);
      }
      if (integrityOf(holder)) Object.preventExtensions(view);
      this.#views.set(holder, view);
    }
    return this.#views.get(holder);
  }
}
