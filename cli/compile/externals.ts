/**
 * Keeps Kindling, Node's modules and packages out of the application's script. esbuild writes their
 * imports with a marked name, and those are then turned into calls, which a function may contain.
 */
import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import type { OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from 'esbuild';
import { packageFolderOf } from '../../driver/closure/ownership.ts';
import { destructure } from './import-clause.ts';

export interface PackageImport {
  /** Its key in the `PackageTable`, such as `import yaml`. */
  key: string;
  style: 'import' | 'require';
  specifier: string;
  path: string;
}

/** Longer than what replaces it, so that padding keeps every column where the source map has it. */
const MARK = 'kindling-external-module';

/** After the mark, `?` says that the importing file is CommonJS to TypeScript, and `:` that it is not. */
const STATEMENT = new RegExp(`^import (?:([^;]*?) from )?"${MARK}([:?])(.*)";$`, 'gm');
const CALL = new RegExp(`\\b(?:import|__require\\d*)\\((\\s*)"${MARK}[:?](.*?)"(\\s*)\\)`, 'g');

const RESOLVING = Symbol('resolving');

export function isKindling(specifier: string): boolean {
  return /^kindling(?:\/|$)/.test(specifier);
}

function isEsModule(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m.s$/.test(file);
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = join(folder, 'package.json');
    if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
  }
  return false;
}

export class Externals {
  readonly packages: PackageImport[] = [];

  readonly plugin: Plugin = {
    name: 'externals',
    setup: (build) => build.onResolve({ filter: /^[^./]/ }, (it) => this.#resolve(build, it)),
  };

  async #resolve(build: PluginBuild, request: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const { path: specifier, kind, importer, resolveDir, pluginData } = request;
    if (pluginData === RESOLVING || kind === 'require-resolve') return undefined;
    if (isBuiltin(specifier) && kind !== 'import-statement') return undefined;

    const style = kind === 'require-call' ? 'require' : 'import';
    let key = `${style} ${specifier}`;
    if (!isBuiltin(specifier) && !isKindling(specifier)) {
      const options = { kind, importer, resolveDir, pluginData: RESOLVING };
      const { path } = await build.resolve(specifier, options);
      // What Node could not load, such as JSON or TypeScript, is compiled as the user's own.
      if (!packageFolderOf(path) || !/\.(?:[cm]?js|node)$/.test(path)) return undefined;
      key = this.#keyOf({ key, style, specifier, path });
    }
    return { external: true, path: `${MARK}${isEsModule(importer) ? ':' : '?'}${key}` };
  }

  /** In a workspace, one name can mean different copies of a package. */
  #keyOf(wanted: PackageImport): string {
    const known = this.packages.find((it) => it.style === wanted.style && it.path === wanted.path);
    if (known) return known.key;
    const isTaken = this.packages.some(({ key }) => key === wanted.key);
    const key = isTaken ? `${wanted.key} (${this.packages.length})` : wanted.key;
    this.packages.push({ ...wanted, key });
    return key;
  }

  rewrite(script: string): string {
    return script
      .replace(STATEMENT, (statement, clause: string | undefined, flavour, key) => {
        const { names, bind } = destructure(clause ?? '');
        const load = `await __kindling_host.import("${key}", ${JSON.stringify(names)}, ${flavour === '?'})`;
        return bind(load) + statement.replace(/[^\n]/g, '');
      })
      .replace(CALL, (call: string, before: string, key: string, after: string) => {
        const table = isKindling(key.split(' ')[1]!) ? '__kindling_api' : '__kindling_packages';
        return `${table}[${before}"${key}"${after}]()`.padEnd(call.length);
      });
  }
}
