import { Module } from 'node:module';

/** Loads each package that a submitted application imports. ES modules give promises. */
export type PackageTable = Record<string, () => unknown>;

/** What `kindling submit` tells closure capture about the bundle that it runs. */
export interface RunningApplication {
  /** The name of the bundle in stack traces. No such file exists. */
  filename: string;
  source: string;
  /** JSON, with absolute paths as its sources. */
  sourceMap: string;
  /** The function that wraps the whole bundle. */
  main: object;
  packages: {
    id: string;
    /** The CommonJS script that exports `table`, as executors get it. */
    script: string;
    table: PackageTable;
    /** The modules that the application has loaded, by their key in `table`. */
    loaded: Map<string, unknown>;
  };
}

const APPLICATIONS = Symbol.for('kindling.applications');

/** Kept on the global object, since the command and the API may be different builds of Kindling. */
export function runningApplications(): RunningApplication[] {
  const holder = globalThis as { [APPLICATIONS]?: RunningApplication[] };
  return (holder[APPLICATIONS] ??= []);
}

/** The end of the name that a package script has in stack traces. */
export const PACKAGES_SUFFIX = '.packages.cjs';

/** The end of the name that an application's script has, where no source map applies. */
export const BUNDLE_SUFFIX = '.bundle.cjs';

interface CompilingModule extends Module {
  _compile(source: string, filename: string, format: 'commonjs'): void;
}

const { _nodeModulePaths: searchPaths } = Module as unknown as {
  _nodeModulePaths(folder: string): string[];
};

/** Node forgets a module's source map when the module is collected, so its exports hold it. */
const modules = new WeakMap<object, Module>();

/**
 * Runs text as though it were the CommonJS file `filename`, and returns its exports. Unlike
 * `node:vm`, this gives the code a working `import()` without a flag or a warning.
 */
export function runAsFile(source: string, filename: string): unknown {
  const module = new Module(filename) as CompilingModule;
  module.filename = filename;
  module.paths = searchPaths(module.path);
  module._compile(source, filename, 'commonjs');
  modules.set(Object(module.exports), module);
  return module.exports;
}
