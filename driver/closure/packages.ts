/** Recognises what npm packages export, however the application came by it. */
import { existsSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { runningApplications } from '../../common/closure/application.ts';
import type { ModuleSource, Reference } from '../../common/closure/graph.ts';
import type { Origin } from './origin.ts';
import { internalsOf } from './inspector.ts';
import { packageFolderOf } from './ownership.ts';
import { isPlainObject, membersOf, ownValue, ReferenceIndex } from './reference-index.ts';
import { exportNameOf, exportsOf, importsOf } from './script-syntax.ts';
import { scriptName } from './script-name.ts';
import type { Script } from './scripts.ts';

const require = createRequire(import.meta.url);

const index = new ReferenceIndex();
const seen = new WeakSet<object>();
const seenEntries = new Set<string>();

/** Plain data on a CommonJS module is left to travel by value: the program may have set it. */
function addCommonJs(exports: unknown, module: ModuleSource, runGetters: boolean): void {
  index.add(exports, module, []);
  for (const [key, member] of membersOf(exports, runGetters)) {
    const isData = Array.isArray(member) || (isPlainObject(member) && !member.__esModule);
    if (!isData) index.add(member, module, [key]);
  }
}

function addNamespace(namespace: unknown, module: ModuleSource): void {
  index.add(namespace, module, []);
  index.addMembers(namespace, module, [], true);
}

/** Catches up with the packages that have been loaded since the last call. */
export function indexPackages(): void {
  for (const { packages } of runningApplications()) {
    index.add(packages.table, { kind: 'served', id: packages.id }, []);
    for (const [entry, exports] of packages.loaded) {
      if (seenEntries.has(packages.id + entry)) continue;
      seenEntries.add(packages.id + entry);
      const module: ModuleSource = { kind: 'served', id: packages.id, entry };
      if (entry.startsWith('import ')) addNamespace(exports, module);
      else addCommonJs(exports, module, true);
    }
  }
  // A module enters the cache before those that it requires, so entry points are preferred.
  for (const [id, loaded] of Object.entries(require.cache)) {
    if (!loaded?.loaded || seen.has(loaded)) continue;
    seen.add(loaded);
    if (packageFolderOf(id)) addCommonJs(loaded.exports, { kind: 'require', id }, false);
  }
}

export function findInPackages(value: unknown): Reference | undefined {
  return index.find(value);
}

/** Vitest writes paths from the project's root, which is one of the folders above the script. */
export function resolveVitePath(specifier: string, script: Script): string | undefined {
  if (specifier.startsWith('/@fs/')) return specifier.slice('/@fs'.length);
  if (!specifier.startsWith('/')) return undefined;
  for (let folder = dirname(script.name); ; folder = dirname(folder)) {
    if (existsSync(join(folder, specifier))) return join(folder, specifier);
    if (folder === dirname(folder)) return undefined;
  }
}

function resolveImport(specifier: string, script: Script): string | undefined {
  if (isBuiltin(specifier) || /^kindling(?:\/|$)/.test(specifier)) return undefined;
  if (specifier.startsWith('.')) return join(dirname(script.name), specifier);
  if (!script.isModule && specifier.startsWith('/')) return resolveVitePath(specifier, script);
  const { resolve } = require('import-meta-resolve') as typeof import('import-meta-resolve');
  try {
    return scriptName(resolve(specifier, pathToFileURL(script.name).href));
  } catch {
    // An alias that only the loader knows, such as a tsconfig path. It names the user's own code.
    return undefined;
  }
}

/** Node keeps no public list of ES modules, so they are learnt from the scripts that import them. */
export function indexImports({ script, scopes }: Origin): void {
  if (!script || script.owner === 'kindling' || seen.has(script)) return;
  seen.add(script);
  for (const [local, { specifier, name }] of importsOf(script)) {
    const path = resolveImport(specifier, script);
    if (!path || !packageFolderOf(path)) continue;
    const module: ModuleSource = { kind: 'import', url: pathToFileURL(path).href };
    let value = scopes.findLast(
      ({ description, variables }) => description !== 'Global' && local in variables,
    )?.variables[local];
    if (name !== undefined) {
      index.add(value, module, [name]);
      continue;
    }
    if (types.isProxy(value)) value = internalsOf(value!, ['[[Target]]']).get('[[Target]]');
    if (types.isModuleNamespaceObject(value)) addNamespace(value, module);
  }
}

const searchedFolders = new Set<string>();

/** The slow search, for a function written in a package: its file's exports, then the package's. */
export function searchPackage(fn: object, text: string, origin: Origin): Reference | undefined {
  const { script, location, scopes } = origin;
  const folder = script && packageFolderOf(script.name);
  if (!script || !location || !folder) return undefined;

  if (script.isModule) {
    const module: ModuleSource = { kind: 'import', url: pathToFileURL(script.name).href };
    const variables = scopes.find(({ description }) => description === 'Module')?.variables ?? {};
    for (const [local, name] of exportsOf(script)) {
      index.add(ownValue(variables, local), module, [name]);
    }
    const name = exportNameOf(script, location, text);
    if (name !== undefined) index.add(fn, module, [name]);
  } else if (!searchedFolders.has(folder)) {
    searchedFolders.add(folder);
    for (const [id, loaded] of Object.entries(require.cache)) {
      if (!loaded?.loaded || !id.startsWith(folder + sep)) continue;
      addCommonJs(loaded.exports, { kind: 'require', id }, true);
    }
  }
  return index.find(fn);
}
