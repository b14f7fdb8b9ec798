import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGES_SUFFIX, type PackageTable, runAsFile } from '../../common/closure/application.ts';
import type { FetchModule } from '../../common/closure/contract.ts';
import type { ModuleSource } from '../../common/closure/graph.ts';
import { codeOf, messageOf, PermanentError } from '../../common/errors.ts';
import { packageRoot } from '../../common/installation.ts';

const require = createRequire(import.meta.url);

const tables = new Map<string, Promise<PackageTable>>();

function packageTable(id: string, fetchModule: FetchModule): Promise<PackageTable> {
  let table = tables.get(id);
  if (!table) {
    // A package that could not be bundled is looked for beside Kindling.
    const filename = join(packageRoot, id + PACKAGES_SUFFIX);
    table = fetchModule(id).then(
      (script) => runAsFile(new TextDecoder().decode(script), filename) as PackageTable,
    );
    tables.set(id, table);
    table.catch(() => tables.delete(id));
  }
  return table;
}

export function moduleName(source: ModuleSource): string {
  switch (source.kind) {
    case 'global':
      return 'the global object';
    case 'shared':
      return 'Kindling';
    case 'require':
      return source.id;
    case 'import':
      return source.url;
    case 'served':
      return source.entry ?? "the application's packages";
  }
}

/** The module comes wrapped, because awaiting it would call an export named `then`. */
export async function loadModule(
  source: Exclude<ModuleSource, { kind: 'shared' }>,
  fetchModule: FetchModule,
): Promise<{ exports: unknown }> {
  try {
    switch (source.kind) {
      case 'global':
        return { exports: globalThis };
      case 'require':
        return { exports: require(source.id) };
      case 'import':
        return { exports: await import(source.url) };
      case 'served': {
        const table = await packageTable(source.id, fetchModule);
        if (source.entry === undefined) return { exports: table };
        const loaded = table[source.entry]!();
        return { exports: source.entry.startsWith('import ') ? await loaded : loaded };
      }
    }
  } catch (error) {
    if (!codeOf(error)?.endsWith('MODULE_NOT_FOUND')) throw error;
    throw new PermanentError(
      `A function uses ${moduleName(source)}, which this executor cannot load: ` +
        `${messageOf(error).split('\n')[0]}. Run the application with \`kindling submit\`, which ` +
        "sends pure-JavaScript packages to executors, or install the package in the executors' image.",
      { cause: error },
    );
  }
}

/** The `require` or `import()` that code in the file `from` would have. */
export function loaderFor(style: 'require' | 'import', from: string): object {
  if (style === 'require') return createRequire(from);
  return runAsFile('module.exports = (name, options) => import(name, options);', from) as object;
}
