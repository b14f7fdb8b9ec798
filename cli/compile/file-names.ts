/** Bundling would give all files one `import.meta`, `__dirname` and `require.main`. Each keeps its own. */
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Plugin } from 'esbuild';

/** esbuild replaces these only where the file has no variable of the same name. */
export const FILE_NAMES = {
  'import.meta': '__kindling_meta',
  __dirname: '__kindling_meta.dirname',
  __filename: '__kindling_meta.filename',
  'require.main': '__kindling_main',
};

function declarationsFor(filename: string, text: string, isMain: boolean): string {
  let declarations = '';
  if (/\b(?:import\.meta|__dirname|__filename)\b/.test(text)) {
    const url = pathToFileURL(filename).href;
    const meta = JSON.stringify({ url, filename, dirname: dirname(filename), main: isMain });
    declarations += `var __kindling_meta = __kindling_host.meta(${meta});`;
  }
  if (/\brequire\.main\b/.test(text)) {
    const isCommonJs = !/^\s*(?:import|export)\s/m.test(text) || /\bmodule\b/.test(text);
    declarations += `var __kindling_main = ${isMain && isCommonJs ? 'module' : '{}'};`;
  }
  return declarations;
}

export function fileNamesPlugin(main: string): Plugin {
  return {
    name: 'file names',
    setup(build) {
      build.onLoad({ filter: /\.(?:[cm]?[jt]s|[jt]sx)$/, namespace: 'file' }, ({ path }) => {
        const text = readFileSync(path, 'utf8');
        const declarations = declarationsFor(path, text, path === main);
        if (declarations === '') return undefined;
        // They share the first line, so that no line's number changes.
        return { contents: declarations + text.replace(/^#!/, '//'), loader: 'default' };
      });
    },
  };
}
