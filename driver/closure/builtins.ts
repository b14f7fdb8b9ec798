/** What every Node process has: the standard globals and the built-in modules. */
import { builtinModules, createRequire } from 'node:module';
import { types } from 'node:util';
import type { ModuleSource, Reference } from '../../common/closure/graph.ts';
import { membersOf, ownValue, ReferenceIndex } from './reference-index.ts';

const require = createRequire(import.meta.url);

const GLOBAL: ModuleSource = { kind: 'global' };

const LOWER_CASE_GLOBALS = new Set(
  `globalThis global undefined eval isFinite isNaN parseFloat parseInt escape unescape decodeURI
  decodeURIComponent encodeURI encodeURIComponent console process performance crypto navigator fetch
  atob btoa structuredClone queueMicrotask setTimeout setInterval setImmediate clearTimeout
  clearInterval clearImmediate`.split(/\s+/),
);

/** Whether the program, rather than Node, put this on the global object. Node hides its classes. */
export function isUserGlobal(name: string): boolean {
  const property = Object.getOwnPropertyDescriptor(globalThis, name);
  if (!property || LOWER_CASE_GLOBALS.has(name)) return false;
  return property.enumerable === true || !/^[A-Z]/.test(name);
}

const index = new ReferenceIndex();

/** Each indexed global and module, for the searches that look inside them. */
const holders: { value: unknown; module: ModuleSource; path: string[] }[] = [];
const seenModules = new Set<string>();

function addHolder(value: unknown, module: ModuleSource, path: string[]): void {
  holders.push({ value, module, path });
  index.add(value, module, path);
}

function addGlobals(): void {
  index.add(globalThis, GLOBAL, []);
  for (const [name, value] of membersOf(globalThis, false)) {
    if (value !== globalThis && !isUserGlobal(name)) addHolder(value, GLOBAL, [name]);
  }
  for (const name of ['process', 'Buffer', 'performance'] as const) {
    addHolder(globalThis[name], GLOBAL, [name]);
  }
  for (const key of ['env', 'stdout', 'stderr'] as const) {
    index.add(process[key], GLOBAL, ['process', key]);
  }
  index.addMembers(Symbol, GLOBAL, ['Symbol']);
}

let modulesListed = -1;

/** Catches up with the built-in modules that have been loaded since the last call. */
export function indexBuiltins(): void {
  if (holders.length === 0) addGlobals();
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
  if (moduleLoadList.length === modulesListed) return;
  modulesListed = moduleLoadList.length;
  const loaded = new Set(moduleLoadList);
  for (const name of builtinModules) {
    if (seenModules.has(name) || name.startsWith('_') || name === 'process') continue;
    if (!loaded.has(`NativeModule ${name}`)) continue;
    seenModules.add(name);
    const module: ModuleSource = { kind: 'require', id: `node:${name}` };
    const exports: unknown = require(module.id);
    addHolder(exports, module, []);
    index.addMembers(exports, module, []);
  }
}

export function findBuiltin(value: unknown): Reference | undefined {
  const found = index.find(value);
  if (found || !types.isModuleNamespaceObject(value)) return found;
  const module = index.find(ownValue(value as object, 'default'));
  const isBuiltin = module?.module.kind === 'require' && module.path.length === 0;
  if (!isBuiltin) return undefined;
  return { module: { kind: 'import', url: (module.module as { id: string }).id }, path: [] };
}

let searched = 0;

/** The slow search, for one of Node's functions: `Math.max`, `String.prototype.trim`, `Response`. */
export function searchBuiltins(fn: object): Reference | undefined {
  const name = String(ownValue(fn, 'name'));
  if (!isUserGlobal(name) && Reflect.get(globalThis, name) === fn) index.add(fn, GLOBAL, [name]);

  for (const runGetters of [false, true]) {
    if (index.find(fn)) break;
    for (const { value, module, path } of holders.slice(runGetters ? searched : 0)) {
      const members = membersOf(value, runGetters && module !== GLOBAL);
      for (const [key, member] of members) {
        // What hangs off `process` and `Error` is this process's state, apart from their methods.
        if (module === GLOBAL && typeof member !== 'function' && key !== 'prototype') continue;
        index.add(member, module, [...path, key]);
        for (const [inner, method] of membersOf(member, false)) {
          if (typeof method === 'function') index.add(method, module, [...path, key, inner]);
        }
      }
    }
    if (runGetters) searched = holders.length;
  }
  return index.find(fn);
}
