/** The public declarations, read from the `.d.ts` files that the package ships. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packageRoot } from '../../common/installation.ts';

export const TSC = join(packageRoot, 'node_modules', '.bin', 'tsc');

type Place = [file: string, name: string];

const DECLARED =
  /^(?:export )?(?:declare )?(?:abstract )?(?:class|function|const|interface|type) ([\w$]+)/;
const NAMED = /^(import|export) (?:type )?\{(.*)\}(?: from '(.*)')?;/s;

/** The compiler starts each statement at the margin. */
function statementsOf(file: string): string[] {
  const text = readFileSync(file, 'utf8').replace(
    /^ *\/\*\*.*?\*\/\n|^\/\/\/.*?\n|^ +(#private|private .*?);\n/gms,
    '',
  );
  return text.split(/\n(?=[a-z])/).map((statement) => statement.trimEnd());
}

class Module {
  readonly declared = new Map<string, string[]>();
  /** Names that stand for another module's, or for another name of this one. */
  readonly borrowed = new Map<string, Place>();
  readonly exported = new Set<string>();

  constructor(file: string, open: (file: string) => Module) {
    const pathOf = (from = '') =>
      from ? join(dirname(file), from.replace(/\.ts$/, '.d.ts')) : file;
    for (const statement of statementsOf(file)) {
      const [, name] = DECLARED.exec(statement) ?? [];
      const [, verb, names = '', from] = NAMED.exec(statement) ?? [];
      const [, whole] = /^export \* from '(.*)'/.exec(statement) ?? [];
      if (name) {
        this.declared.set(name, [...(this.declared.get(name) ?? []), statement]);
        if (statement.startsWith('export')) this.exported.add(name);
      }
      if (from && !from.startsWith('.')) continue;
      const pairs = whole
        ? Array.from(open(pathOf(whole)).exported, (each) => [each])
        : names.split(',').map((each) =>
            each
              .trim()
              .replace(/^type /, '')
              .split(' as '),
          );
      for (const [theirs, ours = theirs] of pairs.filter(([first]) => first)) {
        if (whole || from || ours !== theirs)
          this.borrowed.set(ours, [pathOf(whole ?? from), theirs]);
        if (whole || verb === 'export') this.exported.add(ours);
      }
    }
  }
}

/** For each entry point: the names that it exports, and their declarations with those of their base classes. */
export function publicDeclarations(
  scratch: string,
): Map<string, { names: string[]; text: string }> {
  execFileSync(TSC, ['-p', 'tsconfig.build.json', '--outDir', scratch], { cwd: packageRoot });
  const modules = new Map<string, Module>();
  const open = (file: string): Module => {
    if (!modules.has(file)) modules.set(file, new Module(file, open));
    return modules.get(file);
  };
  const textsOf = ([file, name]: Place): string[] => {
    const { declared, borrowed } = open(file);
    if (!declared.has(name)) return borrowed.has(name) ? textsOf(borrowed.get(name)) : [];
    return declared.get(name).flatMap((statement) => {
      const [, base] = /^[^\n]* extends ([\w$]+)[^\n]*\{\n/.exec(statement) ?? [];
      const text = statement
        .replace(/^(export )?(declare )?/, '')
        .replace(/import\(".*?"\)\./g, '');
      return [text, ...(base && base !== name ? textsOf([file, base]) : [])];
    });
  };

  const { exports } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).filter(([, { types }]) => types);
  return new Map(
    entries.map(([path, { types }]) => {
      const file = join(scratch, types.replace('./dist/types', ''));
      const names = [...open(file).exported].sort();
      const texts = new Set(names.flatMap((name) => textsOf([file, name])));
      return [`kindling${path.slice(1)}`, { names, text: [...texts].join('\n') }];
    }),
  );
}
