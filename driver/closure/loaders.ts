/** `require`, `import()` and `import.meta` inside a function. Executors get their own. */
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Edit } from './edits.ts';
import { IMPORT, IMPORT_META, type Use } from './function-text.ts';
import { type Origin, placeIn } from './origin.ts';
import { resolveVitePath } from './packages.ts';
import { Refusal } from './refusal.ts';

const VITE_IMPORT = '__vite_ssr_dynamic_import__';

const { cache } = createRequire(import.meta.url);

/** Stands in the graph for the `require` or `import()` of one file. */
export class Loader {
  readonly style: 'require' | 'import';
  readonly from: string;

  constructor(style: Loader['style'], from: string) {
    this.style = style;
    this.from = from;
  }
}

/** The stand-in for a function that is some file's `require`. */
export function loaderOf(fn: unknown): Loader | undefined {
  if (typeof fn !== 'function' || Object.getOwnPropertyDescriptor(fn, 'cache')?.value !== cache) {
    return undefined;
  }
  const [nearest] = (fn as NodeJS.Require).resolve.paths('package')!;
  return new Loader('require', join(dirname(nearest!), 'index.js'));
}

function fileOf({ script }: Origin): string {
  return script && isAbsolute(script.name) ? script.name : join(process.cwd(), 'index.js');
}

function checkSpecifier(specifier: string, origin: Origin, use: Use): void {
  const mention = { name: specifier, place: () => placeIn(origin, use.start) };
  if (/^kindling(?:\/|$)/.test(specifier)) {
    const fix = 'Use Kindling outside the function, and pass in plain values.';
    throw new Refusal('is loaded inside a function, but runs only on the driver', fix, mention);
  }
  if (/^[./].*\.[cm]?tsx?$/.test(specifier)) {
    const fix = 'Import the file at the top of yours. What the function uses from it then travels.';
    throw new Refusal('is loaded inside a function, but executors do not compile', fix, mention);
  }
}

/**
 * If a free name is a way to load modules or to find the current file, returns the value that it
 * should have on executors and any edits that its uses need.
 */
export function standInFor(
  name: string,
  value: unknown,
  uses: readonly Use[],
  origin: Origin,
): { value: unknown; edits: Edit[] } | undefined {
  const filename = fileOf(origin);
  if (name === IMPORT_META) {
    const meta = { url: pathToFileURL(filename).href, filename, dirname: dirname(filename) };
    const other = uses.find(({ member }) => member !== undefined && !(member in meta));
    if (!other) return { value: meta, edits: [] };
    throw new Refusal("exists only in the driver's process", 'Use it outside the function.', {
      name: `import.meta.${other.member}`,
      place: () => placeIn(origin, other.start),
    });
  }

  const isImport = name === IMPORT || name === VITE_IMPORT;
  const loader = isImport ? new Loader('import', filename) : loaderOf(value);
  if (!loader) return undefined;
  const edits: Edit[] = [];
  for (const use of uses) {
    if (!use.argument) continue;
    checkSpecifier(use.argument.value, origin, use);
    const path = name === VITE_IMPORT && resolveVitePath(use.argument.value, origin.script!);
    if (path) edits.push({ ...use.argument, text: JSON.stringify(pathToFileURL(path).href) });
  }
  return { value: loader, edits };
}
