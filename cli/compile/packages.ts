/** Writes the script that loads an application's packages, on the driver and on executors alike. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Plugin } from 'esbuild';
import { KindlingError } from '../../common/errors.ts';
import { log } from '../../common/log.ts';
import { packageFolderOf } from '../../driver/closure/ownership.ts';
import { errorsOf, esbuild, NODE_BUILD } from './esbuild.ts';
import type { PackageImport } from './externals.ts';

const ADD_ON_LOADERS = ['bindings', 'node-gyp-build', 'node-addon-api', 'prebuild-install', 'nan'];
const PLATFORM_PACKAGE = /(?:linux|darwin|win32)-(?:x64|arm64)/;

function tableOf(packages: PackageImport[], nameOf: (it: PackageImport) => string): string {
  const entries = packages.map(
    (it) => `${JSON.stringify(it.key)}: () => ${it.style}(${JSON.stringify(nameOf(it))})`,
  );
  return `{ ${entries.join(',\n')} }`;
}

/** Loads each package from where it is installed. */
export function linkPackages(packages: PackageImport[]): string {
  const nameOf = ({ style, path }: PackageImport) =>
    style === 'import' ? pathToFileURL(path).href : path;
  return `module.exports = ${tableOf(packages, nameOf)};`;
}

interface Manifest {
  name?: string;
  dependencies?: object;
  optionalDependencies?: object;
}

function manifestOf(folder: string): Manifest {
  const file = join(folder, 'package.json');
  return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Manifest) : {};
}

function hasNativeCode(folder: string): boolean {
  const { dependencies = {}, optionalDependencies = {} } = manifestOf(folder);
  return (
    existsSync(join(folder, 'binding.gyp')) ||
    ADD_ON_LOADERS.some((name) => name in dependencies) ||
    Object.keys(optionalDependencies).some((name) => PLATFORM_PACKAGE.test(name))
  );
}

/** The folders of the packages that stay out of the bundle, each with the reason. */
class LeftOut {
  readonly reasons = new Map<string, string>();
  readonly #checked = new Set<string>();

  has(path: string): boolean {
    const folder = packageFolderOf(path);
    if (folder === undefined) return false;
    if (!this.#checked.has(folder) && hasNativeCode(folder)) {
      this.reasons.set(folder, 'it has native code');
    }
    this.#checked.add(folder);
    return this.reasons.has(folder);
  }

  readonly plugin: Plugin = {
    name: 'left out',
    setup: (build) =>
      build.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (pluginData === this) return undefined;
        const found = await build.resolve(path, { kind, resolveDir, pluginData: this });
        return this.has(found.path) ? { external: true } : undefined;
      }),
  };
}

async function build(packages: PackageImport[], leftOut: LeftOut): Promise<string> {
  const table = tableOf(packages, ({ path, specifier }) => (leftOut.has(path) ? specifier : path));
  const { outputFiles } = await esbuild().build({
    ...NODE_BUILD,
    // From an .mjs file, the default export of a CommonJS package is what it would be in Node.
    stdin: { contents: `export default ${table};`, resolveDir: '/', sourcefile: 'packages.mjs' },
    absWorkingDir: process.cwd(),
    format: 'cjs',
    banner: { js: "const __kindling_url = require('node:url').pathToFileURL(__filename).href;" },
    footer: { js: 'module.exports = module.exports.default;' },
    define: { 'import.meta.url': '__kindling_url' },
    external: packages.filter(({ path }) => leftOut.has(path)).map(({ specifier }) => specifier),
    minifyWhitespace: true,
    lineLimit: 500,
    plugins: [leftOut.plugin],
  });
  return outputFiles[0]!.text;
}

/** Holds the packages themselves. One that cannot be bundled is loaded from the image. */
export async function bundlePackages(packages: PackageImport[]): Promise<string> {
  if (packages.length === 0) return linkPackages(packages);
  const leftOut = new LeftOut();
  try {
    for (;;) {
      try {
        const script = await build(packages, leftOut);
        for (const [folder, reason] of leftOut.reasons) {
          const name = manifestOf(folder).name ?? folder;
          log.warn(`The image must have the package ${name}. It cannot be bundled: ${reason}.`);
        }
        return script;
      } catch (failure) {
        const { text, location } = errorsOf(failure)[0]!;
        const folder = location && packageFolderOf(join(process.cwd(), location.file));
        if (!folder || leftOut.reasons.has(folder)) {
          throw new KindlingError(`The application's packages cannot be bundled: ${text}.`);
        }
        leftOut.reasons.set(folder, text);
      }
    }
  } finally {
    void esbuild().stop();
  }
}
