/** Compiles the user's own files into one script. Packages stay outside it, to travel by name. */
import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Message } from 'esbuild';
import { KindlingError } from '../../common/errors.ts';
import { errorsOf, esbuild, NODE_BUILD } from './esbuild.ts';
import { Externals, type PackageImport } from './externals.ts';
import { FILE_NAMES, fileNamesPlugin } from './file-names.ts';

export interface CompiledApplication {
  main: string;
  source: string;
  sourceMap: string;
  packages: PackageImport[];
}

const MAX_ERRORS = 10;

/** The parameters are what `runApplication` provides. The call keeps V8 from naming the function. */
const OPENING =
  "'use strict';module.exports = Object(async (__kindling_host, __kindling_api, __kindling_packages) => {";

/** The real path of an application's main file. */
export function findMainFile(file: string): string {
  if (!existsSync(file)) {
    const isUrl = /^\w{2,}:\/\//.test(file);
    const advice = isUrl ? 'Give the path of a file on this machine.' : 'Check the path.';
    throw new KindlingError(`There is no file ${isUrl ? file : resolve(file)}. ${advice}`);
  }
  if (statSync(file).isDirectory()) {
    throw new KindlingError(`${file} is a folder. Name the application's main file.`);
  }
  if (!/\.(?:[cm]?[jt]s|[jt]sx)$/.test(file)) {
    throw new KindlingError(
      `${file} is not TypeScript or JavaScript. Name a .ts, .mts, .cts, .js, .mjs or .cjs file.`,
    );
  }
  return realpathSync(file);
}

function describe({ text, location }: Message): string {
  const missing = /^Could not resolve "([^./][^"]*)"/.test(text);
  const sentence = missing ? `${text}. Install the package, or correct its name.` : text;
  if (!location) return sentence;
  const { file, line, column, lineText } = location;
  return `${file}:${line}:${column + 1}: ${sentence}\n    ${line} | ${lineText.trim().slice(0, 200)}`;
}

function withAbsoluteSources(json: string, folder: string): string {
  const map = JSON.parse(json) as { sources: string[] };
  map.sources = map.sources.map((it) => (isAbsolute(it) ? it : join(folder, decodeURI(it))));
  return JSON.stringify(map);
}

export async function compileApplication(file: string): Promise<CompiledApplication> {
  const main = findMainFile(file);
  const folder = dirname(main);
  const externals = new Externals();
  try {
    const { outputFiles } = await esbuild().build({
      ...NODE_BUILD,
      // Imported, the main file leaves no `export` statement in the function that wraps it.
      stdin: { contents: `import ${JSON.stringify(main)};`, resolveDir: folder },
      absWorkingDir: process.cwd(),
      outfile: join(folder, 'application.js'),
      format: 'esm',
      banner: { js: OPENING },
      footer: { js: '});' },
      sourcemap: 'external',
      ignoreAnnotations: true,
      legalComments: 'none',
      define: FILE_NAMES,
      plugins: [externals.plugin, fileNamesPlugin(main)],
    });
    const [map, script] = outputFiles;
    return {
      main,
      source: externals.rewrite(script!.text),
      sourceMap: withAbsoluteSources(map!.text, folder),
      packages: externals.packages,
    };
  } catch (failure) {
    const errors = errorsOf(failure).slice(0, MAX_ERRORS).map(describe);
    throw new KindlingError([`${file} does not compile.`, ...errors].join('\n'));
  } finally {
    void esbuild().stop();
  }
}
